use offside_markup::Element;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// The element is no longer part of HTML.
    ///
    /// ## Why
    ///
    /// Browsers still show most of them, but need not, and assistive tools make nothing of them.
    /// CSS does the job of the presentational ones.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>Run <tt>make</tt>.
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p>Run <code>make</code>.
    /// ```
    pub(crate) static RULE = "obsolete-element", Warning;
}

const SUCCESSORS: [(&str, &str); 5] =
    [("acronym", "abbr"), ("dir", "ul"), ("listing", "pre"), ("strike", "s"), ("tt", "code")];

pub(crate) fn check(node: NodeContext, element: &Element, name: &str, report: &mut Report) {
    let successor = SUCCESSORS.iter().find(|(old, _)| *old == name).map(|&(_, new)| new);
    let advice = match successor {
        Some(new) => format!("; use `{new}`"),
        None if ["big", "blink", "center", "font", "marquee", "nobr"].contains(&name) => {
            "; use CSS".to_owned()
        }
        None => String::new(),
    };
    report
        .add(&RULE, node.at.locate(element.name_span), format!("`{name}` is obsolete{advice}"))
        .fix(|_| {
            let new = successor?;
            Fix::guess(format!("Rename to `{new}`"), tag_edits::rename(node.at, new))
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn names_the_successor() {
        check(
            "ohtml",
            &["<STRIKE>a</strike>", "<center><font color=red>a"],
            expect![[r#"
            warning obsolete-element "STRIKE": `strike` is obsolete; use `s`
              guess Rename to `s`: "<s>a</s>"
            warning obsolete-element "center": `center` is obsolete; use CSS
            warning obsolete-element "font": `font` is obsolete; use CSS
        "#]],
        );
    }
}
