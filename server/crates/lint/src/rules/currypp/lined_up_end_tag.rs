//! Reports an end tag whose own indentation closes its element. `stray_end_tag` finds the element.

use offside_base::edits::delete_with_line;
use offside_markup::{At, EndTag};
use offside_text::display::quoted;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// An end tag is aligned with its start tag, so currypp closes the element before reading it.
    ///
    /// ## Why
    ///
    /// currypp applies the indentation rule to end tags too, so the element is already closed when
    /// its end tag is read. The end tag then closes an outer element with the same name, or causes
    /// a currypp warning.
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
pub(in crate::rules) fn report(at: At, tag: &EndTag, open: At, report: &mut Report) {
    let name = quoted(&tag.name);
    let outcome = if tag.closes {
        format!("the end tag closes the outer {name}")
    } else {
        "currypp warns about the end tag".to_owned()
    };
    let message = format!("this line's indentation already closes {name}, so {outcome}");
    report
        .add(&RULE, at.token_range(), message)
        .related(open.token_range(), "the start tag is here")
        .fix(|cx| Fix::safe("Remove the end tag", [delete_with_line(cx, at.token_range())]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_fix_removes_the_end_tag() {
        check(
            "html",
            &["<ul>\n  <li>a\n</ul>\n<p>b", "<div>\n  <div>\n  </div>\n  b", "<p>a\n</p>"],
            expect![[r#"
                warning lined-up-end-tag "</ul>": this line's indentation already closes `ul`, so currypp warns about the end tag
                  safe Remove the end tag: "<ul>\n  <li>a\n<p>b"
                warning lined-up-end-tag "</div>": this line's indentation already closes `div`, so the end tag closes the outer `div`
                  safe Remove the end tag: "<div>\n  <div>\n  b"
                warning lined-up-end-tag "</p>": this line's indentation already closes `p`, so currypp warns about the end tag
                  safe Remove the end tag: "<p>a"
            "#]],
        );
        quiet("html", &["<div>\n  <p>a</p>\n  </div>"]);
    }
}
