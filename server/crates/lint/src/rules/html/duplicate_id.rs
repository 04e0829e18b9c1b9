//! Reports an id that several elements have. The engine compares the ids that `check` records.

use offside_base::Severity;
use offside_markup::Element;
use offside_text::display::quoted;

use super::attributes::find_attribute;
use crate::check::{NodeContext, RepeatedId, Report};
use crate::rules::rule;

rule! {
    /// Two elements in a template have the same id.
    ///
    /// ## Why
    ///
    /// Links, labels and scripts find only the first element with that id.
    ///
    /// Ids that contain an interpolation are not checked. Ids are not compared across blocks,
    /// across the branches of a conditional, or between the inside and the outside of a `template`
    /// element. A constant id in a Hamlet loop is reported as a hint.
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
    let Some(attribute) = find_attribute(element, "id") else { return };
    let Some(value) = &attribute.value else { return };
    let Some(id) = value.literal() else { return };
    if id.is_empty() || attribute.condition.is_some() {
        return;
    }
    let range = node.at.locate(value.span);
    report.record_id(range.clone(), id);
    if node.ancestors.is_repeated {
        let message = format!("duplicate id {}: each iteration of the loop repeats it", quoted(id));
        // This is only a hint, because the loop may never run more than once.
        report.add(&RULE, range, message).severity(Severity::Hint);
    }
}

pub(crate) fn report_repeated_ids(repeats: Vec<RepeatedId>, report: &mut Report) {
    for RepeatedId { id, range, first } in repeats {
        let message = format!("duplicate id {}: an earlier element already has it", quoted(&id));
        report.add(&RULE, range, message).related(first, "first used here");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn hamlet_branches_are_not_compared_with_each_other() {
        let fixtures = [
            "$if a\n  <p #x>\n<p #x>",
            "$with a <- b\n  <p #x>\n<p>a <b id=x>b</b>",
            "$forall a <- b\n  <p #x>",
        ];
        check(
            "hamlet",
            &fixtures,
            expect![[r#"
                warning duplicate-id "x": duplicate id `x`: an earlier element already has it
                warning duplicate-id "x": duplicate id `x`: an earlier element already has it
                hint duplicate-id "x": duplicate id `x`: each iteration of the loop repeats it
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
    fn reports_every_use_after_the_first() {
        check(
            "ohtml",
            &[
                "<p id=a>\n  <b id='a'>\n<svg><g id=\"a\">",
                "<p v-if=x id=a>\n<p id=a>",
                "<template><p id=a><b id=a>",
            ],
            expect![[r#"
                warning duplicate-id "'a'": duplicate id `a`: an earlier element already has it
                warning duplicate-id "\"a\"": duplicate id `a`: an earlier element already has it
                warning duplicate-id "a": duplicate id `a`: an earlier element already has it
                warning duplicate-id "a": duplicate id `a`: an earlier element already has it
            "#]],
        );
    }

    #[test]
    fn allows_ids_that_cannot_clash() {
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
