use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::RouteErrorKind::*;
use super::*;

fn parse(text: &str) -> RouteTable {
    RouteTable::parse(text, 0..text.len())
}

fn recorded_route(table: &RouteTable, index: usize) -> Value {
    let route = &table.routes[index];
    let words: Vec<&str> = route.dispatch.iter().map(|word| word.text.as_str()).collect();
    let piece = |piece: &Piece| match piece.kind {
        PieceKind::Literal => piece.text.to_string(),
        PieceKind::Single => format!("#{}", piece.text),
        PieceKind::Multi => format!("*{}", piece.text),
    };
    let (methods, subsite, attributes) = match &route.kind {
        RouteKind::Handlers { methods } => (
            Some(Vec::from_iter(methods.iter().map(SmolStr::as_str))),
            None,
            table.attributes(index),
        ),
        RouteKind::Subsite { .. } => (None, Some(words), table.attributes(index)),
        RouteKind::Parent => (None, None, vec![]),
    };
    json!({
        "name": route.name.as_str(),
        "arguments": Vec::from_iter(route.arguments.iter().map(SmolStr::as_str)),
        "parent": route.parent.map(|parent| table.routes[parent].name.as_str()),
        "pieces": Vec::from_iter(route.pieces.iter().map(piece)),
        "methods": methods,
        "subsite": subsite,
        "attributes": attributes,
    })
}

fn names(table: &RouteTable, mut conflicts: Vec<Conflict>) -> Vec<[String; 2]> {
    let name = |index| {
        let mut names: Vec<&str> = table.ancestors(index).map(|route| &*route.name).collect();
        names.reverse();
        names.join("/")
    };
    conflicts.sort();
    conflicts.iter().map(|conflict| [name(conflict.earlier), name(conflict.later)]).collect()
}

#[test]
fn recorded_cases_agree() {
    for case in offside_cases::routes() {
        let name = &case["name"];
        let table = parse(case["source"].as_str().unwrap());
        let overlaps = names(&table, table.overlaps());
        if case["outcome"] == "ok" {
            assert!(!table.has_errors() && overlaps.is_empty(), "{name}");
            let routes = (0..table.routes.len()).map(|index| recorded_route(&table, index));
            assert_eq!(Value::from_iter(routes), case["routes"], "{name}");
        } else if case["stage"] != "overlap" {
            assert!(table.has_errors(), "{name}");
        } else if table.has_errors() {
            // Yesod reads `# note` as a route that overlaps others. The cause is reported instead.
            assert_eq!(table.errors[0].kind, ForeignComment, "{name}");
        } else {
            assert_eq!(json!(overlaps), case["overlaps"], "{name}");
        }
    }
}

#[test]
fn an_error_covers_its_cause() {
    for (text, kind, covered) in [
        (" \t", BlankLine, " \t"),
        ("# all jars", ForeignComment, "# all jars"),
        ("/* jars */", ForeignComment, "/* jars */"),
        ("/jar/#{Maybe Int JarR GET", UnclosedBrace, "{"),
        ("--{ old", UnclosedBrace, "{"),
        ("/jar/#{Maybe {Int}} JarR", NestedBrace, "{"),
        ("/jar/#{Int}.json JarR", TextAfterBrace, ".json"),
        ("/jar  ", MissingName, "/jar"),
        ("/jar jarR GET", InvalidName, "jarR"),
        ("/a A\n/b A", DuplicateName { first: 0 }, "A"),
        ("/jar/#(Maybe-Int JarR", InvalidType, "#(Maybe-Int"),
        ("/jar/# JarR", InvalidType, "#"),
        ("/jar/#id JarR", LowercaseType, "id"),
        ("/jar/#{Maybe int} JarR", LowercaseType, "int"),
        ("/jar JarR: GET", MethodsOnParent, "GET"),
        ("/*Texts/edit EditR", MultiPieceNotLast, "*Texts"),
        ("/*Texts A:\n /b B", MultiPieceInParent, "*Texts"),
        ("/+Texts A Kiosk getKiosk", MultiPieceInSubsite, "+Texts"),
        ("/jar JarR GET post", InvalidMethod, "post"),
        ("/jar JarR GET \\\n", InvalidMethod, "\\"),
        ("/jar JarR \\\r\n  GET, POST", InvalidMethod, "GET,"),
        ("/shop ShopR Kiosk", MissingGetter, "Kiosk"),
        ("/shop ShopR Kiosk getKiosk GET", TextAfterSubsite, "GET"),
        ("/shop ShopR Kiosk getKiosk  ", TrailingBlanks, "  "),
        ("/a A:  \n /b B", TrailingBlanks, "  "),
        ("/a A: !staff\n /b B", MisplacedColon, ":"),
        ("/a A :\n /b B", MisplacedColon, ":"),
        ("/a A GET:\n /b B", MethodsOnParent, "GET"),
        ("/a A:\n-- note\n  /b B", EmptyParent, "A"),
    ] {
        let errors = parse(text).errors;
        let found: Vec<_> = errors.iter().map(|it| (it.kind, &text[it.range.clone()])).collect();
        assert_eq!(found, [(kind, covered)], "{text:?}");
    }
}

