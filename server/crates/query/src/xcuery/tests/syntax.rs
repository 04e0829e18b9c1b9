//! Tests of parsing a module and finding its queries.

use proptest::prelude::*;

use super::*;
use crate::testing::runner;

fn queries(source: &str) -> Vec<String> {
    let outline = parse(source, false, &Limits::default()).outline;
    assert_eq!(outline.errors, []);
    outline.queries.into_iter().map(|query| query.name).collect()
}

#[test]
fn other_code_neither_hides_a_query_nor_becomes_one() {
    let source = r#"{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}
module M (first,
last) where
import XML hiding (xml)
{- hidden (xml "a" _) = {- nested -} 1 -}
data P = P { name :: String } | Q Int deriving Show
first :: XmlExp -> Int
first (xml "a" _) = 1
rows = ``sql Select * From T Where a = '(';
later (xml "b" _) ''
broken x = case x of
unclosed (x, = "text
instance Show P where
  show (Q (deepXml "a" [xtxt s])) = s
main = do
  let x = '"'; y = P { name = "xml" }
  if x --> y then print (first (xml "a" []))
  else return ()
plain (x : xs) = xml "a" [x]
typing (xml "a" (with [
test = first doc -=- 1
alias = first
last (XText s) = s ++
"#;
    assert_eq!(queries(source), ["first", "show", "last"]);
}

#[test]
fn constants_that_use_queries_are_previewed() {
    let source =
        "doc = xml \"a\" []\nf (xml t _) = t\ng d = f d\nviaG = g doc\nall = set1 f other\nn = 1";
    assert_eq!(queries(source), ["f", "viaG", "all"]);
}

#[test]
fn a_literate_module_has_code_only_after_its_marks() {
    let source = "f (xml \"no\" _) = 0\n\n> g (xml \"r\" _) = n\n>   where n = 1\n";
    let module = parse(source, true, &Limits::default());
    assert_eq!(module.outline.queries.len(), 1);
    assert_eq!(shown(&module.run(0, &Samples::of("<r/>"), &Budget::new(Limits::default()))), "1");
}

#[test]
fn occurrences_leave_out_shadowed_variables_and_reach_into_blocks() {
    let source = "f (xml t cs) = (\\t -> t) t : ``xml <a>t {t}''";
    let outline = parse(source, false, &Limits::default()).outline;
    let starts: Vec<_> =
        outline.queries[0].variables.iter().map(|(_, range)| range.start).collect();
    assert_eq!(starts, [7, 9, 25, 41]);
}

#[test]
fn nesting_beyond_the_limit_is_rejected() {
    let limits = Limits { nesting: 30, ..Limits::default() };
    for deep in
        ["(".repeat(99), "[".repeat(99), "1 + ".repeat(99), "x : ".repeat(99), "\\x -> ".repeat(99)]
    {
        let outcome = run_within(&format!("f (xml _ _) = {deep}1"), "<r/>", limits);
        assert!(
            shown(&outcome).ends_with("nested more than 30 levels deep (`limits.nesting`)"),
            "{deep}"
        );
    }
}

#[test]
fn any_text_parses_and_runs() {
    let words = "f g x xs _ ( ) ( ) [ ] , = = | -> <- :: .. \\ @ ` ``xml <a> '' { } ; \" ' é \"a\" 1 - ++ : ? . $ \
        let in where case of if then else do free data class xml with anyorder set1 XElem Just {- -- M.";
    let words: Vec<&str> = words.split(' ').chain(["\n", "\n  ", "\n    "]).collect();
    let text =
        prop::collection::vec(prop::sample::select(words), 0..14).prop_map(|it| it.join(" "));
    let limits = Limits { nesting: 20, steps: 20_000, ..Limits::default() };
    let result = runner(3_000).run(&(text.clone(), text), |(pattern, body)| {
        let source =
            format!("q (xml _ xs) = {body}\np (xml _ ({pattern})) = 1\n{pattern} = {body}");
        let module = parse(&source, false, &limits);
        prop_assert_eq!(module.outline.queries[0].name.as_str(), "q");
        for (index, query) in module.outline.queries.iter().enumerate() {
            prop_assert!(source.get(query.range.clone()).is_some());
            module.run(index, &Samples::of("<r><a/></r>"), &Budget::new(limits));
        }
        Ok(())
    });
    result.unwrap();
}
