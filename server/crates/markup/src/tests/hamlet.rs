//! Hamlet's tree, its syntax errors, its pages and its scopes.

use expect_test::expect;
use serde_json::{Value, json};

use super::{faults, parse};
use crate::hamlet::{self, Overrun, Role, Variables};
use crate::{At, FileKind, Kind, Rendered, Source, template_files};

fn rendered(source: &Source, data: &Value) -> Result<Rendered, Overrun> {
    let block = &source.blocks()[0];
    hamlet::render(block.root(), block.dialect(), data, 1 << 20)
}

fn page(text: &str, data: Value) -> String {
    let rendered = rendered(&parse(FileKind::Hamlet, text), &data).unwrap();
    assert_eq!(rendered.unfilled, [], "{text}");
    rendered.text
}

/// Prints the tree of `text`, with each node's children in brackets.
fn shape(text: &str) -> String {
    node_shape(parse(FileKind::Hamlet, text).blocks()[0].root())
}

fn node_shape(at: At) -> String {
    let children: Vec<_> =
        at.child_nodes().filter(|at| *at.kind() != Kind::End).map(node_shape).collect();
    match children.as_slice() {
        [] => at.text().into(),
        _ => format!("{}[{}]", at.text(), children.join("|")),
    }
}

#[test]
fn every_recorded_page_agrees() {
    let cases = offside_cases::hamlet();
    assert_eq!(cases.len(), 201);
    for case in cases {
        let text = case["source"].as_str().unwrap();
        if case["accepted"] == true {
            assert_eq!(faults(&parse(FileKind::Hamlet, text)), [""; 0], "{text}");
        }
        if let Some(html) = case["html"].as_str() {
            assert_eq!(page(text, case["data"].clone()), html, "{text}");
        }
    }
}

#[test]
fn the_tree_has_the_structure_of_the_page() {
    assert_eq!(shape("<p>A <b>c</b>\n  d\n    e\nf"), "[<p>[A |<b>[c|</b>]|d|e]|f]");
    assert_eq!(shape("<p>\n  \\<a>\n  <i>b\n  \\</a>\n  c"), "[<p>[\\|<a>[<i>[b]|\\|</a>]|c]]");
    assert_eq!(shape("<li><a>b\n<li>c</li>"), "[<li>[<a>[b]]|<li>[c|</li>]]");
    assert_eq!(shape("<script>a <b> c</script>"), "[<script>[a <b> c|</script>]]");
    assert_eq!(shape("\\<!-- <b> --><i>"), "[\\<!-- <b> -->|<i>]");
    assert_eq!(shape("$if a\n  b\n$# c\n$else\n$# d\n  e"), "[$if a[b]|$# c|$else[$# d|e]]");
}

