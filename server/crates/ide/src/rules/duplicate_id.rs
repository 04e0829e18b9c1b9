use offside_markup::Element;

use super::rule;
use crate::check::{Repeat, Report, Site, quoted};

rule! {
    /// Two elements of a template have the same id.
    ///
    /// ## Why
    ///
    /// Links, labels and scripts find only the first.
    ///
    /// Computed ids are not compared, nor those of different blocks, of different conditional
    /// branches, or inside and outside a `template`.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <input id="name">
    /// <input id="name">
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <input id="first-name">
    /// <input id="last-name">
    /// ```
    pub(crate) static RULE = "duplicate-id", Warning;
}

pub(super) fn note(site: Site, element: &Element, report: &mut Report) {
    let id = element.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case("id"));
    if let Some(value) = id.and_then(|id| id.value.as_ref())
        && let Some(id) = value.literal().filter(|id| !id.is_empty())
    {
        report.id(site.at.locate(value.span), id);
    }
}

pub(crate) fn report_repeated_ids(repeats: Vec<Repeat>, report: &mut Report) {
    for Repeat { id, range, first } in repeats {
        report
            .add(&RULE, range, format!("the id {} is in use already", quoted(&id)))
            .related(first, "first used here");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn each_later_use_is_blamed() {
        check(
            "ohtml",
            &[
                "<p id=a>\n  <b id='a'>\n<svg><g id=\"a\">",
                "<p v-if=x id=a>\n<p id=a>",
                "<template><p id=a><b id=a>",
            ],
            expect![[r#"
                warning duplicate-id "'a'": the id `a` is in use already
                warning duplicate-id "\"a\"": the id `a` is in use already
                warning duplicate-id "a": the id `a` is in use already
                warning duplicate-id "a": the id `a` is in use already
            "#]],
        );
    }

    #[test]
    fn ids_that_never_meet_are_fine() {
        quiet(
            "ohtml",
            &[
                "<p id=a>\n<p id=A>\n<p id={a}>\n<p id={a}>",
                "<p v-if=x id=a>\n<p v-else id=a>",
                "<p id=a>\n<template><p id=a>",
            ],
        );
        quiet("oxml", &["<a id=1/><b id=1/>"]);
        quiet("curry", &["a = ``html <p id=\"x\">''\nb = ``html <p id=\"x\">''"]);
    }
}
