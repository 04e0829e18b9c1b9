//! The manual's programs, which reproduce the papers' examples with invented data.

use offside_test_support::{repository, sandbox};
use serde_json::{Value, json};

use crate::{bindings, examples_of, queries, results};

#[test]
fn the_examples_have_no_diagnostics() {
    for language in ["xcerpt", "clpflex"] {
        let run = examples_of(language).run(&["check", ".", "--format", "json"]);
        assert_eq!((run.status, run.json()), (0, json!([])));
    }
}

/// Runs the first program on a language's manual page, and returns its last query.
fn run_manual_page(language: &str) -> Value {
    let page = std::fs::read_to_string(repository(&format!("docs/{language}.md"))).unwrap();
    let (_, after_fence) = page.split_once(&format!("```{language}")).unwrap();
    let (program, _) = after_fence.split_once("```").unwrap();
    let sandbox = examples_of(language);
    let file = format!("page.{language}");
    sandbox.write(&file, program);
    queries(&sandbox, &file).pop().unwrap()
}

#[test]
fn the_program_on_each_manual_page_runs() {
    assert_eq!(
        results(&run_manual_page("xcerpt")),
        ["cheap(title(Winter Bees), title(Knots and Their Uses))"]
    );
    assert_eq!(bindings(&run_manual_page("clpflex")), ["Address=tomas@example.org"]);
}

#[test]
fn prices_are_compared_with_and_without_the_condition() {
    let sandbox = examples_of("xcerpt");
    let knots = "book(title(Knots and Their Uses), harbour(38.00), corner(33.25))";
    assert_eq!(results(&queries(&sandbox, "prices.xcerpt")[0]), [format!("books({knots})")]);

    let text = sandbox.read("prices.xcerpt");
    sandbox.write("all.xcerpt", format!("{}END", text.split("WHERE").next().unwrap()));
    let tides = "book(title(Tide Tables for Poets), harbour(52.50), corner(49.00))";
    let moss = "book(title(A Field Guide to Moss), harbour(61.00), corner(61.00))";
    assert_eq!(
        results(&queries(&sandbox, "all.xcerpt")[0]),
        [format!("books({tides}, {moss}, {knots})")]
    );
}

#[test]
fn books_are_grouped_by_author() {
    let found = queries(&examples_of("xcerpt"), "authors.xcerpt");
    let authors = "authors(\
        author(@name=Ines Marlow, title(A Field Guide to Moss), title(Tide Tables for Poets)), \
        author(@name=Pia Lund, title(Knots and Their Uses)), \
        author(@name=Tomas Reed, title(A Field Guide to Moss)))";
    assert_eq!(results(&found[0]), [authors]);
    assert_eq!(results(&found[1]), ["anonymous(title(Winter Bees))"]);
    assert_eq!(found[1]["matches"][0]["line"], 18);
}

#[test]
fn a_transitive_closure_ends() {
    let found = queries(&examples_of("xcerpt"), "ferries.xcerpt");
    assert!(found.iter().all(|query| query["complete"] == true));
    assert_eq!(results(&found[0]).len(), 9);
    assert_eq!(results(&found[1]), ["reachable(stop(Far Light), stop(Gull Rock))"]);
}

#[test]
fn sequence_variables_unify() {
    let found = queries(&examples_of("clpflex"), "sequences.clpflex");
    assert_eq!(bindings(&found[0]), ["X=a Y=[b, b]", "X=[a, b] Y=b", "X=[a, b, b] Y=[]"]);
    assert_eq!(bindings(&found[1]), ["X=d Y=b", "X=[_1, d] Y=[b, _1]"]);
    assert_eq!(bindings(&found[2]).len(), 4);
    assert_eq!(bindings(&found[3])[..4], ["X=[]", "X=a", "X=[a, a]", "X=[a, a, a]"]);
    assert_eq!(bindings(&found[3]).len(), 100);
    let complete: Vec<_> = found.iter().map(|query| query["complete"].as_bool().unwrap()).collect();
    assert_eq!(complete, [true, true, true, false]);
}

