//! A void element for which Hamlet generates an end tag.

use offside_base::BlockContext;
use offside_markup::{At, Element, Kind, is_void};
use offside_text::edit::TextEdit;

use super::token::{is_line_comment, token_end};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet generates an end tag for a void element such as `br` or `input`.
    ///
    /// ## Why
    ///
    /// Hamlet omits the end tag only if the name is in lower case and the element is completely
    /// empty: no text, no nested line, no `#` and no trailing space.
    ///
    /// Browsers treat `</br>` as a second line break, and put the content of a void element after
    /// it instead of inside it.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <input type=checkbox>
    ///   Remember me
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <input type=checkbox>
    /// Remember me
    /// ```
    pub(crate) static RULE = "void-with-content", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    let name = &*element.name;
    if element.is_inline() || !is_void(name) || node.ancestors.place.is_foreign(name) {
        return;
    }
    if !element.void {
        return report_upper_case(at, element, report);
    }
    let mut content = at.child_nodes().filter(|child| !is_line_comment(*child));
    let Some(first) = content.next() else { return };
    // `doubled-end-tag` covers this.
    if matches!(first.kind(), Kind::EndTag(_)) {
        return;
    }
    if !first.starts_line() && matches!(first.text().trim(), "" | "#") && content.next().is_none() {
        report_invisible_content(first, name, report);
    } else {
        let message = format!("void element `{name}` has content, so {}", consequence(name));
        report.add(&RULE, at.token_range(), message).fix(|cx| move_content_out(cx, at));
    }
}

fn report_upper_case(at: At, element: &Element, report: &mut Report) {
    let name = &element.name;
    let range = at.locate(element.name_span);
    let message = format!("void element `{name}` is not in lower case, so Hamlet adds `</{name}>`");
    report.add(&RULE, range.clone(), message).fix(|_| {
        Fix::safe("Convert the name to lower case", [TextEdit::replace(range, name.to_lowercase())])
    });
}

/// Reports a trailing space or `#` after the tag.
fn report_invisible_content(content: At, name: &str, report: &mut Report) {
    let range = content.start..token_end(content);
    let is_hash = content.text() == "#";
    let what = if is_hash { "`#`" } else { "space" };
    let message = format!("the trailing {what} counts as content, so {}", consequence(name));
    // Only `#` can omit the line break, and browsers ignore every such end tag but `</br>`.
    let is_idiom = is_hash && name != "br";
    report.add(&RULE, range.clone(), message).hint_if(is_idiom).fix(|_| {
        Fix::safe_if(!is_hash, format!("Remove the trailing {what}"), [TextEdit::delete(range)])
    });
}

fn consequence(name: &str) -> String {
    match name {
        "br" => "Hamlet adds `</br>`, a second line break in browsers".to_owned(),
        _ => format!("Hamlet adds `</{name}>`"),
    }
}

fn move_content_out(cx: BlockContext, at: At) -> Option<Fix> {
    let mut edits = Vec::new();
    if let Some(first) = at.child(0)
        && !first.starts_line()
    {
        edits.push(break_line_after_tag(cx, at, first.text()));
    }
    let nested_lines: Vec<At> = at
        .descendants()
        .skip(1)
        .filter(|token| token.starts_line() && !is_line_comment(*token))
        .collect();
    let excess = nested_lines.iter().map(|line| line.column() - at.column()).min().unwrap_or(0);
    for line in nested_lines {
        let start = line.token_range().start;
        edits.push(TextEdit::delete(start - excess as usize..start));
    }
    Fix::guess("Move the content after the element", edits)
}

/// Moves the rest of the tag's line, whose first token is `text`, to a line of its own.
fn break_line_after_tag(cx: BlockContext, tag: At, text: &str) -> TextEdit {
    let content = text.trim_start();
    let whitespace = token_end(tag)..token_end(tag) + text.len() - content.len();
    if content.is_empty() && tag.child(1).is_none_or(|next| next.starts_line()) {
        return TextEdit::delete(whitespace);
    }
    let needs_escape = content.is_empty() || content.starts_with(['<', '$', '\\']);
    let escape = if needs_escape { "\\" } else { "" };
    let indentation = " ".repeat(tag.column() as usize);
    TextEdit::replace(whitespace, format!("{}{indentation}{escape}", cx.document.line_break()))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_what_makes_hamlet_write_an_end_tag() {
        check(
            "hamlet",
            &[
                "<hr> \n",
                "<br>#\na",
                "<hr>#",
                "<BR>",
                "<br> Next <b>line</b>",
                "<input type=checkbox>\n  Remember me\n  <b>\n    now",
            ],
            expect![[r##"
                warning void-with-content " ": the trailing space counts as content, so Hamlet adds `</hr>`
                  safe Remove the trailing space: "<hr>\n"
                warning void-with-content "#": the trailing `#` counts as content, so Hamlet adds `</br>`, a second line break in browsers
                  guess Remove the trailing `#`: "<br>\na"
                hint void-with-content "#": the trailing `#` counts as content, so Hamlet adds `</hr>`
                  guess Remove the trailing `#`: "<hr>"
                warning void-with-content "BR": void element `BR` is not in lower case, so Hamlet adds `</BR>`
                  safe Convert the name to lower case: "<br>"
                warning void-with-content "<br>": void element `br` has content, so Hamlet adds `</br>`, a second line break in browsers
                  guess Move the content after the element: "<br>\nNext <b>line</b>"
                warning void-with-content "<input type=checkbox>": void element `input` has content, so Hamlet adds `</input>`
                  guess Move the content after the element: "<input type=checkbox>\nRemember me\n<b>\n  now"
            "##]],
        );
    }

    #[test]
    fn allows_inline_tags_and_comments() {
        quiet("hamlet", &["<p>a<br>b", "<hr>\n  $# a"]);
    }
}
