//! The shapes of the examples in Max Deppert's thesis on layout markup, with text of our own.

use super::{generated, parse};
use crate::{FileKind, Generated};

fn shape(nodes: &[Generated]) -> String {
    let shapes = nodes.iter().map(|node| match node {
        Generated::Element(element) => format!("{}({})", element.name, shape(&element.children)),
        Generated::Content(pieces) => {
            pieces.iter().map(|piece| piece.written()).collect::<String>().trim().into()
        }
        other => panic!("unexpected {other:?}"),
    });
    shapes.filter(|shape| !shape.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Both readings must produce this structure.
#[track_caller]
fn check(block: &str, expected: &str) {
    for pragma in ["", "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\n"] {
        assert_eq!(
            shape(&generated(&parse(FileKind::Curry, &format!("{pragma}x = {block}")), 0)),
            expected
        );
    }
}

#[test]
fn a_heading_and_a_list() {
    let block =
        "``html\n  <h1>Islands\n  <ul>\n    <li><em>{reverse xs}\n    <li>Sylt\n    <li>Amrum''";
    check(block, "h1(Islands) ul(li(em({reverse xs})) li(Sylt) li(Amrum))");
}

#[test]
fn an_end_tag_closes_all_inside_its_element() {
    check(
        "``html\n  <div>\n    <div>   <em>in\n             </div>\n             out''",
        "div(div(em(in)) out)",
    );
}

#[test]
fn content_on_the_next_line() {
    check("``html\n  <a href=\"#\">\n    Good day''", "a(Good day)");
    check("``html\n  <div>\n    <div>\n    Hi''", "div(div() Hi)");
}

#[test]
fn interpolation_in_text_and_attributes() {
    check("``html <h1>{reverse \"yeH\"}''", "h1({reverse \"yeH\"})");
    check("``html <img src=\"art/{file}\">''", "img()");
}

#[test]
fn escaped_braces_lose_their_backslash_in_the_standard_reading() {
    let source = parse(super::HTML, "<h1>\\{ {\"\\}\"}");
    assert_eq!(shape(&generated(&source, 0)), "h1({ {\"}\"})");
}

#[test]
fn table_rows() {
    let row = "``html\n  <tr style=\"color:{tone};\">\n    <td>{title}</td>\n    <td style='width:1em;'>{show year}''";
    check(row, "tr(td({title}) td({show year}))");
    check(
        "``html\n    <tr>\n      <th style=\"width:{show w}px;\">Title\n      <th>Year''",
        "tr(th(Title) th(Year))",
    );
}
