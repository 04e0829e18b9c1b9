use offside_base::BlockContext;
use offside_markup::{Element, Kind, is_void};
use offside_text::edit::TextEdit;

use super::neighbours::{is_remark, token_end};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet writes an end tag for a void element.
    ///
    /// ## Why
    ///
    /// It leaves the end tag out only where the name is in lower case and nothing at all follows
    /// the tag: no text, no deeper line, no `#` and no blank. A browser reads `</br>` as a second
    /// line break, and puts the content after the element, not in it.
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
    let (at, name) = (node.at, &element.name);
    if element.is_inline() || !is_void(name) || node.ancestors.place.is_foreign(name) {
        return;
    }
    if !element.void {
        let message =
            format!("Hamlet knows void elements in lower case only, so it writes `</{name}>`");
        let range = at.locate(element.name_span);
        report.add(&RULE, range.clone(), message).fix(|_| {
            Fix::safe("Write it in lower case", [TextEdit::replace(range, name.to_lowercase())])
        });
        return;
    }
    let mut content = at.child_nodes().filter(|child| !is_remark(*child));
    let Some(first) = content.next().filter(|first| !matches!(first.kind(), Kind::EndTag(_)))
    else {
        return;
    };
    let outcome = if name == "br" { ", which a browser reads as a second break" } else { "" };
    if !first.starts_line() && matches!(first.text().trim(), "" | "#") && content.next().is_none() {
        let (what, range) =
            (if first.text() == "#" { "`#`" } else { "blank" }, first.start..token_end(first));
        let message = format!("this {what} makes Hamlet write `</{name}>`{outcome}");
        // The `#` is the only way to drop the line break, and browsers ignore other such end tags.
        let is_idiom = what != "blank" && name != "br";
        report.add(&RULE, range.clone(), message).hint_if(is_idiom).fix(|_| {
            let edits = vec![TextEdit::delete(range)];
            Fix::safe_if(what == "blank", "Remove it", edits)
        });
        return;
    }
    let message =
        format!("`{name}` is void, but it has content, so Hamlet writes `</{name}>`{outcome}");
    report.add(&RULE, at.token_range(), message).fix(|cx| move_out(cx, node));
}

fn move_out(cx: BlockContext, node: NodeContext) -> Option<Fix> {
    let (at, mut edits) = (node.at, vec![]);
    if let Some(first) = at.child(0).filter(|first| !first.starts_line()) {
        let (start, text) = (token_end(at), first.text());
        let line = format!("{}{}", cx.document.line_break(), " ".repeat(at.column() as usize));
        let escape = if text.trim_start().starts_with(['<', '$', '\\']) { "\\" } else { "" };
        let is_empty = text.trim().is_empty() && at.child(1).is_none_or(|next| next.starts_line());
        let blanks = start..start + text.len() - text.trim_start().len();
        let escape = if text.trim().is_empty() { "\\" } else { escape };
        edits.push(TextEdit::replace(blanks, if is_empty { String::new() } else { line + escape }));
    }
    let lines = || at.descendants().skip(1).filter(|line| line.starts_line() && !is_remark(*line));
    let excess = lines().map(|line| (line.column() - at.column()) as usize).min().unwrap_or(0);
    for start in lines().map(|line| line.token_range().start) {
        edits.push(TextEdit::delete(start - excess..start));
    }
    Fix::guess("Move the content after it", edits)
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
                "<hr> \n",
                "<br>#\na",
                "<hr>#",
                "<BR>",
                "<br> Next <b>line</b>",
                "<input type=checkbox>\n  Remember me\n  <b>\n    now",
            ],
            expect![[r##"
                warning void-with-content " ": this blank makes Hamlet write `</hr>`
                  safe Remove it: "<hr>\n"
                warning void-with-content "#": this `#` makes Hamlet write `</br>`, which a browser reads as a second break
                  guess Remove it: "<br>\na"
                hint void-with-content "#": this `#` makes Hamlet write `</hr>`
                  guess Remove it: "<hr>"
                warning void-with-content "BR": Hamlet knows void elements in lower case only, so it writes `</BR>`
                  safe Write it in lower case: "<br>"
                warning void-with-content "<br>": `br` is void, but it has content, so Hamlet writes `</br>`, which a browser reads as a second break
                  guess Move the content after it: "<br>\nNext <b>line</b>"
                warning void-with-content "<input type=checkbox>": `input` is void, but it has content, so Hamlet writes `</input>`
                  guess Move the content after it: "<input type=checkbox>\nRemember me\n<b>\n  now"
            "##]],
        );
        quiet("hamlet", &["<p>a<br>b", "<hr>\n  $# a"]);
    }
}
