//! Text that looks like Hamlet syntax but does not act as such.

use offside_base::Severity;
use offside_markup::{At, Keyword, Kind, Part, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::token::token_end;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Something looks like Hamlet syntax, but does not have that effect in this position.
    ///
    /// ## Why
    ///
    /// | Template | What happens |
    /// |---|---|
    /// | `\#{a}` | The backslash does not escape the interpolation. Write `#\{a}` |
    /// | `<p>$if open` | `$if` is text, because a command must start its line |
    /// | `<!-- a --> #{b}` | The rest of a line that starts with a comment is copied without interpolation |
    /// | `!!! 5` | The line is text, because `!!!` is a doctype only on its own |
    /// | A no-break space before a tag | The space is text, so the line is not indented and the tag is not closed |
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
    check_backslashes_in_line(at, parts, report);
    check_leading_backslash(at, parts, report);

    let text = at.text();
    let indent_len = text.len() - text.trim_start().len();
    let word = text.split_whitespace().next().unwrap_or_default();
    if at.starts_line()
        && indent_len > 0
        && (word.is_empty() || word.starts_with('<') || is_command(word))
    {
        check_unicode_indentation(at, indent_len, report);
    } else if at.starts_line() && text.starts_with("!!! ") {
        let message = "this line is rendered as text: `!!!` is a doctype only on its own";
        report.add(&RULE, at.token_range(), message).fix(|_| replace_with_doctype(at));
    } else if is_command(word) && is_prose_after_tag(node) {
        let start = at.token_range().start + indent_len;
        let message = format!("`{word}` is rendered as text: a command must start its line");
        report.add(&RULE, start..start + word.len(), message);
    } else {
        check_copied_interpolation(at, parts, report);
    }
}

fn check_backslashes_in_line(at: At, parts: &[Part], report: &mut Report) {
    for (text, interpolation) in parts.iter().zip(parts.iter().skip(1)) {
        if text.kind != PartKind::Text
            || interpolation.kind == PartKind::Text
            || !ends_with_escape(at.slice(text.span))
        {
            continue;
        }
        let start = at.locate(interpolation.span).start;
        let written = quoted(at.slice(interpolation.span));
        let message = format!("{written} is still interpolated, and the backslash is rendered");
        report.add(&RULE, start - 1..start + 1, message).fix(|_| {
            let edits = [TextEdit::delete(start - 1..start), TextEdit::insert(start + 1, "\\")];
            Fix::guess("Escape the interpolation", edits)
        });
    }
}

/// A doubled backslash is a script's own escape, and one after a name is a path separator.
fn ends_with_escape(text: &str) -> bool {
    text.strip_suffix('\\').is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '"', '(']))
}

fn check_leading_backslash(at: At, parts: &[Part], report: &mut Report) {
    let Some(first) = parts.first() else { return };
    if first.kind == PartKind::Text || !at.starts_line() || !at.text().starts_with("\\#{") {
        return;
    }
    let start = at.token_range().start;
    let range = start..start + "\\#".len();
    let written = quoted(at.slice(first.span));
    let message = format!("{written} is still interpolated: the backslash has no effect");
    report
        .add(&RULE, range.clone(), message)
        .severity(Severity::Hint)
        .fix(|_| Fix::guess("Remove the backslash", [TextEdit::delete(start..start + 1)]))
        .fix(|_| Fix::guess("Escape the interpolation", [TextEdit::replace(range, "#\\")]));
}

fn check_unicode_indentation(at: At, indent_len: usize, report: &mut Report) {
    let text = at.text();
    let width = text[..indent_len].chars().count();
    // A single no-break space on its own line is deliberate content.
    if indent_len == text.len() && width == 1 {
        return;
    }
    let start = at.token_range().start;
    let range = start..start + indent_len;
    let message = "this whitespace is rendered as text: only ordinary spaces indent a line";
    report.add(&RULE, range.clone(), message).fix(|_| {
        Fix::guess("Replace with ordinary spaces", [TextEdit::replace(range, " ".repeat(width))])
    });
}

/// Only after a comment does the parser leave a `#{` in a text part.
fn check_copied_interpolation(at: At, parts: &[Part], report: &mut Report) {
    if let [part] = parts
        && part.kind == PartKind::Text
        && let Some(index) = at.slice(part.span).find("#{")
    {
        let start = at.locate(part.span).start + index;
        let message =
            "this is not interpolated: the rest of a line after a comment is copied as is";
        report.add(&RULE, start..start + "#{".len(), message);
    }
}

fn is_command(word: &str) -> bool {
    Keyword::ALL.iter().any(|keyword| keyword.name() == word)
}

/// Whether the text is on the line of its parent tag, and that tag is not for showing code.
fn is_prose_after_tag(node: NodeContext) -> bool {
    let ancestors = &node.ancestors.hamlet;
    !node.at.starts_line()
        && ancestors.column == Some(node.at.line_column())
        && ancestors.inline_depth == 0
        && !matches!(&*ancestors.tag, "code" | "kbd" | "samp" | "tt")
}

fn replace_with_doctype(at: At) -> Option<Fix> {
    let line = at.token_range().start..token_end(at);
    Fix::guess("Replace with `$doctype 5`", [TextEdit::replace(line, "$doctype 5")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_syntax_that_has_no_effect() {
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
                warning syntax-as-text "\\#": `#{a}` is still interpolated, and the backslash is rendered
                  guess Escape the interpolation: "<p>Hi #\\{a}"
                hint syntax-as-text "\\#": `#{a}` is still interpolated: the backslash has no effect
                  guess Remove the backslash: "#{a}"
                  guess Escape the interpolation: "#\\{a}"
                warning syntax-as-text "$if": `$if` is rendered as text: a command must start its line
                warning syntax-as-text "#{": this is not interpolated: the rest of a line after a comment is copied as is
                warning syntax-as-text "!!! 5": this line is rendered as text: `!!!` is a doctype only on its own
                  guess Replace with `$doctype 5`: "$doctype 5"
                warning syntax-as-text "\u{a0}\u{a0}": this whitespace is rendered as text: only ordinary spaces indent a line
                  guess Replace with ordinary spaces: "<div>\n  <p>a"
            "##]],
        );
    }

    #[test]
    fn allows_paths_and_code_samples() {
        quiet(
            "hamlet",
            &["C:\\dir\\#{b} #\\{c}", "<code>$if a", "<p>Use <code>$if a</code>", "<p>\n  \u{a0}"],
        );
    }
}
