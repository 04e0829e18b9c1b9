use offside_html as html;
use offside_markup::{Attribute, AttributeForm, Element};
use offside_text::edit::TextEdit;
use offside_text::lines::line_end;
use offside_text::lines::line_start;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A tag runs on over lines that look like its content.
    ///
    /// ## Why
    ///
    /// A tag may span lines, so one that lacks its `>` or a closing quote takes in all up to the
    /// next. What was meant as text becomes attributes.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p .note
    ///   go to -> checkout
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p .note>
    ///   go to -> checkout
    /// ```
    pub(crate) static RULE = "swallowed-text", Warning;
}

/// Whether this is a bare word that is no attribute of HTML's, nor looks like a framework's.
pub(super) fn is_word(owner: &Element, attribute: &Attribute) -> bool {
    let name = &attribute.name;
    let is_technical =
        name.starts_with(|c: char| c.is_ascii_lowercase()) && name.contains(['-', ':']);
    attribute.form == AttributeForm::Named
        && attribute.value.is_none()
        && attribute.condition.is_none()
        && !is_technical
        && name != "/"
        && html::attribute(&owner.name, name).is_none()
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let (at, source) = (node.at, node.at.source());
    let first_line_end = line_end(source, at.lead().len());
    if element.is_inline() || first_line_end == source.len() {
        return;
    }
    for value in element.attributes.iter().filter_map(|it| it.value.as_ref()) {
        let written = at.slice(value.span);
        let line = &written[..line_end(written, 0)];
        let takes_tag =
            written[line.len()..].lines().any(|line| line.trim_start().starts_with('<'));
        let is_cut = value.quote.is_some() && takes_tag && written.ends_with("=\"");
        if let Some(end) = line.find('>').filter(|_| is_cut) {
            let start = at.locate(value.span).start;
            let message =
                "this quote is not closed on its line, so the value takes in the next tag";
            report
                .add(&RULE, start..start + 1, message)
                .fix(|_| Fix::guess("Close it", [TextEdit::insert(start + end, "\"")]));
            return;
        }
    }
    let later = element.attributes.iter().filter(|it| it.name_span.start as usize > first_line_end);
    let words: Vec<_> = later.filter(|it| is_word(element, it)).collect();
    let Some(first) = words.first().filter(|it| words.len() > 1 || it.name.ends_with(['-', '=']))
    else {
        return;
    };
    let end = source[..line_start(source, first.name_span.start as usize)].trim_end().len();
    let range = at.token_range().start..at.start + end;
    let message = "this tag lacks its `>`, so the text after it becomes attributes";
    report
        .add(&RULE, range.clone(), message)
        .fix(|_| Fix::guess("Insert `>`", [TextEdit::insert(range.end, ">")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<p .note\n  go to -> next", "<a href=\"/a>Rye\n<a href=\"/b\">Spelt"],
            expect![[r#"
                warning swallowed-text "<p .note": this tag lacks its `>`, so the text after it becomes attributes
                  guess Insert `>`: "<p .note>\n  go to -> next"
                warning swallowed-text "\"": this quote is not closed on its line, so the value takes in the next tag
                  guess Close it: "<a href=\"/a\">Rye\n<a href=\"/b\">Spelt"
            "#]],
        );
        quiet("hamlet", &["<input\n  required\n  data-a\n  autofocus>", "<p title=\"a >\n  b\">c"]);
    }
}
