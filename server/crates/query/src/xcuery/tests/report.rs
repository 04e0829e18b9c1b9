//! The examples of the report that defines XCuery, by section, on our own contacts.

use super::{CONTACTS, check};

const ENTRY: &str = "<entry><name>Voss</name><first>Nele</first><phone>555-0199</phone></entry>";
const SWAPPED: &str = "<entry><phone>555-0102</phone><name>Adler</name></entry>";
const BOTH: &str = r#""Voss: 555-0199" | "Adler: 555-0102""#;

fn plain_contacts() -> String {
    CONTACTS.replace(r#" sex="female""#, "").replace(r#" sex="male""#, "")
}

fn with_contacts(rules: &str) -> String {
    format!("c = unsafePerformIO (readXmlFile \"contacts.xml\")\n{rules}")
}

#[test]
fn section_3_exact_patterns() {
    for rule in [
        r#"f (XElem "entry" [] [XElem "name" [] [XText n], _, XElem "phone" [] [XText p]]) = n++": "++p"#,
        r#"f (xml "entry" [xml "name" [xtxt n], _, xml "phone" [xtxt p]]) = n++": "++p"#,
    ] {
        check(rule, ENTRY, r#""Voss: 555-0199""#);
        check(rule, &ENTRY.replace("<phone>", "<nickname/><phone>"), "");
    }
}

#[test]
fn section_4_1_partial_patterns() {
    let rule = r#"f (xml "entry" (with [xml "name" [xtxt n], xml "phone" [xtxt p]])) = n++": "++p"#;
    check(rule, ENTRY, r#""Voss: 555-0199""#);
    check(rule, SWAPPED, "");
    let attributed = r#"<entry id="1"><name lang="de">Voss</name><phone>1</phone></entry>"#;
    check(rule, attributed, "");
    check(r#"f (xml' "entry" (with [xml' "name" [xtxt n]])) = n"#, attributed, r#""Voss""#);
}

#[test]
fn section_4_2_unordered_patterns() {
    let rule = r#"f (xml "entry" (with (anyorder [xml "phone" [xtxt p], xml "name" [xtxt n]]))) = n++": "++p"#;
    check(rule, ENTRY, r#""Voss: 555-0199""#);
    check(rule, SWAPPED, r#""Adler: 555-0102""#);
}

#[test]
fn section_4_3_any_depth() {
    let rule =
        r#"f (deepXml "entry" (with [xml "name" [xtxt n], xml "phone" [xtxt p]])) = n++": "++p"#;
    check(rule, CONTACTS, BOTH);
    check(rule, ENTRY, r#""Voss: 555-0199""#);
}

#[test]
fn section_4_4_negation() {
    let rule = r#"
f (deepXml "entry" (withOthers [xml "name" [xtxt n], xml "phone" [xtxt p]] others))
  | "email" `noTagOf` others = n++": "++p"#;
    check(rule, CONTACTS, r#""Adler: 555-0102""#);
}

#[test]
fn sections_4_5_and_4_6_transform_and_collect() {
    let rule = r#"
card (deepXml "entry" (with [xml "name" [xtxt n], xml "first" [xtxt f], xml "phone" p])) =
  xml "card" [xml "phone" p, xml "full" [xtxt (f++' ':n)]]"#;
    let voss = "<card><phone>555-0199</phone><full>Nele Voss</full></card>";
    let adler = "<card><phone>555-0102</phone><full>Tobias Adler</full></card>";
    check(rule, &plain_contacts(), &format!("{voss} | {adler}"));
    let table = with_contacts(&format!("{rule}\ntable = xml \"table\" (sortValues (set1 card c))"));
    check(&table, &plain_contacts(), &format!("<table>{adler}{voss}</table>"));
}

#[test]
fn section_4_6_nested_sets() {
    let rules = r#"
counts (deepXml "entry" (withOthers [xml "name" [xtxt n]] os)) = (n, length (sortValues (set1 emailOf os)))
  where emailOf (with [xml "email" email]) = email
all = sortValues (set1 counts c)"#;
    check(&with_contacts(rules), CONTACTS, r#"[("Adler", 0), ("Voss", 2)]"#);
}

#[test]
fn section_4_7_and_the_appendix_on_attributes() {
    let male = r#"(with [("sex","male")]) [xtxt f]"#;
    check(
        &format!(r#"f (deepXml "entry" (with [XElem "first" {male}])) = f"#),
        CONTACTS,
        r#""Tobias""#,
    );
    check(&format!(r#"f (deepXElem "first" {male}) = f"#), CONTACTS, r#""Tobias""#);
    check(r#"f (deepXml' "first" [xtxt f]) = f"#, CONTACTS, r#""Nele" | "Tobias""#);
    check(r#"f (deepXml "first" [xtxt f]) = f"#, CONTACTS, "");
}

#[test]
fn the_appendix_on_defaults() {
    let rules = r#"
nick (deepXml "entry" (withOthers [xml "name" [xtxt n], xml "first" [xtxt f], xml "phone" p] others)) =
  xml "n" [optXml "nickname" [xtxt (f++n)] others, xml "phone" p]
table = xml "table" (sortValues (set1 nick c))"#;
    let expected = "<table><n><nickname>NeleVoss</nickname><phone>555-0199</phone></n>\
        <n><nickname>Tobi</nickname><phone>555-0102</phone></n></table>";
    check(&with_contacts(rules), &plain_contacts(), expected);
}
