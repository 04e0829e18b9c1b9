use offside_markup::Element;
use offside_text::display::quoted;

use crate::check::RepeatedId;
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Two elements of a template have the same id.
    ///
    /// ## Why
    ///
    /// Links, labels and scripts find only the first.
    ///
    /// Computed ids are not compared, nor those of different blocks, of different conditional
    /// branches, or inside and outside a `template`. A fixed id in a Hamlet loop is a hint.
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

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let id = element.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case("id"));
    if let Some(value) = id.filter(|id| id.condition.is_none()).and_then(|id| id.value.as_ref())
        && let Some(id) = value.literal().filter(|id| !id.is_empty())
    {
        let range = node.at.locate(value.span);
        report.record_id(range.clone(), id);
        if node.ancestors.is_repeated {
            // The loop may be over one value at most.
            report
                .add(&RULE, range, format!("each round of the loop repeats the id {}", quoted(id)))
                .hint_if(true);
        }
    }
}

pub(crate) fn report_repeated_ids(repeats: Vec<RepeatedId>, report: &mut Report) {
    for RepeatedId { id, range, first } in repeats {
        report
            .add(&RULE, range, format!("the id {} is in use already", quoted(&id)))
            .related(first, "first used here");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn hamlets_branches_share_no_ids() {
        let fixtures = [
            "$if a\n  <p #x>\n<p #x>",
            "$with a <- b\n  <p #x>\n<p>a <b id=x>b</b>",
            "$forall a <- b\n  <p #x>",
        ];
        check(
            "hamlet",
            &fixtures,
            expect![[r#"
            warning duplicate-id "x": the id `x` is in use already
            warning duplicate-id "x": the id `x` is in use already
            hint duplicate-id "x": each round of the loop repeats the id `x`
        "#]],
        );
        quiet(
            "hamlet",
            &[
                "$if a\n  <p #x>\n$elseif b\n  <p #x>\n$else\n  <p #x>",
                "$case a\n  $of B\n    <p #x>\n  $of C\n    <p #x>",
                "$forall a <- b\n  $if a\n    <p #x>\n  <p :a:id=y>",
            ],
        );
    }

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
