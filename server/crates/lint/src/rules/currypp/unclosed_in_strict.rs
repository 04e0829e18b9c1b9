use offside_markup::{At, FaultKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// Inside a strict element, currypp closes an element at the end tag of another.
    ///
    /// ## Why
    ///
    /// It warns of each such element. If the end tag closes the strict element and more, currypp
    /// ignores columns for the rest of the block.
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
    for fault in node.at.faults() {
        if let FaultKind::WrongEndTagInStrict(innermost) = &fault.kind {
            self::report(node.at, innermost, report);
        }
    }
}

/// `at` is the end tag, and `innermost` the element that was open before it.
fn report(at: At, innermost: &str, report: &mut Report) {
    let message = format!(
        "{} is still open here, which currypp warns of inside a strict element",
        quoted(innermost)
    );
    report.add(&RULE, at.token_range(), message).fix(|cx| {
        let (parent, at) = cx.with_parent(at)?;
        let open: Vec<_> = open_elements(parent.child(at.index.checked_sub(1)?)?).collect();
        let tags: String =
            open.iter().rev().map(|(_, element)| format!("</{}>", element.name)).collect();
        Fix::guess(
            format!("Insert {}", quoted(&tags)),
            [TextEdit::insert(at.token_range().start, tags)],
        )
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn all_open_elements_get_their_end_tags() {
        check(
            "html",
            &["<pre><b><i>a</pre>"],
            expect![[r#"
            warning unclosed-in-strict "</pre>": `i` is still open here, which currypp warns of inside a strict element
              guess Insert `</i></b>`: "<pre><b><i>a</i></b></pre>"
        "#]],
        );
    }
}