#[test]
fn the_address_book_is_written_only_on_request() {
    let sandbox = examples_of("clpflex");
    let public = "contacts(\
        person(name(Ines Marlow), town(Gull Rock), email(ines@example.org)), \
        person(name(Tomas Reed), town(Old Mill), email(tomas@example.org)))";
    assert_eq!(results(&queries(&sandbox, "contacts.clpflex")[1]), [public]);
    assert!(!sandbox.path("public.xml").exists());

    assert_eq!(sandbox.run(&["match", "contacts.clpflex", "--write"]).status, 0);
    sandbox.write("read.clpflex", "?- xml2pro('public.xml', Book).");
    assert_eq!(bindings(&queries(&sandbox, "read.clpflex")[0]), [format!("Book={public}")]);
}

#[test]
fn the_book_stores_answer_in_every_direction() {
    let found = queries(&examples_of("clpflex"), "shops.clpflex");
    let counts: Vec<_> =
        found.iter().map(|it| (it["name"].as_str().unwrap(), bindings(it).len())).collect();
    assert_eq!(counts[..3], [("cheaper/3", 3), ("cheaper/3", 3), ("wrote/2", 3)]);
    assert_eq!(bindings(&found[3]), ["Book=[A Field Guide to Moss, Ines Marlow]"]);
    assert_eq!(bindings(&found[4]), ["Title=Tide Tables for Poets", "Title=A Field Guide to Moss"]);
    assert_eq!(bindings(&found[5]), ["Author=Pia Lund"]);
    assert_eq!(bindings(&found[6]).len(), 3);
}

#[test]
fn one_query_binds_the_same_in_all_three_languages() {
    let sandbox = examples_of("clpflex");
    sandbox.write(
        "q.curry",
        "-- sample: contacts.xml\n\
         mail (xml \"contacts\" (with [xml \"person\" (with [xml \"name\" [xtxt n], xml \"email\" [xtxt e]])])) = (n, e)\n",
    );
    sandbox.write(
        "q.xcerpt",
        "# sample: contacts.xml\nGOAL mail[ var n, var e ] FROM contacts{{ person[[ name{ var n }, email{ var e } ]] }} END",
    );
    sandbox.write(
        "q.clpflex",
        "?- xml2pro('contacts.xml', D), D =*= contacts(_, person(name(N), _, email(E)), _).",
    );
    for file in ["q.curry", "q.xcerpt", "q.clpflex"] {
        let query = &queries(&sandbox, file)[0];
        let found = bindings(query).join("; ").replace("E=", "e=").replace("N=", "n=");
        assert_eq!(
            found, "e=ines@example.org n=Ines Marlow; e=tomas@example.org n=Tomas Reed",
            "{file}"
        );
        assert_eq!([&query["matches"][0]["line"], &query["matches"][1]["line"]], [2, 8], "{file}");
    }
}

#[test]
fn a_url_is_mapped_and_never_fetched() {
    let program = r#"GOAL var X FROM in{ resource{ "https://example.org/a" }, a{ var X } } END"#;
    let sandbox = sandbox!("q.xcerpt" => program, "a.xml" => "<a>1</a>");
    let run = sandbox.run(&["check", "q.xcerpt", "--format", "json"]);
    assert_eq!(run.json()[0]["code"], "missing-resource");
    assert!(run.json()[0]["message"].as_str().unwrap().contains("never fetched"));

    sandbox.write("offside.toml", "[addresses]\n\"https://example.org/a\" = \"a.xml\"\n");
    assert_eq!(results(&queries(&sandbox, "q.xcerpt")[0]), ["1"]);
}

#[test]
fn programs_are_read_in_any_encoding_and_line_ending() {
    for (file, text) in [
        ("q.xcerpt", "# größe\nCONSTRUCT a{ \"ü\" } END\nGOAL var X\nFROM a{ var X } END # end"),
        ("q.clpflex", "% größe\na(ü).\n?-\n a(X). % end"),
    ] {
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let variants =
            [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")];
        for bytes in variants.map(String::into_bytes).into_iter().chain([utf16]) {
            let query = &queries(&sandbox!(file => bytes), file)[0];
            assert_eq!(
                (bindings(query), query["line"].as_u64()),
                (vec!["X=ü".to_owned()], Some(3))
            );
        }
    }
}