#[test]
fn unusual_lines_are_valid() {
    for text in [
        "jar JarR",
        "/a A -- {",
        "/a A GET !note:",
        "/a A !note:  ",
        "/a/#[Text]/#(Maybe-(Key-M.Jar))/#a A",
        "/a/#{Key shop}/#(Maybe-item) A {Kiosk shop} getKiosk",
        "/a A Options getOptions",
        "/a A API getApi",
        "/a A: -- note\n  /b B",
        "/a A GET\t",
    ] {
        assert_eq!(parse(text).errors, [], "{text:?}");
    }
}

#[test]
fn a_quote_has_paths_handlers_and_inherited_attributes() {
    let text = "x = [parseRoutes|\n  /jar/#Maybe-Int JarR !a=1 !b:\n    /lid LidR GET PUT !a=2\n    / AllR\n|]";
    let table = RouteTable::parse(text, 17..text.len() - 2);
    assert_eq!(table.routes[0].arguments, ["Maybe Int", "JarR"]);
    assert_eq!(table.path(1), "/jar/#Maybe-Int/lid");
    assert_eq!(&text[table.routes[1].name_range.clone()], "LidR");
    assert_eq!(table.routes[1].handlers(), ["getLidR", "putLidR"]);
    assert_eq!(table.routes[2].handlers(), ["handleAllR"]);
    assert_eq!(table.attributes(1), ["b", "a=2"]);
}

#[test]
fn a_route_is_unreachable_if_an_earlier_one_takes_all_its_urls() {
    let table = parse(
        "!/jar/#Text A\n/jar/new B\n!/pot/#Int C\n/pot/new D\n/staff E:\n  /rota F\n/staff/pay G",
    );
    assert_eq!(names(&table, table.unreachable()), [["A", "B"], ["E", "G"]]);
}

#[test]
fn many_routes_with_crossing_wildcards_are_compared_quickly() {
    let text: String =
        (0..20_000).map(|n| format!("/#Int/a{n}/x A{n}\n/b{n}/#Int/y B{n}\n")).collect();
    assert_eq!(parse(&text).overlaps(), []);
}

fn overlap_by_definition(a: &[Piece], b: &[Piece]) -> bool {
    match (a.first(), b.first()) {
        (None, None) => true,
        (Some(piece), _) | (_, Some(piece)) if piece.kind == PieceKind::Multi => true,
        (Some(x), Some(y)) => {
            (x.kind == PieceKind::Single || y.kind == PieceKind::Single || x.text == y.text)
                && overlap_by_definition(&a[1..], &b[1..])
        }
        _ => false,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_has_valid_ranges(text in "([/#*!:{}()\\\\ \t\r\né\u{feff}-]|JarR|GET| A:\n |--){0,40}") {
        let table = parse(&text);
        let mut ranges = table.comments.clone();
        ranges.extend(table.errors.iter().map(|error| error.range.clone()));
        for route in &table.routes {
            ranges.extend([route.range.clone(), route.name_range.clone()]);
            ranges.extend(route.pieces.iter().map(|piece| piece.range.clone()));
        }
        prop_assert!(ranges.into_iter().all(|range| text.get(range).is_some()));
        prop_assert!(table.unreachable().iter().all(|conflict| conflict.earlier < conflict.later));
    }

    #[test]
    fn overlaps_match_their_definition(text in "((/a|/b|/#Int){1,3}(/\\*Texts)? R\n){0,12}") {
        let table = parse(&text);
        let mut expected = vec![];
        for (later, b) in table.routes.iter().enumerate() {
            for (earlier, a) in table.routes[..later].iter().enumerate() {
                if overlap_by_definition(&a.pieces, &b.pieces) {
                    expected.push(Conflict { earlier, later });
                }
            }
        }
        prop_assert_eq!(table.overlaps(), expected);
    }
}
