//! Reports an element inside a strict element that is closed by an outer end tag.

use offside_base::BlockContext;
use offside_markup::{At, FaultKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// An element inside `pre`, `script` or `style` has no end tag of its own.
    ///
    /// ## Why
    ///
    /// Inside these strict elements, currypp closes it at the end tag of an outer element, and
    /// prints a warning for each element that it closes this way. If that end tag closes the strict
    /// element and others too, currypp ignores indentation for the rest of the block.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <pre><code>make</pre>''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <pre><code>make</code></pre>''
    /// ```
    pub(crate) static RULE = "unclosed-in-strict", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    for fault in at.faults() {
        let FaultKind::WrongEndTagInStrict(innermost) = &fault.kind else { continue };
        let message = format!(
            "missing end tag for {}: currypp warns about unclosed elements inside a strict element",
            quoted(innermost)
        );
        report.add(&RULE, at.token_range(), message).fix(|cx| close_open_elements(cx, at));
    }
}

/// Closes every element that is still open before `end_tag`, innermost first.
fn close_open_elements(cx: BlockContext, end_tag: At) -> Option<Fix> {
    let (parent, end_tag) = cx.with_parent(end_tag)?;
    let previous = parent.child(end_tag.index.checked_sub(1)?)?;
    let open: Vec<_> = open_elements(previous).collect();
    let tags: String = open.iter().rev().map(|(_, it)| format!("</{}>", it.name)).collect();
    let title = format!("Add the missing {}", quoted(&tags));
    Fix::guess(title, [TextEdit::insert(end_tag.token_range().start, tags)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_fix_closes_every_open_element() {
        check(
            "html",
            &["<pre><b><i>a</pre>"],
            expect![[r#"
                warning unclosed-in-strict "</pre>": missing end tag for `i`: currypp warns about unclosed elements inside a strict element
                  guess Add the missing `</i></b>`: "<pre><b><i>a</i></b></pre>"
            "#]],
        );
    }
}
