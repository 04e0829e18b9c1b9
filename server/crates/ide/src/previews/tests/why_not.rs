//! Why a pattern has no match, and the fix for it.

use expect_test::{Expect, expect};

use super::*;
use crate::data::ActionKind;

/// Shows each pattern's hint, and the line that its quick fix produces.
fn check(extension: &str, patterns: &[&str], expected: Expect) {
    let mut shown = String::new();
    for pattern in patterns {
        let world = World::of_pattern(extension, pattern);
        shown += &format!(
            "{pattern}\n  {}\n",
            world.diagnostics().join("\n  ").replace("no match in c.xml: ", "")
        );
        let at = world.offset_of(pattern);
        let mut actions = Previews.actions(world.cx(), at..at).into_iter();
        if let Some(fix) = actions.find(|it| matches!(it.kind, ActionKind::QuickFix { .. })) {
            let fixed = world.fixture.after(&fix.edits);
            assert_eq!(World::new(&format!("q.{extension}"), &fixed).diagnostics(), [""; 0]);
            shown += &format!("  {}: {}\n", fix.title, fixed.lines().last().unwrap());
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn xcuery() {
    let patterns = [
        r#"deepXml "entry" _"#,
        r#"deepXml' "entry" [xml "name" _]"#,
        r#"deepXml' "entry" (with [xml "phone" _, xml "name" _])"#,
        r#"xml "name" _"#,
        r#"xml "contacts" (with [xml "email" _])"#,
        r#"deepXml' "entry" (with [xml "name" _, xml "phnoe" _])"#,
        r#"deepXml "address" _"#,
        r#"deepXml "name" [xtxt "Adlre"]"#,
        r#"deepXml "name" [xtxt "Meyer"]"#,
        r#"deepXElem "entry" [("kind", k)] _"#,
        r#"deepXElem "entry" (with [("knd", k)]) _"#,
        r#"deepXml' "entry" (with [xml "name" _, xml "name" _])"#,
        r#"deepXml' "entry" (with [xml "name" x, xml "phone" x])"#,
        r#"deepXml' "entry" (with [xtxt _])"#,
        r#"xml "entry" [xml "email" _, xml "name" _]"#,
        r#"deepXml "entry" (with [xml "fax" _])"#,
    ];
    check(
        "curry",
        &patterns,
        expect![[r#"
        deepXml "entry" _
          no-match [deepXml "entry" _] <entry> at c.xml:2 has attributes (id, kind); use `deepXml'`
          Use `deepXml'`: f (deepXml' "entry" _) = 1
        deepXml' "entry" [xml "name" _]
          no-match [[xml "name" _]] <entry> at c.xml:2 has more children (name, phone, email); use `with`
          Use `with`: f (deepXml' "entry" (with [xml "name" _])) = 1
        deepXml' "entry" (with [xml "phone" _, xml "name" _])
          no-match [with [xml "phone" _, xml "name" _]] <entry> at c.xml:2 has its children in a different order (name, phone, email); use `anyorder`
          Use `anyorder`: f (deepXml' "entry" (with (anyorder [xml "phone" _, xml "name" _]))) = 1
        xml "name" _
          no-match [xml "name" _] <name> at c.xml:3 is nested deeper; use `deepXml`
          Use `deepXml`: f (deepXml "name" _) = 1
        xml "contacts" (with [xml "email" _])
          no-match [xml "email" _] <email> at c.xml:5 is nested deeper; use `deepXml`
          Use `deepXml`: f (xml "contacts" (with [deepXml "email" _])) = 1
        deepXml' "entry" (with [xml "name" _, xml "phnoe" _])
          no-match ["phnoe"] there is no element `phnoe`; did you mean `phone` at c.xml:4?
          Change to `"phone"`: f (deepXml' "entry" (with [xml "name" _, xml "phone" _])) = 1
        deepXml "address" _
          no-match ["address"] there is no element `address` in <contacts> at c.xml:1
        deepXml "name" [xtxt "Adlre"]
          no-match ["Adlre"] `"Adlre"` does not match "Adler" at c.xml:8; change to `"Adler"`
          Change to `"Adler"`: f (deepXml "name" [xtxt "Adler"]) = 1
        deepXml "name" [xtxt "Meyer"]
          no-match ["Meyer"] `"Meyer"` does not match "Voss" at c.xml:3
        deepXElem "entry" [("kind", k)] _
          no-match [[("kind", k)]] <entry> at c.xml:2 has more attributes (id, kind); use `with`
          Use `with`: f (deepXElem "entry" (with [("kind", k)]) _) = 1
        deepXElem "entry" (with [("knd", k)]) _
          no-match ["knd"] <entry> at c.xml:2 has no attribute `knd`; did you mean `kind`?
          Change to `"kind"`: f (deepXElem "entry" (with [("kind", k)]) _) = 1
        deepXml' "entry" (with [xml "name" _, xml "name" _])
          no-match [xml "name" _] <entry> at c.xml:2 has nothing left to match `xml "name" _`
        deepXml' "entry" (with [xml "name" x, xml "phone" x])
          no-match [x] `x` matches different values in <entry> at c.xml:2
        deepXml' "entry" (with [xtxt _])
          no-match [xtxt _] `xtxt _` cannot match <name> at c.xml:3
        xml "entry" [xml "email" _, xml "name" _]
          no-match [xml "entry" [xml "email" _, xml "name" _]] <entry> at c.xml:2 is nested deeper; use `deepXml`
          Use `deepXml`, `deepXml'`, `anyorder`, `with`: f (deepXml' "entry" (with (anyorder [xml "email" _, xml "name" _]))) = 1
        deepXml "entry" (with [xml "fax" _])
          no-match [deepXml "entry" (with [xml "fax" _])] <entry> at c.xml:2 has attributes (id, kind); use `deepXml'`
    "#]],
    );
}

#[test]
fn xcerpt() {
    let patterns = [
        "contacts{{ entry{ name{{}} } }}",
        "desc entry[[ phone{{}}, name{{}} ]]",
        "entry{{ nmae{ var N } }}",
        "desc entry{{ without phone{{}} }}",
        "desc name{ /^Z/ }",
    ];
    check(
        "xcerpt",
        &patterns,
        expect![[r#"
        contacts{{ entry{ name{{}} } }}
          no-match [{ name{{}} }] <entry> at c.xml:2 has more children (name, phone, email); use `{{ }}` to allow other children
          Use `{{ }}` to allow other children: GOAL r FROM in{ resource{ "file:c.xml" }, contacts{{ entry{{ name{{}} }} }} } END
        desc entry[[ phone{{}}, name{{}} ]]
          no-match [[[ phone{{}}, name{{}} ]]] <entry> at c.xml:2 has its children in a different order (name, phone, email); use `{{ }}` to allow any order
          Use `{{ }}` to allow any order: GOAL r FROM in{ resource{ "file:c.xml" }, desc entry{{ phone{{}}, name{{}} }} } END
        entry{{ nmae{ var N } }}
          no-match [entry{{ nmae{ var N } }}] <entry> at c.xml:2 is nested deeper; use `desc`
          Use `desc`, change to `name`: GOAL r FROM in{ resource{ "file:c.xml" }, desc entry{{ name{ var N } }} } END
        desc entry{{ without phone{{}} }}
          no-match [without phone{{}}] <phone> at c.xml:4 is excluded by `without phone{{}}`
        desc name{ /^Z/ }
          no-match [/^Z/] `/^Z/` does not match "Voss" at c.xml:3
    "#]],
    );
}

#[test]
fn clpflex() {
    let patterns = [
        "contacts(_, entry(name(N)), _)",
        "contacts(_, entyr(X), _)",
        "contacts(_, entry(name('Meyer'), _), _)",
    ];
    check(
        "clpflex",
        &patterns,
        expect![[r#"
        contacts(_, entry(name(N)), _)
          no-match [(name(N))] <entry> at c.xml:2 has more children (name, phone, email); add `_` for the other children
          Add `_` for the other children: ?- xml2pro('c.xml', D), D =*= contacts(_, entry(name(N), _), _).
        contacts(_, entyr(X), _)
          no-match [entyr] there is no element `entyr`; did you mean `entry` at c.xml:2?
          Change to `entry`: ?- xml2pro('c.xml', D), D =*= contacts(_, entry(X), _).
        contacts(_, entry(name('Meyer'), _), _)
          no-match ['Meyer'] `'Meyer'` does not match "Voss" at c.xml:3
    "#]],
    );
}

#[test]
fn a_guard_that_fails_is_the_reason() {
    let world =
        World::new("q.curry", "-- sample: c.xml\nf (deepXml \"name\" [xtxt n]) | n < \"A\" = n");
    let message =
        "no match in c.xml: the pattern matches, but the guard fails for n = \"Voss\" at c.xml:3";
    assert_eq!(world.diagnostics(), [format!("no-match [n < \"A\"] {message}")]);
}

#[test]
fn a_repair_that_the_guard_would_reject_is_not_offered() {
    let world =
        World::new("q.curry", "-- sample: c.xml\nf (xml \"name\" [xtxt n]) | n < \"A\" = n");
    let at = world.offset_of("xml \"name");
    assert_eq!((world.diagnostics().len(), Previews.actions(world.cx(), at..at)), (1, vec![]));
}

#[test]
fn a_rule_gets_no_hint_if_another_of_its_function_matches() {
    let world = World::new(
        "q.curry",
        "-- sample: c.xml\nsize (XText _) = 1\nsize (XElem _ _ cs) = 1 + sum (map size cs)",
    );
    assert_eq!(world.diagnostics(), [""; 0]);
    assert!(results_text(world.cx(), world.offset_of("XElem")).unwrap().ends_with("  13\n"));
}
