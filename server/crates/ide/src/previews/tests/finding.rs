//! Which samples a query runs on.

use offside_base::settings::Settings;

use super::*;

const RULE: &str = "(deepXml' \"name\" n) = n";

fn world(name: &str, text: &str) -> World {
    let one = "<r><name>x</name></r>";
    let world = World::new(name, &text.replace("RULE", RULE));
    world.with("d/a.xml", one).with("d/b.xml", one).with("my file.xml", one)
}

#[test]
fn a_comment_is_for_the_rule_below_it_or_else_for_the_rest_of_the_file() {
    let text = "e RULE\n\n-- sample: c.xml\n\nf RULE\n-- sample: d/a.xml\n-- Says why.\ng :: XmlExp -> [XmlExp]\ng RULE\ng RULE\n\
        h RULE\n\n{- sample: d/b.xml -}\n\ni RULE\n";
    let contacts = "2 matches in c.xml";
    let a = "1 match in a.xml";
    let none = "no sample: name one in a comment `-- sample: FILE.xml`";
    assert_eq!(
        world("q.curry", text).lenses(),
        [none, contacts, a, a, contacts, "1 match in b.xml"]
    );
}

#[test]
fn a_comment_may_name_several_samples() {
    for (comment, lens) in [
        ("c.xml, d/a.xml", "3 matches in c.xml and a.xml"),
        ("c.xml\n-- sample: d/*.xml", "4 matches in 3 samples"),
        ("my file.xml", "1 match in my file.xml"),
        ("\"my file.xml\" c.xml", "3 matches in my file.xml and c.xml"),
        ("e/*.xml", "no file matches `e/*.xml`"),
    ] {
        assert_eq!(world("q.curry", &format!("-- sample: {comment}\nf RULE")).lenses(), [lens]);
    }
}

#[test]
fn the_choice_wins_over_comments_then_come_the_program_and_the_settings() {
    let lens = |text: &str, chosen: &[&str]| {
        let mut world = world("q.curry", text);
        world.fixture.settings = Settings::parse("samples = [\"d/b*\"]").0;
        world.chosen = chosen.iter().map(PathBuf::from).collect();
        world.lenses().remove(0)
    };
    let all = "-- sample: d/a.xml\nf RULE\nmain = readXmlFile \"c.xml\" >>= print . f";
    assert_eq!(lens(all, &["my file.xml"]), "1 match in my file.xml");
    assert_eq!(lens(all, &[]), "1 match in a.xml");
    assert_eq!(lens(&all.replace("sample", ""), &[]), "2 matches in c.xml");
    assert_eq!(
        lens(&all.replace("sample", "").replace("c.xml", "absent.xml"), &[]),
        "1 match in b.xml"
    );
}

#[test]
fn a_url_is_mapped_or_replaced_but_never_fetched() {
    let rule = "GOAL r FROM in{ resource{ \"https://example.org/x\" }, desc name{ var N } } END";
    let mut mapped = world("q.xcerpt", rule);
    assert!(mapped.diagnostics()[0].starts_with(
        "missing-resource [\"https://example.org/x\"] `https://example.org/x` is never fetched"
    ));
    mapped.fixture.settings =
        Settings::parse("[addresses]\n\"https://example.org/x\" = \"c.xml\"").0;
    assert_eq!(mapped.lenses(), ["2 matches in c.xml"]);
    assert_eq!(
        world("q.xcerpt", &format!("# sample: d/a.xml\n{rule}")).lenses(),
        ["1 match in a.xml"]
    );
}

#[test]
fn in_a_join_a_sample_replaces_the_resource_of_the_same_name() {
    let join = "% sample: d/a.xml\n?- xml2pro('c.xml', C), xml2pro('a.xml', A), C =*= contacts(_, entry(X), _), A =*= r(Y).";
    assert_eq!(world("q.clpflex", join).lenses(), ["2 matches in c.xml and a.xml"]);
}

#[test]
fn constants_and_templates_are_samples() {
    let constant = "book = ``xml\n  <r><name>a\n     <name>b''\n-- sample: book\nf RULE";
    assert_eq!(world("q.curry", constant).lenses(), ["2 matches in book"]);
    let template = world("q.lcurry", "sample: t.oxml\n> f RULE")
        .with("t.oxml", "<r>\n  <name>a\n        b &amp; c\n  <name>");
    assert_eq!(template.lenses(), ["2 matches in t.oxml"]);
    assert!(
        results_text(template.cx(), template.offset_of("f "))
            .unwrap()
            .contains("2     [\"a b & c\"]")
    );
}

#[test]
fn a_changed_sample_changes_the_report() {
    let world = world("q.curry", "-- sample: t.oxml\nf RULE").with("t.oxml", "<r><name>");
    assert_eq!(world.lenses(), ["1 match in t.oxml"]);
    assert_eq!(world.with("t.oxml", "<r>").lenses(), ["no match in t.oxml"]);
}

#[test]
fn errors_in_samples_are_reported_where_they_are_named() {
    let diagnostics = |sample| {
        world("q.curry", "-- sample: s.xml\n\nf RULE\ng RULE").with("s.xml", sample).diagnostics()
    };
    assert_eq!(
        diagnostics("<r>\n<a></r>"),
        [
            "ill-formed-sample [s.xml] s.xml:2:4: expected `</a>` for the start tag on line 2, found `</r>`"
        ]
    );
    assert_eq!(
        diagnostics("<name>&nbsp;</name>"),
        [
            "undeclared-entity [s.xml] s.xml:1:7: the entity `&nbsp;` is not declared, and is kept as written"
        ]
    );
    assert_eq!(
        world("q.curry", "-- sample: no.xml\nf RULE").diagnostics(),
        ["unreadable-sample [no.xml] no.xml does not exist"]
    );
    assert_eq!(world("q.curry", "f RULE\nmain = readXmlFile \"no.xml\"").diagnostics(), [""; 0]);
}

#[test]
fn xml_gets_diagnostics_only_as_a_sample() {
    let mut world = World::new("s.xml", "<r><a></r>");
    assert_eq!(world.diagnostics(), [""; 0]);
    world.users.push(Fixture::new("q.curry", "").document);
    assert_eq!(
        world.diagnostics(),
        ["ill-formed-sample [</r] expected `</a>` for the start tag on line 1, found `</r>`"]
    );
}
