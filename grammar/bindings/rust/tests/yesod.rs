//! Compares the grammars of routes and messages with the server's parsers.

use std::ops::Range;

use offside_project::messages::MessageFile;
use offside_project::routes::{PieceKind, RouteTable};
use tree_sitter::Tree;

use super::{count_passing, nodes, parse, random_text};

#[rustfmt::skip]
pub(super) const FRAGMENTS: &[&str] = &[
    "\n", "\n", "\n  ", "\r\n", " ", " ", " ", "\t", "\r", "/", "/", "a", "é", "LoafR", "GET", "#", "#Int", "*", "+", "!", ":", ":", "--", "\\", "\\\n",
    "{", "}", "#{", "@", "\"", "\u{a0}", "\u{2003}",
];

#[rustfmt::skip]
const ROUTE_LINES: &[&str] = &[
    "/ HomeR GET\n", "/é/#Int/a-#b LoafR GET POST !a -- b\r\n", "!/#!{Maybe Int}/*Texts WikiR\n", "/--a/+[Text] TrayR PUT\n", "\n", "  ", "-- a\n",
    "-- a \\\n/b OldR\n", "/s StaticR Static appStatic\n", "/a StaffR !b:\n    /#Int DeskR \\\n GET\n", "/b OvenR: -- c\n\n    / DoorR\n",
];

#[rustfmt::skip]
const MESSAGE_LINES: &[&str] = &[
    "Hello: Good day: é # a\n", "Loaves n@Int who@T.Text:#{show n} #{who}\r\n", "Bye who : #\\{a} #{f \"}\" who}}\n", "404:\n", "# a: b\n", "\n", "  ", "\t",
];

fn ranges(tree: &Tree, kinds: &[&str]) -> Vec<Range<usize>> {
    let found = nodes(tree).into_iter().filter(|(node, _)| kinds.contains(&node.kind()));
    found.map(|(node, _)| node.byte_range()).collect()
}

/// Returns `false`, without comparing, if the server finds an error.
fn routes_agree(text: &str) -> bool {
    let tree = parse(crate::YESOD_ROUTES, text);
    let table = RouteTable::parse(text, 0..text.len());
    if table.has_errors() {
        return false;
    }
    let mut names = vec![];
    let mut arguments = vec![];
    let mut words = vec![];
    let mut attributes = vec![];
    for route in &table.routes {
        names.push(route.name_range.clone());
        let typed = route.pieces.iter().filter(|piece| piece.kind != PieceKind::Literal);
        arguments.extend(typed.map(|piece| piece.range.end));
        let written = route.dispatch.iter().filter(|word| !word.text.is_empty());
        words.extend(written.map(|word| word.range.clone()));
        attributes.extend(route.attributes.iter().map(|word| word.range.clone()));
    }
    let argument_ends: Vec<_> = ranges(&tree, &["argument"]).iter().map(|it| it.end).collect();
    assert_eq!(argument_ends, arguments, "{text:?}");
    assert_eq!(ranges(&tree, &["route_name"]), names, "{text:?}");
    assert_eq!(ranges(&tree, &["method", "site", "getter"]), words, "{text:?}");
    assert_eq!(ranges(&tree, &["attribute"]), attributes, "{text:?}");
    assert_eq!(ranges(&tree, &["comment"]), table.comments, "{text:?}");
    true
}

/// Returns `false`, without comparing, if the server finds an error.
fn messages_agree(text: &str) -> bool {
    let tree = parse(crate::YESOD_MESSAGES, text);
    let file = MessageFile::parse(text);
    if file.has_errors() {
        return false;
    }
    let mut names = vec![];
    let mut parameters = vec![];
    let mut interpolations = vec![];
    for message in &file.messages {
        names.push(message.name_range.clone());
        parameters.extend(message.parameters.iter().map(|parameter| parameter.range()));
        interpolations.extend(message.interpolations.iter().map(|it| it.range.clone()));
    }
    assert_eq!(ranges(&tree, &["message_name"]), names, "{text:?}");
    assert_eq!(ranges(&tree, &["parameter"]), parameters, "{text:?}");
    assert_eq!(ranges(&tree, &["interpolation"]), interpolations, "{text:?}");
    assert_eq!(ranges(&tree, &["comment"]), file.comments, "{text:?}");
    true
}

#[test]
fn the_recorded_routes_agree() {
    let cases = offside_cases::routes();
    let compared = cases.iter().filter(|case| routes_agree(case["source"].as_str().unwrap()));
    assert!(compared.count() >= 20);
}

#[test]
fn the_recorded_messages_agree() {
    let cases = offside_cases::messages();
    let files = cases.iter().flat_map(|case| case["files"].as_object().unwrap().values());
    assert!(files.filter(|text| messages_agree(text.as_str().unwrap())).count() >= 30);
}

#[test]
fn random_routes_agree() {
    assert!(count_passing(1000, random_text(ROUTE_LINES, 6), |text| routes_agree(&text)) > 400);
}

#[test]
fn random_messages_agree() {
    assert!(count_passing(1000, random_text(MESSAGE_LINES, 6), |text| messages_agree(&text)) > 400);
}
