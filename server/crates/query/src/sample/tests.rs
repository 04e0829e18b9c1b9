//! Tests of reading and decoding samples.

use proptest::prelude::*;

use super::*;
use crate::Value;
use crate::testing::{runner, xml};

fn shown(source: &str, options: &Options) -> String {
    match read("s.xml", source.to_owned(), options) {
        Ok(loaded) => Value::from(loaded.sample.root()).to_string(),
        Err(fault) => fault.to_string(),
    }
}

fn nested(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(shown(source, &Options::default()), expected);
}

#[test]
fn whitespace_is_collapsed_and_blank_text_dropped() {
    check("<a>\r\n <b> x  y\n z </b>\t<c>p q</c> t <d/></a>", "<a><b>x y z</b><c>p q</c>t<d/></a>");
    check("<a k='1\r\n2  3'>&#32;x</a>", r#"<a k="1 2  3"> x</a>"#);
}

#[test]
fn prefixes_and_namespace_declarations_stay() {
    check(r#"<d:ä xmlns:d = 'urn:x' q='"'></d:ä >"#, r#"<d:ä xmlns:d="urn:x" q="&quot;"/>"#);
}

#[test]
fn comments_and_cdata_depend_on_the_options() {
    let source = "<?xml version='1.0'?><!-- c --><a>x<!-- > -->y <![CDATA[<z> ]]><?p?></a>";
    check(source, "<a>xy &lt;z&gt;</a>");
    let loaded =
        read("s", source.into(), &Options { as_curry: true, ..Options::default() }).unwrap();
    assert_eq!(Value::from(loaded.sample.root()).children().count(), 2);
    assert_eq!(&source[loaded.dropped_cdata.unwrap()], "<![CDATA[<z> ]]>");
}

#[test]
fn internal_entities_expand_to_text_and_elements() {
    let doctype = r#"<!DOCTYPE a SYSTEM "absent]>.dtd" [ <!-- it's ]> -->
        <!ENTITY who "Ada &amp; &co;"> <!ENTITY co 'C&#111;'> <!ENTITY sig "<b k='&co;'>&who;</b>">
        <!ENTITY % p "x"> <!ATTLIST a k CDATA "]>"> ]>"#;
    check(
        &format!("{doctype}<a k='&who;'>by &sig; &co;.</a>"),
        r#"<a k="Ada &amp; Co">by<b k="Co">Ada &amp; Co</b>Co.</a>"#,
    );
}

#[test]
fn unknown_entities_are_kept_with_one_warning_each() {
    let source = "<!DOCTYPE a [<!ENTITY far SYSTEM 'far.txt'>]><a>&nbsp;&far;&nbsp;</a>";
    let loaded = read("s", source.into(), &Options::default()).unwrap();
    let text = Value::from(loaded.sample.root()).children().next().unwrap();
    assert_eq!(text.as_text(), Some("&nbsp;&far;&nbsp;"));
    let warned: Vec<_> = loaded.warnings.iter().map(|w| &source[w.range.clone()]).collect();
    assert_eq!(warned, ["&nbsp;", "&far;"]);
}

#[test]
fn errors_have_a_position() {
    check("<a>\n<b>é</c></a>", "2:5: expected `</b>` for the start tag on line 2, found `</c>`");
    check("<a>\r<b>", "2:2: missing end tag for `<b>`");
    check("<a/><b/>", "1:6: a document can have only one root element");
    check("<a k=1/>", "1:4: expected a quoted value for the attribute `k`");
    check("<a k='1' k='2'/>", "1:10: duplicate attribute `k`");
    check("<a>R & D</a>", "1:6: `&` does not start a reference; write `&amp;` for the character");
    check("<a>&#xD800;</a>", "1:4: invalid character reference `&#xD800;`");
    check("<a><!-- x</a>", "1:4: unclosed `<!--`: expected `-->`");
    check("hello", "1:1: text is not allowed outside the root element");
    check(" ", "1:1: the document has no root element");
    check("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", "1:36: the entity `&e;` refers to itself");
}

#[test]
fn limits_are_errors_that_name_their_setting() {
    assert!(read("s", nested(2_000), &Options::default()).is_ok());
    check(
        &nested(2_001),
        "1:6002: elements are nested more than 2000 levels deep (`limits.nesting`)",
    );

    let levels =
        (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    let source =
        format!("<!DOCTYPE a [<!ENTITY e0 ''>{}]>\n<a>&e9;</a>", levels.collect::<String>());
    check(&source, "2:4: entities expand to more than 1048576 bytes (`limits.entity-expansion`)");
}

#[test]
fn every_saved_form_decodes_to_the_same_text() {
    let text = "<a>Köln €</a>";
    let with_bom = format!("\u{feff}{text}");
    for bytes in [
        with_bom.clone().into_bytes(),
        utf16(&with_bom, u16::to_le_bytes),
        utf16(&with_bom, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        b"<?xml version='1.0' encoding='windows-1252'?><a>K\xF6ln \x80</a>".to_vec(),
    ] {
        check(&decode(bytes).unwrap(), text);
    }
    let fault = decode(b"<a>\nK\xF6ln</a>".to_vec()).unwrap_err();
    assert!(fault.to_string().starts_with("2:2: the byte 0xF6 is not valid UTF-8"), "{fault}");
    let fault = decode(b"<?xml version='1.0' encoding='x-no'?><a/>".to_vec()).unwrap_err();
    assert_eq!(fault.to_string(), "1:31: unknown encoding `x-no`");
}

#[test]
fn nodes_know_their_position() {
    let source = format!("<a>{}<b k='v'> x &amp; y </b></a>", "\r\n".repeat(700));
    let root = xml(&source);
    let sample = root.node().unwrap().sample();
    let text = sample.node_at(source.find("amp").unwrap());
    assert_eq!((text.line(), &source[text.range()]), (701, "x &amp; y"));
    let path: Vec<_> = text.path().iter().map(|node| &source[node.range()]).collect();
    assert_eq!(path, ["a", "b", "x &amp; y"]);
    assert_eq!(sample.node_at(source.find("<b").unwrap()), text.path()[1]);
    assert_eq!(sample.node_at(source.find('v').unwrap()), text.path()[1]);
}

#[test]
fn any_text_reads_or_fails_and_what_is_printed_reads_back() {
    let pieces = [
        "<a>",
        "</a>",
        "<b k='",
        "'>",
        "</b>",
        "<c/>",
        "<",
        ">",
        "&",
        ";",
        "&e;",
        "&lt;",
        "&#",
        "é",
        " ",
        "\r",
        "<!--",
        "-->",
        "<![CDATA[",
        "]]>",
        "<?",
        "?>",
        "\"",
        "=",
        "</",
    ];
    let body = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..7);
    let result = runner(4_000).run(&(body.clone(), body), |(entity, body)| {
        let entity = entity.concat();
        let body = body.concat();
        let source = format!("<!DOCTYPE r [<!ENTITY e \"{entity}\">]><r>{body}</r>");
        match read("s", source.clone(), &Options::default()) {
            Ok(loaded) => {
                let value = Value::from(loaded.sample.root());
                prop_assert_eq!(xml(&value.to_xml()), value);
            }
            Err(fault) => prop_assert!(source.get(fault.range).is_some()),
        }
        Ok(())
    });
    result.unwrap();
}
