//! Reports elements that HTML has dropped.

use offside_markup::Element;

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// An element is obsolete in HTML.
    ///
    /// ## Why
    ///
    /// Browsers still render most obsolete elements, but are not required to, and assistive
    /// technology gives them no meaning. Use CSS instead of the presentational ones.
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

const PRESENTATIONAL: [&str; 6] = ["big", "blink", "center", "font", "marquee", "nobr"];

/// `name` is the element's name in lower case.
pub(crate) fn check(node: NodeContext, element: &Element, name: &str, report: &mut Report) {
    let replacement = replacement_for(name);
    let advice = match replacement {
        Some(replacement) => format!("; use `{replacement}` instead"),
        None if PRESENTATIONAL.contains(&name) => "; use CSS instead".to_owned(),
        None => String::new(),
    };
    let message = format!("element `{name}` is obsolete{advice}");
    report
        .add(&RULE, node.at.locate(element.name_span), message)
        .fix(|_| tag_edits::rename_element(node.at, replacement?));
}

fn replacement_for(name: &str) -> Option<&'static str> {
    match name {
        "acronym" => Some("abbr"),
        "dir" => Some("ul"),
        "listing" => Some("pre"),
        "strike" => Some("s"),
        "tt" => Some("code"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn suggests_a_replacement() {
        check(
            "ohtml",
            &["<STRIKE>a</strike>", "<center><font color=red>a"],
            expect![[r#"
                warning obsolete-element "STRIKE": element `strike` is obsolete; use `s` instead
                  guess Rename the element to `s`: "<s>a</s>"
                warning obsolete-element "center": element `center` is obsolete; use CSS instead
                warning obsolete-element "font": element `font` is obsolete; use CSS instead
            "#]],
        );
    }
}
