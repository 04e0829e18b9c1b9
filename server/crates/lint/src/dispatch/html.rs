//! The checks on an HTML element, in any language. Its name and each attribute are looked up once.

use offside_html as html;
use offside_markup::{AttributeForm, Element};

use crate::check::{NodeContext, Report};
use crate::rules::html::*;

pub(super) fn check_element(node: NodeContext, element: &Element, report: &mut Report) {
    let name = &element.name;
    let place = node.ancestors.place;
    if !node.is_html() || place.is_raw() {
        return;
    }
    duplicate_id::check(node, element, report);
    if node.own_names.has_element(name) || html::is_custom_element(name) {
        return;
    }
    invalid_nesting::check_element(node, element, report);
    if place.is_foreign(name) {
        return;
    }
    match html::element(name) {
        None => unknown_element::check(node, element, report),
        Some(known) if known.is_obsolete() => {
            obsolete_element::check(node, element, known.name, report);
        }
        Some(known) => check_attributes(node, element, known, report),
    }
}

fn check_attributes(
    node: NodeContext,
    element: &Element,
    known_element: &html::Element,
    report: &mut Report,
) {
    for attribute in &element.attributes {
        if attribute.form != AttributeForm::Named || node.own_names.has_attribute(&attribute.name) {
            continue;
        }
        match html::attribute(known_element.name, &attribute.name) {
            None => unknown_attribute::check(node, element, attribute, report),
            Some(known) if known.is_obsolete => {
                obsolete_attribute::check(node, element, attribute, report);
            }
            Some(known) => invalid_attribute_value::check(node, attribute, known.values, report),
        }
    }
    if known_element.name == "img" {
        missing_alt::check(node, element, report);
    }
}
