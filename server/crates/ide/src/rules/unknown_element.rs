use offside_markup::Element;

use super::rule;
use crate::check::{Fix, Report, Site, edits, quoted};
use crate::html;
use crate::spelling::{closest, did_you_mean};

rule! {
    /// HTML has no element of this name.
    ///
    /// ## Why
    ///
    /// A browser treats it as a `span`, so a misspelt name loses its meaning without a word.
    ///
    /// Names with a hyphen or a colon are left to others. List any further ones in
    /// `offside.toml`, as `elements` under `[html]`.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <lable>Name
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <label>Name
    /// ```
    pub(crate) static RULE = "unknown-element", Warning;
}

pub(super) fn check(site: Site, element: &Element, report: &mut Report) {
    let name = &element.name;
    let fitting = site.above.place.elements();
    let suggestion =
        closest(name, fitting).or_else(|| closest(name, html::elements().map(|known| known.name)));
    let message = format!("HTML has no element {}{}", quoted(name), did_you_mean(suggestion));
    report.add(&RULE, site.at.locate(element.name_span), message).fix(|_| {
        let known = suggestion?;
        Fix::guess(format!("Rename to `{known}`"), edits::rename(site.at, element, known))
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn suggests_a_name_that_fits_here() {
        check(
            "ohtml",
            &["<dvi>a</dvi>", "<ul><il>a", "<widget>"],
            expect![[r#"
            warning unknown-element "dvi": HTML has no element `dvi`; did you mean `div`?
              guess Rename to `div`: "<div>a</div>"
            warning unknown-element "il": HTML has no element `il`; did you mean `li`?
              guess Rename to `li`: "<ul><li>a"
            warning unknown-element "widget": HTML has no element `widget`
        "#]],
        );
    }

    #[test]
    fn other_vocabularies_are_fine() {
        quiet("ohtml", &["<my-card><fb:like>", "<DIV>", "<svg><newShape>", "<path d=M0/>"]);
        quiet("oxml", &["<widget>"]);
    }
}