#[test]
fn syntax_errors_cover_their_cause() {
    let lines = [
        "<nav>\n  Hi\n</nav>",
        "$foralll loaf <- loaves",
        "#{show . length $ loaves}",
        "#{join [\"a\",\n  \"b\"]}",
        "<h2.title#top>",
        "<ul>\n\t<li>",
        "<a href=\"/x>Go\n<p>",
        "<a href=@{MenuR>Go",
        "<div .box\n  Some text\n  <p>",
        "<a href = \"x\">",
        "#{n+1} #{} #{a `b` c}",
        "#{\"a} b\n#{\"c\"}",
        "$maybe a\n  Hi",
        "$if\n  <p>",
        "$with a <- b\nText here",
        "$of (x:_)",
        "<i :a: b>",
        "<i :a==b:c>",
        "<i :class=\"a\">",
        "#{[1] ++ b} #{f (a}",
        "@{A #{b}}",
    ];
    let found = lines
        .map(|text| faults(&parse(FileKind::Hamlet, text)).join(" / ").escape_debug().to_string());
    expect![[r#"
        Hamlet(ClosingTag) </nav>
        Hamlet(UnknownCommand) $foralll
        Hamlet(SecondOperator) $
        Hamlet(LineBreakInExpression) \n  
        Hamlet(HashInShortcut) #
        Hamlet(TabInIndentation) \t
        Hamlet(UnclosedQuote) \"
        Hamlet(UnclosedInterpolation) @{MenuR
        Hamlet(UnclosedTag) <div .box
        Hamlet(StrayEquals)  = 
        Hamlet(UnspacedOperator) + / Hamlet(EmptyInterpolation) #{} / Hamlet(Backticks) `b`
        Hamlet(UnclosedString) \"
        Hamlet(MissingArrow) a
        Hamlet(MissingArgument) $if
        Hamlet(WithReadsOn) $with
        Hamlet(BadPattern) :
        Hamlet(DanglingCondition) :a: 
        Hamlet(UnspacedOperator) ==
        Hamlet(UnclosedCondition) :class
        Hamlet(AfterLeadingBracket)   / Hamlet(UnclosedBracket) (
        Hamlet(NestedInterpolation) #{b}"#]]
    .assert_eq(&found.join("\n"));
}

#[test]
fn a_combining_mark_is_not_part_of_a_name() {
    assert_eq!(faults(&parse(FileKind::Hamlet, "#{e\u{301}}")), ["Hamlet(BadExpression) \u{301}"]);
}

#[test]
fn syntax_from_shakespeare_2_1_is_accepted() {
    let data = json!({"user": {"home": {"town": "Ely"}}});
    assert_eq!(
        page("<p title=\"a\n  b\">#{user.home.town}", data),
        "<p title=\"a\n  b\">Ely</p>\n"
    );
}

#[test]
fn data_serves_as_records_constructors_and_functions() {
    let data = json!({
        "loaf": {"tag": "Loaf", "name": "Rye", "grams": 0.05}, "mood": "Calm", "xs": [1, 2],
        "result": {"Right": 3}, "LoafR key": "/loaf?a&b", "HomeR": "/",
    });
    let text = "$newline never\n#{name loaf} #{length xs + 1} @{LoafR key} @?{(HomeR, [(\"q\", \"a b\")])}\n\
        $with Loaf{..} <- loaf\n  \\ #{grams}\n$if (mood == Calm) && not (null xs)\n  !\n\
        $case result\n  $of Left e\n    #{e}\n  $of Right n\n    #{n}\n";
    assert_eq!(page(text, data), "Rye 3 /loaf?a&amp;b /?q=a%20b 5.0e-2!3");
}

#[test]
fn missing_values_leave_placeholders_and_are_named_once() {
    let text = "$if a\n  $forall x <- xs\n    <i :b:.c>#{x} #{d < e}\n$else\n  no\n";
    let rendered = rendered(&parse(FileKind::Hamlet, text), &Value::Null).unwrap();
    assert_eq!(rendered.text, "<i class=\"c\">#{x} #{d &lt; e}</i>\n");
    let missing: Vec<_> = rendered.unfilled.iter().map(|it| &text[it.range.clone()]).collect();
    assert_eq!(missing, ["a", "xs", "b", "d"]);
}

#[test]
fn pages_and_values_cannot_grow_without_bound() {
    for line in ["$forall _ <- [1, 2]", "$with a <- [a, a]"] {
        let text: String = (0..64).map(|depth| format!("{:depth$}{line}\n", "")).collect();
        let source = parse(FileKind::Hamlet, &format!("{text}{:64}x", ""));
        assert_eq!(rendered(&source, &json!({"a": 1})), Err(Overrun::Size));
    }
}

#[test]
fn nesting_past_the_limit_is_rejected() {
    for text in
        ["#{f ((((( a )))))}", "#{a $ a $ a $ a $ a $ a}", "$of [[[[[a]]]]]", "$of a@a@a@a@a@a"]
    {
        assert!(
            faults(&Source::parse(FileKind::Hamlet, text, 4))[0].starts_with("Hamlet(TooDeep)")
        );
        assert_eq!(faults(&Source::parse(FileKind::Hamlet, text, 5)), [""; 0]);
    }
}

#[test]
fn variables_refer_to_the_nearest_binder() {
    let text = "$forall x <- f x\n  $with y <- x, x <- y\n    #{x}\n  #{x} #{y} #{M.z}\n$maybe R{..} <- r\n  #{w}\n";
    let source = parse(FileKind::Hamlet, text);
    let variables = Variables::of(source.blocks()[0].root(), source.blocks()[0].dialect());
    let bound = variables.occurrences.iter().filter_map(|occurrence| match occurrence.role {
        Role::Bound(binder) => {
            Some((occurrence.range.start, variables.occurrences[binder].range.start))
        }
        _ => None,
    });
    assert_eq!(bound.collect::<Vec<_>>(), [(30, 8), (38, 25), (46, 33), (53, 8)]);
    let free: Vec<_> = variables.free().iter().map(|free| (free.name, free.is_function)).collect();
    assert_eq!(free, [("f", true), ("x", false), ("y", false), ("r", false), ("w", false)]);
}

#[test]
fn quotes_are_found_in_code_only() {
    let text = "-- [hamlet|a|]\n{- {- -} [hamlet|b|] -}\ns = \"[hamlet|c|] \\\"\" ++ ['\"'] --> [H.shamlet|d|]\n\
        j = [julius|\" [hamlet|e|] <> [whamlet|f|]\nf' = [e| [xhamlet|g|] |] ''T [hamlet |h|]\n";
    let source = parse(FileKind::Haskell, text);
    let found = source
        .blocks()
        .iter()
        .map(|block| (block.dialect().quoter.name(), &text[block.body.clone()]));
    assert_eq!(found.collect::<Vec<_>>(), [("shamlet", "d"), ("whamlet", "f"), ("xhamlet", "g")]);
}

#[test]
fn quoters_differ() {
    fn quote(quoter: &str) -> Source {
        parse(FileKind::Haskell, &format!("x = [{quoter}|<br title=@{{a}}_{{b}}>|]"))
    }
    assert_eq!(
        faults(&quote("shamlet")),
        ["Hamlet(ForbiddenUrl) @{a}", "Hamlet(ForbiddenMessage) _{b}"]
    );
    assert_eq!(faults(&quote("hamlet")), ["Hamlet(ForbiddenMessage) _{b}"]);
    assert_eq!(
        rendered(&quote("ixhamlet"), &json!({"a": 1, "b": 2})).unwrap().text,
        "<br title=\"12\"/>\n"
    );
    let open = parse(FileKind::Haskell, "x = [hamlet|\n  <p>\ny = 1\n");
    assert_eq!(faults(&open), ["UnterminatedQuasiQuote [hamlet|"]);
}

#[test]
fn template_files_are_found_in_code_only() {
    let text = "a = $(widgetFile \"a\") -- widgetFile \"b\"\nc = $(H.shamletFile $ \"c.hamlet\") (readFile \"d\")\n\
        e = $(widgetFileReload def \"e\")";
    let found: Vec<_> =
        template_files(text).iter().map(|file| (file.is_widget, file.name)).collect();
    assert_eq!(found, [(true, "a"), (false, "c.hamlet"), (true, "e")]);
}
