use offside_base::edits::delete_with_line;
use offside_markup::{At, EndTag};
use offside_text::display::quoted;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// An end tag that is lined up with its start tag comes too late for currypp.
    ///
    /// ## Why
    ///
    /// currypp applies the layout rule to end tags too, so the element is closed before its end
    /// tag is read. That then closes an outer element of the same name, or draws a warning.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <div>
    ///     <div>
    ///       Rye
    ///     </div>
    ///     Spelt''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <div>
    ///     <div>
    ///       Rye
    ///     Spelt''
    /// ```
    pub(crate) static RULE = "lined-up-end-tag", Warning;
}

/// `open` is the element that the end tag is meant for.
pub(crate) fn report(at: At, tag: &EndTag, open: At, report: &mut Report) {
    let name = quoted(&tag.name);
    let outcome = if tag.closes {
        format!("it closes the outer {name}")
    } else {
        "currypp warns of it".to_owned()
    };
    report
        .add(
            &RULE,
            at.token_range(),
            format!("this end tag's column has closed its {name} already, so {outcome}"),
        )
        .related(open.token_range(), "its start tag")
        .fix(|cx| Fix::safe("Remove the end tag", [delete_with_line(cx, at.token_range())]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn removing_it_builds_what_is_meant() {
        check(
            "html",
            &["<ul>\n  <li>a\n</ul>\n<p>b", "<div>\n  <div>\n  </div>\n  b", "<p>a\n</p>"],
            expect![[r#"
                warning lined-up-end-tag "</ul>": this end tag's column has closed its `ul` already, so currypp warns of it
                  safe Remove the end tag: "<ul>\n  <li>a\n<p>b"
                warning lined-up-end-tag "</div>": this end tag's column has closed its `div` already, so it closes the outer `div`
                  safe Remove the end tag: "<div>\n  <div>\n  b"
                warning lined-up-end-tag "</p>": this end tag's column has closed its `p` already, so currypp warns of it
                  safe Remove the end tag: "<p>a"
            "#]],
        );
        quiet("html", &["<div>\n  <p>a</p>\n  </div>"]);
    }
}
