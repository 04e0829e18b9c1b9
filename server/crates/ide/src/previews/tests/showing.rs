//! Hovers, navigation, hints and the panel.

use expect_test::expect;

use super::*;

const CURRY: &str = r#"-- sample: c.xml

phones (deepXml' "entry" (with [xml "name" [xtxt n], xml "phone" [xtxt p]]))
  | n /= "Voss" || p > "" = n ++ ": " ++ p
short (deepXml "name" [xtxt s]) | length s < 5 = s
"#;

fn hover(world: &World, at: &str) -> String {
    Previews.hover(world.cx(), world.offset_of(at)).map_or_else(String::new, |hover| hover.markdown)
}

/// Returns the lines of the sample that "go to definition" on the text `at` leads to.
fn definitions(world: &World, at: &str) -> Vec<usize> {
    let line = |target| match target {
        Target::Elsewhere(location) => location.start.line + 1,
        Target::Here(_) => 0,
    };
    Previews.definitions(world.cx(), world.offset_of(at)).into_iter().map(line).collect()
}

#[test]
fn hovers_show_the_rule_a_part_or_a_variable() {
    let world = World::new("q.curry", CURRY);
    expect![[r#"
        `phones`: 2 matches in c.xml

        | line | n | p | result |
        | --- | --- | --- | --- |
        | `2` | `"Voss"` | `"555-0199"` | `"Voss: 555-0199"` |
        | `7` | `"Adler"` | `"555-0102"` | `"Adler: 555-0102"` |"#]]
    .assert_eq(&hover(&world, "phones"));
    expect![[r#"
        `xml "phone" [xtxt p]` matches 2 values

        | line | value |
        | --- | --- |
        | `4` | `<phone>555-0199</phone>` |
        | `9` | `<phone>555-0102</phone>` |"#]]
    .assert_eq(&hover(&world, "\"phone\""));
    expect![[r#"
        `n` matches 2 values

        | line | value |
        | --- | --- |
        | `3` | `"Voss"` |
        | `8` | `"Adler"` |"#]]
    .assert_eq(&hover(&world, "n ++"));
    expect![[r#"
        `short`: 1 match in c.xml

        | line | s | result |
        | --- | --- | --- |
        | `3` | `"Voss"` | `"Voss"` |

        First match:

        ```xml
        <name>Voss</name>
        ```"#]]
    .assert_eq(&hover(&world, "deepXml \"name"));
    assert_eq!(hover(&world, "length"), "");
}

#[test]
fn without_a_sample_a_hover_says_how_to_name_one() {
    let world = World::new("q.curry", &CURRY.replace("\n\n", "\n"));
    let advice = "`short`: no sample: a `sample:` comment directly above a rule applies only to that rule; add an empty line below the comment";
    assert_eq!(hover(&world, "xtxt s"), advice);
}

#[test]
fn definitions_are_the_nodes_of_the_matches_that_pass_the_guard() {
    let world = World::new("q.curry", CURRY);
    assert_eq!(definitions(&world, "phones"), [2, 7]);
    assert_eq!(definitions(&world, "p]]"), [4, 9]);
    assert_eq!(definitions(&world, "xtxt s"), [3]);
    assert_eq!(definitions(&world, "length"), [0; 0]);
}

#[test]
fn all_three_languages_show_the_same() {
    for (extension, pattern, variable) in [
        ("curry", r#"xml "contacts" (with [xml' "entry" (with [xml "phone" [xtxt tel]])])"#, "tel"),
        ("xcerpt", "contacts{{ entry{{ phone{ var Tel } }} }}", "Tel"),
        ("clpflex", "contacts(_, entry(_, phone(Tel), _), _)", "Tel"),
    ] {
        let world = World::of_pattern(extension, pattern);
        assert_eq!(world.lenses(), ["2 matches in c.xml"]);
        assert_eq!(definitions(&world, "entry"), [2, 7], "{extension}");
        assert_eq!(definitions(&world, variable), [4, 9], "{extension}");
        assert!(
            hover(&world, "phone").contains("| `9` | `<phone>555-0102</phone>` |"),
            "{extension}"
        );
        assert!(
            hover(&world, variable).contains("| `9` | `\"555-0102\"` |"),
            "{}",
            hover(&world, variable)
        );
        let hints = Previews.inlay_hints(world.cx(), 0..usize::MAX);
        let hint =
            InlayHint { offset: world.offset_of(variable) + 3, label: "= \"555-0199\"".into() };
        assert!(hints.contains(&hint), "{hints:?}");
    }
}

#[test]
fn sample_text_stays_text() {
    let sample = "<r><name>[a](b) `c` | &lt;img&gt; &#27;[31m&#10;# d</name><![CDATA[x]]></r>";
    let world = World::of_pattern("curry", "deepXml \"name\" [xtxt n]").with("c.xml", sample);
    expect![[r#"
        `f`: 1 match in c.xml

        | line | n | result |
        | --- | --- | --- |
        | `1` | "\[a\](b) \`c\` \| \<img\> \\u{1b}\[31m\\n\# d" | `1` |

        Note: c.xml:1: CDATA is dropped, as Curry's XML reader drops it"#]]
    .assert_eq(&hover(&world, "f ("));
    expect![[r#"
        f (line 2): 1 match in c.xml
          line  n                                     result
          1     "[a](b) `c` | <img> \u{1b}[31m\n# d"  1
          note: c.xml:1: CDATA is dropped, as Curry's XML reader drops it
    "#]]
    .assert_eq(&results_text(world.cx(), world.offset_of("f (")).unwrap());
}

#[test]
fn the_panel_shows_a_large_sample_around_its_marks() {
    let sample = format!(
        "<r>\n{}<a>{}<name>x</name></a>\r\n<b/>\n<c/>\n<d/></r>",
        "<z/>\n".repeat(500),
        "y".repeat(300)
    );
    let world = World::of_pattern("curry", "deepXml \"name\" [text]").with("c.xml", &sample);
    let preview = crate::preview(world.cx(), world.offset_of("f (")).unwrap();
    let lines = preview["excerpts"][0]["lines"].as_array().unwrap();
    assert_eq!(
        lines.iter().map(|it| it["line"].as_u64().unwrap()).collect::<Vec<_>>(),
        [500, 501, 502, 503, 504]
    );
    let pieces = lines[2]["pieces"].as_array().unwrap();
    let marks: Vec<_> =
        pieces.iter().filter_map(|it| Some((it["text"].as_str()?, it["mark"].as_str()?))).collect();
    assert_eq!(marks, [("name", "match"), ("x", "binding")]);
    assert!(pieces[0]["text"].as_str().unwrap().contains('…'));
    assert_eq!(preview["query"]["matches"][0]["column"], 305);
    assert_eq!(Previews.preview(world.cx(), 0), None);
}

#[test]
fn a_truncated_search_names_its_setting() {
    let mut world = World::of_pattern("curry", "deepXml' _ (anyorder [_, _, _])");
    world.fixture.settings.limits.preview_matches = 5;
    assert_eq!(world.lenses(), ["at least 5 matches in c.xml"]);
    assert!(
        hover(&world, "f (").ends_with("Note: stopped after 5 matches (`limits.preview-matches`)")
    );
    world.fixture.settings.limits.preview_matches = 6;
    assert_eq!(world.lenses(), ["6 matches in c.xml"]);
}
