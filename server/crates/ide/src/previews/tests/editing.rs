//! Completion, choosing a sample, and writing a pattern for a node.

use expect_test::expect;
use offside_query::Value;
use offside_text::edit::TextEdit;

use super::*;

/// Returns the completions at `|`, as the text that each inserts.
fn completions(name: &str, text: &str) -> Vec<String> {
    let world = World::new(name, &text.replace('|', ""));
    Previews
        .completions(world.cx(), text.find('|').unwrap())
        .into_iter()
        .map(|it| it.insert)
        .collect()
}

#[test]
fn curry_completes_the_names_at_that_position() {
    let complete =
        |rule: &str| completions("q.curry", &format!("-- sample: c.xml\n{rule}\ng = 1\n"));
    assert_eq!(complete(r#"f (xml "|" _) = 1"#), ["contacts"]);
    assert_eq!(
        complete(r#"f (deepXml "e|n" _) = 1"#),
        ["contacts", "entry", "name", "phone", "email"]
    );
    assert_eq!(
        complete(r#"f (deepXml "entry" (with [xml "p|"])) = 1"#),
        ["name", "phone", "email"]
    );
    assert_eq!(
        complete(r#"f (deepXml "entry" (withOthers [xml "name" _, xml "|"#),
        ["name", "phone", "email"]
    );
    assert_eq!(complete(r#"f (xml "contacts" (with [|]))"#), ["xml' \"entry\" _"]);
    assert_eq!(complete(r#"f (deepXElem "entry" (with [("|", _)]) _) = 1"#), ["id", "kind"]);
    assert_eq!(complete(r#"f (deepXElem "entry" (with [("k|"#), ["id", "kind"]);
    for silent in [
        r#"f (deepXml "name" [xtxt "|"]) = 1"#,
        r#"f (xml "contacts" _) = xml "|" []"#,
        r#"f (xml "contacts" c|s) = 1"#,
    ] {
        assert_eq!(complete(silent), [""; 0], "{silent}");
    }
}

#[test]
fn the_other_languages_complete_too() {
    let xcerpt = |term: &str| {
        completions("q.xcerpt", &format!("GOAL r FROM in{{ resource{{ \"file:c.xml\" }}, {term}"))
    };
    assert_eq!(xcerpt("desc entry{{ p| }} } END"), ["name", "phone", "email"]);
    assert_eq!(xcerpt("desc entry{{ name{{}}, | }} } END"), ["name", "phone", "email"]);
    assert_eq!(xcerpt("contacts{{ |"), ["entry"]);
    assert_eq!(xcerpt("desc entry{{ attributes{{ | }} }} } END"), ["id", "kind"]);
    let clpflex =
        |term: &str| completions("q.clpflex", &format!("?- xml2pro('c.xml', D), D =*= {term}"));
    assert_eq!(clpflex("contacts(_, e|(X), _)."), ["entry"]);
    assert_eq!(clpflex("contacts(_, entry(_, |"), ["name", "phone", "email"]);
}

#[test]
fn choosing_a_sample_writes_the_comment() {
    for (name, before, after) in [
        (
            "q.curry",
            "f :: XmlExp -> Int\r\nf (xml _ _) = 1",
            "-- sample: c.xml\r\nf :: XmlExp -> Int\r\nf (xml _ _) = 1",
        ),
        ("q.curry", "-- sample: old.xml\nf (xml _ _) = 1", "-- sample: c.xml\nf (xml _ _) = 1"),
        ("q.lcurry", "> f (xml _ _) = 1", "> -- sample: c.xml\n> f (xml _ _) = 1"),
    ] {
        let world = World::new(name, before);
        let at = world.offset_of("f (");
        let actions = Previews.actions(world.cx(), at..at);
        assert_eq!(actions[0].title, "Use c.xml as the sample");
        assert_eq!(world.fixture.after(&actions[0].edits), after);
        assert_eq!(World::new(name, after).lenses(), ["1 match in c.xml"]);
    }
}

/// Returns the file name and the text of each program that the actions at `at` produce.
fn written(sample: &str, at: usize) -> Vec<(String, String)> {
    let mut world = World::new("c.xml", sample).with("c.xml", sample);
    assert_eq!(Previews.actions(world.cx(), at..at), []);
    world.users.push(Fixture::new("q.curry", "getPhone = 1").document);
    let program = |action: Action| match action.new_file {
        Some((path, text)) => (path.display().to_string(), text),
        None => (
            "q.curry".into(),
            TextEdit::apply_all("getPhone = 1", &[TextEdit::insert(12, &action.other_edits[0].1)]),
        ),
    };
    Previews.actions(world.cx(), at..at).into_iter().map(program).collect()
}

#[test]
fn a_pattern_is_written_in_each_language() {
    let programs = written(CONTACTS, CONTACTS.find("0102").unwrap());
    expect![[r#"
        q.curry:
        getPhone = 1

        -- sample: c.xml
        getPhone2
          (xml' "contacts"
            (with [XElem "entry" (with [("id", "2")])
                     (with [xml' "phone" [xtxt phone]])]))
          = phone

        query.xcerpt:
        GOAL
          results[ all var Phone ]
        FROM
          in{
            resource{ "file:c.xml" },
            contacts{{ entry{{ attributes{{ id{ "2" } }}, phone{{ var Phone }} }} }}
          }
        END

        query.clpflex:
        ?- xml2pro('c.xml', Doc),
           Doc =*= contacts(_, entry(_, name('Adler'), _, phone(Phone), _), _).
    "#]]
    .assert_eq(
        &programs
            .iter()
            .map(|(name, text)| format!("{name}:\n{text}"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
}

#[test]
fn a_written_pattern_selects_its_node_whatever_the_names() {
    let sample = "<Data-set><x:all><In n='\"'>1</In><In n='\\'>it's</In></x:all><größe/>\
        <where><k>a\"</k><desc><Doc>1</Doc></desc></where><where><desc><Doc>2</Doc></desc><k>b'</k></where></Data-set>";
    let starts =
        sample.match_indices('<').map(|(at, _)| at).filter(|&at| !sample[at..].starts_with("</"));
    for at in starts {
        let programs = written(sample, at);
        assert_eq!(programs.len(), 3);
        for (name, text) in programs {
            let world = World::new(&name, &text).with("c.xml", sample);
            let session = Session::of(world.cx()).unwrap();
            assert!(session.errors().is_empty() && session.report(0).is_success(), "{text}");
            let node =
                world.sample("c.xml".as_ref(), &Options::default()).unwrap().sample.node_at(at);
            let element = session.program().present(node.into());
            let content: Vec<_> = element.children().collect();
            let selects = |value: &Value| {
                *value == element
                    || [value.clone()] == *content
                    || *value == Value::list(content.clone())
            };
            let report = session.report(0);
            assert!(
                report.outcome.matches.iter().flat_map(|it| &it.bindings).any(|it| selects(&it.1)),
                "{text}"
            );
        }
    }
}
