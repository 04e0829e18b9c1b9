use offside_markup::{Keyword, Kind, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet's syntax stands where it does not do what it seems to.
    ///
    /// ## Why
    ///
    /// | Written | What happens |
    /// |---|---|
    /// | `\#{a}` | The backslash escapes nothing, and `a` is interpolated. `#\{a}` is text |
    /// | `<p>$if open` | A command counts only at the start of a line |
    /// | `<!-- a --> #{b}` | What follows a line's comment is copied, with no interpolation |
    /// | `!!! 5` | Only `!!!` by itself is a doctype |
    /// | A no-break space before a tag | It is text, so the line is not indented and the tag is never closed |
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>Write \#{name} for a name
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>Write #\{name} for a name
    /// ```
    pub(crate) static RULE = "syntax-as-text", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    let Kind::Text(parts) = at.kind() else { return };
    let (text, range) = (at.text(), at.token_range());
    for pair in parts.windows(2).filter(|pair| pair[1].kind != PartKind::Text) {
        let before = at.slice(pair[0].span);
        // A doubled one is a script's own escape, and one after a path's name is a separator.
        let stem = before
            .strip_suffix('\\')
            .filter(|stem| stem.is_empty() || stem.ends_with([' ', '"', '(']));
        if stem.is_some() && pair[0].kind == PartKind::Text {
            let start = at.locate(pair[1].span).start;
            let message = format!(
                "the backslash is printed, and {} is still interpolated",
                quoted(at.slice(pair[1].span))
            );
            report.add(&RULE, start - 1..start + 1, message).fix(|_| {
                let edits = [TextEdit::delete(start - 1..start), TextEdit::insert(start + 1, "\\")];
                Fix::guess("Keep it as text", edits)
            });
        }
    }
    if let Some(first) = parts
        .first()
        .filter(|it| at.starts_line() && text.starts_with("\\#{") && it.kind != PartKind::Text)
    {
        let start = range.start;
        let message = format!(
            "the backslash does nothing: {} is still interpolated",
            quoted(at.slice(first.span))
        );
        report
            .add(&RULE, start..start + 2, message)
            .hint_if(true)
            .fix(|_| Fix::guess("Remove the backslash", [TextEdit::delete(start..start + 1)]))
            .fix(|_| Fix::guess("Keep it as text", [TextEdit::replace(start..start + 2, "#\\")]));
    }
    let indent = text.len() - text.trim_start().len();
    let word = text.split_whitespace().next().unwrap_or_default();
    let is_command = Keyword::ALL.iter().any(|keyword| keyword.name() == word);
    if at.starts_line()
        && indent > 0
        && (is_command || indent == text.len() || word.starts_with('<'))
    {
        let has_more = indent < text.len() || text.chars().count() > 1;
        let blanks = at.start + at.lead().len()..at.start + at.lead().len() + indent;
        if has_more {
            let message = "only ordinary spaces indent a line; Hamlet takes this one for text";
            report.add(&RULE, blanks.clone(), message).fix(|_| {
                let spaces = " ".repeat(text[..indent].chars().count());
                Fix::guess("Use ordinary spaces", [TextEdit::replace(blanks, spaces)])
            });
        }
    } else if at.starts_line() && text.starts_with("!!! ") {
        report
            .add(&RULE, range.clone(), "only `!!!` by itself is a doctype; this line is text")
            .fix(|_| {
                let whole = range.start..range.start + text.len();
                Fix::guess("Write `$doctype 5`", [TextEdit::replace(whole, "$doctype 5")])
            });
    } else if is_command
        && !at.starts_line()
        && node.ancestors.hamlet.column == Some(at.line_column())
        && !matches!(&*node.ancestors.hamlet.tag, "code" | "kbd" | "samp" | "tt")
        && node.ancestors.hamlet.inline_depth == 0
    {
        let message = format!("`{word}` is a command only at the start of a line; here it is text");
        report.add(&RULE, range.start + indent..range.start + indent + word.len(), message);
    } else if let [only] = &**parts
        && let Some(found) = at.slice(only.span).find("#{").filter(|_| only.kind == PartKind::Text)
    {
        let start = at.locate(only.span).start + found;
        let message =
            "what follows a comment on its line is copied as it stands, with no interpolation";
        report.add(&RULE, start..start + "#{".len(), message);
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
                "<p>Hi \\#{a}",
                "\\#{a}",
                "<p>$if open",
                "<!-- a --> #{b}",
                "!!! 5",
                "<div>\n\u{a0}\u{a0}<p>a",
            ],
            expect![[r##"
                warning syntax-as-text "\\#": the backslash is printed, and `#{a}` is still interpolated
                  guess Keep it as text: "<p>Hi #\\{a}"
                hint syntax-as-text "\\#": the backslash does nothing: `#{a}` is still interpolated
                  guess Remove the backslash: "#{a}"
                  guess Keep it as text: "#\\{a}"
                warning syntax-as-text "$if": `$if` is a command only at the start of a line; here it is text
                warning syntax-as-text "#{": what follows a comment on its line is copied as it stands, with no interpolation
                warning syntax-as-text "!!! 5": only `!!!` by itself is a doctype; this line is text
                  guess Write `$doctype 5`: "$doctype 5"
                warning syntax-as-text "\u{a0}\u{a0}": only ordinary spaces indent a line; Hamlet takes this one for text
                  guess Use ordinary spaces: "<div>\n  <p>a"
            "##]],
        );
        quiet(
            "hamlet",
            &["C:\\dir\\#{b} #\\{c}", "<code>$if a", "<p>Use <code>$if a</code>", "<p>\n  \u{a0}"],
        );
    }
}
