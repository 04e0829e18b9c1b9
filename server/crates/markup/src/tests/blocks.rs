//! Finding blocks in Curry modules, and replacing them with their translations.

use super::{faults, parse};
use crate::{FileKind, Reading, expand};

const PRAGMA: &str = "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\n";

fn block_count(text: &str) -> usize {
    parse(FileKind::Curry, text).blocks().len()
}

fn reading(text: &str) -> Reading {
    parse(FileKind::Curry, text).reading()
}

#[test]
fn the_pragma_chooses_the_reading() {
    assert_eq!(reading(&format!("-- Menu\n{PRAGMA}x = 1")), Reading::Standard);
    assert_eq!(reading("{-# OPTIONS_CYMAKE -F --pgmF=/opt/bin/offside-pp #-}"), Reading::Standard);
    assert_eq!(reading("{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}"), Reading::Currypp);
    assert_eq!(reading(&format!("-- {PRAGMA}")), Reading::Currypp);
    assert_eq!(reading(&format!("x = 1\n{PRAGMA}")), Reading::Currypp);
}

#[test]
fn literals_and_comments_open_nothing() {
    assert_eq!(
        block_count("a = \"``html x''\" -- ``html x''\nb = '\"' {- ``html x'' -}\nc = ``xml y''"),
        1
    );
    assert_eq!(block_count(&format!("{PRAGMA}a = f x'' 'b''\"' ``html x''")), 1);
    let nested = "{- a {- b -} ``html x'' -}";
    assert_eq!(block_count(nested), 1);
    assert_eq!(block_count(&format!("{PRAGMA}{nested}")), 0);
}

#[test]
fn only_a_module_with_a_block_has_errors() {
    assert!(faults(&parse(FileKind::Curry, "{- a --} x = \"")).is_empty());
    assert_eq!(
        faults(&parse(FileKind::Curry, "x = ``html a''\ny = \"")),
        ["UnterminatedString \""]
    );
}

#[test]
fn other_languages_need_currypp() {
    assert!(faults(&parse(FileKind::Curry, "x = ``regex a*''")).is_empty());
    assert_eq!(
        faults(&parse(FileKind::Curry, &format!("{PRAGMA}x = ``regex a*''"))),
        ["NeedsCurrypp ``regex"]
    );
    assert_eq!(faults(&parse(FileKind::Curry, "x = ``htm a''")), ["UnknownLanguageTag ``htm"]);
}

#[test]
fn an_unclosed_block_ends_where_its_lines_do() {
    let text = "x = ``html\n  <p>a\ny = ``html <p>b''";
    let source = parse(FileKind::Curry, text);
    assert_eq!(faults(&source), ["UnterminatedBlock ``html"]);
    assert_eq!(
        source.blocks().iter().map(|block| &text[block.body.clone()]).collect::<Vec<_>>(),
        ["<p>a", "<p>b"]
    );
}

#[test]
fn currypp_moves_the_edge_after_a_character_literal() {
    let text = "f 'a' = ``html <p>a\n               <p>b''";
    assert_eq!(faults(&parse(FileKind::Curry, text)), ["LineLeftOfBlock { edge: 16 } <p>b"]);
    assert!(faults(&parse(FileKind::Curry, &format!("{PRAGMA}{text}"))).is_empty());
}

#[test]
fn a_carriage_return_is_reported_once() {
    let source = parse(FileKind::Curry, "x = ``xml\r\n  <a>\r\n  b''\r\ny = ``xml\r\n  c\r\n  d''");
    assert_eq!(faults(&source), ["CarriageReturn \r\n"]);
}

#[test]
fn code_after_a_block_keeps_its_line_and_column() {
    let source = parse(
        FileKind::Curry,
        "x = ``xml\r\n  <a>{f\r\n  <b>one'' ++ y\r\nz = ``xml é1'' ++ y\r\n",
    );
    let first = "x = [XElem \"a\" [] [XText ((f ))],XElem \"b\" [] [XText (\"one\")]]";
    assert_eq!(
        expand(&source),
        format!("{first}\r\n\r\n           ++ y\r\nz = [XText (\"\\233\\&1\")] ++ y\r\n")
    );
}

#[test]
fn prose_in_a_literate_module_is_not_code() {
    let text = "Prosé with ``html quotes.\n\n> x = ``xml\n>   <a>\n\nMore <prose>.\n\n>     <b>''\n> y = 1\n";
    let source = parse(FileKind::LiterateCurry, text);
    assert!(faults(&source).is_empty());
    let code = "> x = [XElem \"a\" [] [XElem \"b\" [] []]]\n>\n>\n>\n>\n>\n> y = 1\n";
    assert_eq!(expand(&source), format!("Prosé with ``html quotes.\n\n{code}"));
}
