use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_html as html;
use offside_markup::{At, Element, EndTag, Kind, is_void};
use offside_text::edit::TextEdit;

use super::neighbours::{is_inline, is_unclosed, token_end, tokens_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A tag in a line's text is never closed, or closes nothing.
    ///
    /// ## Why
    ///
    /// Hamlet closes only the tag that starts a line. Any other is plain HTML that it copies, so an
    /// unclosed one runs on over what follows.
    ///
    /// A tag may be closed on a later line or in a later branch. An unpaired one outside every
    /// element, or directly after a backslash, is only a hint: another template may hold its
    /// partner.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <ul>
    ///   <li><a href="/rye">Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <ul>
    ///   <li>
    ///     <a href="/rye">Rye
    /// ```
    pub(crate) static RULE = "unpaired-inline-tag", Warning;
}

/// How many tokens away a tag's partner in another branch is looked for.
const REACH: usize = 256;

/// Inside so many unclosed tags, one more tells nothing new.
const MAX_INLINE_DEPTH: u8 = 16;

/// HTML lets these go without an end tag.
const SELF_ENDING: [&str; 17] = [
    "body", "caption", "colgroup", "dd", "dt", "head", "html", "li", "optgroup", "option", "p",
    "tbody", "td", "tfoot", "th", "thead", "tr",
];

pub(crate) fn check_start(node: NodeContext, element: &Element, report: &mut Report) {
    let (at, name) = (node.at, &*element.name);
    if !is_unclosed(at)
        || node.ancestors.hamlet.inline_depth > MAX_INLINE_DEPTH
        || SELF_ENDING.iter().any(|known| name.eq_ignore_ascii_case(known))
        || (html::element(name).is_none() && !html::is_custom_element(name))
    {
        return;
    }
    let is_on_tag_line = node.ancestors.hamlet.column == Some(at.line_column());
    if is_on_tag_line && !at.descendants().take(REACH).any(|below| below.starts_line()) {
        report_start(at, name, false, report);
    } else {
        report.revisit(at, revisit_start);
    }
}

fn revisit_start(cx: BlockContext, at: At, report: &mut Report) {
    let Some(element) = at.element() else { return };
    let later = cx.block.root().descendants_in(token_end(at)..usize::MAX);
    let mut later = later.filter(|later| later.start > at.start).take(REACH);
    let is_partner = |later: At| matches!(later.kind(), Kind::EndTag(tag) if !tag.closes && tag.name.eq_ignore_ascii_case(&element.name));
    // In `</div><div>`, the element that Hamlet closes is the one opened here.
    let mut on_line = tokens_before(cx, at).take(REACH).take_while(|it| !it.starts_line());
    if !later.any(is_partner) && !on_line.any(is_partner) {
        report_start(at, &element.name, is_deliberate(cx, at), report);
    }
}

fn is_deliberate(cx: BlockContext, at: At) -> bool {
    let path = cx.path(at);
    let is_in_element = path.iter().any(|above| above.element().is_some() && !is_inline(*above));
    let before = tokens_before(cx, at).next();
    before.is_some_and(|it| it.starts_line() && it.text().trim_end() == "\\")
        || (!is_in_element && at.element().is_none())
}

fn report_start(at: At, name: &str, is_hint: bool, report: &mut Report) {
    let message =
        format!("this `{name}` is never closed: Hamlet closes only a tag that starts its line");
    let start = at.token_range().start;
    report
        .add(&RULE, at.token_range(), message)
        .hint_if(is_hint)
        .fix(|cx| {
            let (parent, here) = cx.with_parent(at)?;
            let follows_tag = here.index == 0 && parent.element().is_some() && !is_inline(parent);
            let step = cx.settings.format.indent as u32;
            let indent = " ".repeat((parent.column() + step) as usize);
            let line_break = cx.document.line_break();
            let mut moved = vec![TextEdit::insert(start, format!("{line_break}{indent}"))];
            moved.extend(shift_right(cx, at.child_nodes(), step));
            Fix::guess("Move it to its own line", moved)
                .filter(|_| follows_tag && !at.text().contains('\''))
        })
        .fix(|_| {
            let on_line = at.descendants().skip(1).take_while(|below| !below.starts_line());
            let last = on_line.last().unwrap_or(at);
            let end = last.token_range().end - usize::from(last.text().ends_with('#'));
            Fix::guess(format!("Insert `</{name}>`"), [TextEdit::insert(end, format!("</{name}>"))])
        });
}

pub(crate) fn check_end(node: NodeContext, tag: &EndTag, report: &mut Report) {
    if !tag.closes {
        report.revisit(node.at, revisit_end);
    }
}

fn revisit_end(cx: BlockContext, at: At, report: &mut Report) {
    let Kind::EndTag(tag) = at.kind() else { return };
    let is_named = |it: At| it.element().is_some_and(|it| it.name.eq_ignore_ascii_case(&tag.name));
    let path = cx.path(at);
    let in_branch = path
        .iter()
        .rev()
        .skip(1)
        .find(|it| !is_inline(**it))
        .is_some_and(|it| it.control().is_some());
    if path.iter().any(|&it| is_named(it) && (in_branch || is_inline(it)))
        || tokens_before(cx, at).take(REACH).any(|it| is_named(it) && is_unclosed(it))
    {
        return;
    }
    let message = match path.iter().any(|it| is_named(*it)) {
        _ if is_void(&tag.name) => format!("`{}` is a void element and has no end tag", tag.name),
        true => format!("Hamlet closes the `{}` around this by itself", tag.name),
        false => format!("no `{}` is open here", tag.name),
    };
    report
        .add(&RULE, at.token_range(), message)
        .hint_if(is_deliberate(cx, at))
        .fix(|_| Fix::guess("Remove the end tag", [TextEdit::delete(at.token_range())]));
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
                "<li><a href=\"/rye\">Rye",
                "<p>A <b>fine #\n<p>day",
                "<p>a</b>",
                "\\<div>",
                "<div>\n  <p>a</div>",
            ],
            expect![[r#"
                warning unpaired-inline-tag "<a href=\"/rye\">": this `a` is never closed: Hamlet closes only a tag that starts its line
                  guess Move it to its own line: "<li>\n  <a href=\"/rye\">Rye"
                  guess Insert `</a>`: "<li><a href=\"/rye\">Rye</a>"
                warning unpaired-inline-tag "<b>": this `b` is never closed: Hamlet closes only a tag that starts its line
                  guess Insert `</b>`: "<p>A <b>fine </b>#\n<p>day"
                warning unpaired-inline-tag "</b>": no `b` is open here
                  guess Remove the end tag: "<p>a"
                hint unpaired-inline-tag "<div>": this `div` is never closed: Hamlet closes only a tag that starts its line
                  guess Insert `</div>`: "\\<div></div>"
                warning unpaired-inline-tag "</div>": Hamlet closes the `div` around this by itself
                  guess Remove the end tag: "<div>\n  <p>a"
            "#]],
        );
        quiet(
            "hamlet",
            &[
                "<p>See <a href=\"/\">\n  <b>this\n  \\ page</a>",
                "<div>\n  $if a\n    \\<b>\n  .\n  $if a\n    \\</b>",
                "<div>\n  $forall a <- b\n    \\</div><div>",
                "<div>a <p>b <br>",
            ],
        );
    }
}
