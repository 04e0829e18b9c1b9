use offside_markup::{Attribute, AttributeForm, Element};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet reads another value for an attribute than was meant.
    ///
    /// ## Why
    ///
    /// | Written | The page has |
    /// |---|---|
    /// | `title='a b'` | `title="'a" b'`: only double quotes are quotes |
    /// | `title="a \"b\""` | A value that ends at the backslash. Write `&quot;` |
    /// | `href= "/"` | An empty value, and an attribute named `"/"` |
    /// | `<img src=a.png/>` | `src="a.png/"` |
    /// | `<p .mt-1.5>` | The two classes `mt-1` and `5`. Write `."mt-1.5"` |
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p title='rye bread'>Bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p title="rye bread">Bread
    /// ```
    pub(crate) static RULE = "misread-value", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if element.is_inline() {
        return;
    }
    for (index, attribute) in element.attributes.iter().enumerate() {
        value(node, element, attribute, element.attributes.get(index + 1), report);
    }
}

fn value(
    node: NodeContext,
    element: &Element,
    attribute: &Attribute,
    next: Option<&Attribute>,
    report: &mut Report,
) -> Option<()> {
    let (at, span) = (node.at, attribute.value.as_ref()?.span);
    let (written, range, after) =
        (at.slice(span), at.locate(span), &at.source()[span.end as usize..]);
    if written.starts_with('\'') {
        let rest = &at.source()[span.start as usize + 1..];
        let inside = rest.find(['\'', '\n']).filter(|&len| rest[len..].starts_with('\''));
        let range = range.start..inside.map_or(range.end, |len| range.start + len + 2);
        let message = "Hamlet knows only double quotes, so these become part of the value";
        report.add(&RULE, range.clone(), message).fix(|_| {
            let quoted = format!("\"{}\"", &rest[..inside?]);
            Fix::safe("Use double quotes", [TextEdit::replace(range, quoted)])
                .filter(|_| !rest[..inside.unwrap_or(0)].contains('"'))
        });
    } else if written.ends_with("\\\"") && !after.starts_with([' ', '\t', '\r', '\n', '>']) {
        let message = "a backslash escapes no quote, so the value ends here; write `&quot;`";
        report.add(&RULE, range.end - 2..range.end, message).fix(|_| {
            let rest = &at.source()[span.end as usize - 2..];
            let ends = |&(i, _): &(usize, &str)| !rest[..i].ends_with('\\');
            let len = rest.match_indices('"').find(ends)?.0;
            let edit = TextEdit::replace(
                range.end - 2..range.end - 2 + len,
                rest[..len].replace("\\\"", "&quot;"),
            );
            Fix::safe("Write `&quot;`", [edit])
        });
    } else if written.is_empty()
        && attribute.form == AttributeForm::Named
        && next?.name.starts_with('"')
    {
        let blanks = range.end..at.locate(next?.name_span).start;
        let message = format!(
            "this blank leaves {} empty, and makes the value an attribute",
            quoted(&attribute.name)
        );
        report
            .add(&RULE, blanks.clone(), message)
            .fix(|_| Fix::safe("Remove the blank", [TextEdit::delete(blanks)]));
    } else if element.void && after == ">" && ends_in_stray_slash(written) {
        let slash = range.end - 1..range.end;
        let message = "this slash becomes part of the value; Hamlet closes elements by itself";
        report
            .add(&RULE, slash.clone(), message)
            .fix(|_| Fix::guess("Remove the slash", [TextEdit::delete(slash)]));
    } else if attribute.form == AttributeForm::Shortcut
        && written.ends_with(|c: char| c.is_ascii_digit())
    {
        after.strip_prefix('.').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))?;
        let whole = range.start..at.locate(next?.span()).end;
        let message = "the dot starts another class; put the name in double quotes";
        report.add(&RULE, whole.clone(), message).fix(|_| {
            Fix::guess(
                "Quote it",
                [TextEdit::insert(whole.start, "\""), TextEdit::insert(whole.end, "\"")],
            )
        });
    } else {
        return None;
    }
    Some(())
}

/// Whether the value ends in a slash, and is no address of a folder.
fn ends_in_stray_slash(value: &str) -> bool {
    let Some(stem) = value.strip_suffix('/').filter(|stem| !stem.trim_matches('.').is_empty())
    else {
        return false;
    };
    match stem.rsplit_once('/') {
        Some((folder, file)) => {
            file.contains('.') && !folder.ends_with('/') && !file.ends_with('.')
        }
        None => true,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &[
                "<p title='a b' lang='en'>c",
                "<p title=\"say \\\"hi\\\"\">a",
                "<a href= \"/\">a",
                "<img alt=\"\" src=art/a.png/>",
                "<p .mt-1.5>",
            ],
            expect![[r#"
                warning misread-value "'a b'": Hamlet knows only double quotes, so these become part of the value
                  safe Use double quotes: "<p title=\"a b\" lang='en'>c"
                warning misread-value "'en'": Hamlet knows only double quotes, so these become part of the value
                  safe Use double quotes: "<p title='a b' lang=\"en\">c"
                warning misread-value "\\\"": a backslash escapes no quote, so the value ends here; write `&quot;`
                  safe Write `&quot;`: "<p title=\"say &quot;hi&quot;\">a"
                warning misread-value " ": this blank leaves `href` empty, and makes the value an attribute
                  safe Remove the blank: "<a href=\"/\">a"
                warning misread-value "/": this slash becomes part of the value; Hamlet closes elements by itself
                  guess Remove the slash: "<img alt=\"\" src=art/a.png>"
                warning misread-value "mt-1.5": the dot starts another class; put the name in double quotes
                  guess Quote it: "<p .\"mt-1.5\">"
            "#]],
        );
        quiet(
            "hamlet",
            &[
                "<link rel=home href=https://example.org/>",
                "<base href=/>",
                "<a href=a/>b",
                "<p .col-6.wide>",
                "<p>a <b title='c d'>e</b>",
            ],
        );
    }
}
