//! What must hold of the rules together, on recorded and on generated templates.

use offside_base::Severity;
use offside_fixture::{seeded, with_shown_spaces};
use offside_markup::{Dialect, Generated, Language, PartKind, Reading, Template, generate};
use offside_text::edit::TextEdit;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::harness::{diagnose, fixed, open, with_context};
use crate::engine::{Wanted, fixes, unfiltered};

/// What currypp and the standard reading mostly take alike. Differences then have one cause each.
const PLAIN: &[&str] = &[
    "<div>",
    "<div>",
    "</div>",
    "<p>",
    "</p>",
    "<b>",
    "</b>",
    "<b>x</b>",
    "<i>y </i>",
    "<br/>",
    "<img alt=\"a\"/>",
    "<div id=\"a\">",
    "<div id=\"b\">",
    "<i title='{t}'>",
    "word",
    "two words",
    "{s}",
    "{{n}}",
    " ",
    "\n",
    "\n",
    "\n  ",
    "\n  ",
    "\n   ",
    "\n     ",
    "\n\n",
];

const TRAPS: &[&str] = &[
    "\t",
    "\n\t",
    "\n \t",
    "\n\t  ",
    "\n        ",
    "<br>",
    "<hr>",
    "<input required>",
    "<input required/>",
    "<my-card>",
    "</my-card>",
    "<1a>",
    "<über>",
    "<B>",
    "</B>",
    "<",
    ">",
    " < ",
    "</",
    "<!-- c -->",
    "<!-- it's -->",
    "<!-- <b> -->",
    "<!-- a\n b -->",
    "<!doctype html>",
    "<?pi a?>",
    "<![CDATA[a]]>",
    "<pre>",
    "</pre>",
    "<pre> a\n b</pre>",
    "<textarea>",
    "</textarea>",
    "<script>",
    "</script>",
    "<style>a</style>",
    "{",
    "}",
    "{}",
    "\\{",
    "\\}",
    "{f \"}\"}",
    "{f '}'}",
    "{a < b}",
    "{r {a}}",
    "{{f {a}}}",
    "{f \"x\"}",
    "\"",
    "'",
    "&amp;",
    "&lt;",
    "&nbsp;",
    "&nix;",
    "&",
    "é",
    "<b title=",
    "<b title=a",
    "<b title=\"",
    " lang=en",
    " =",
    "=",
    "/",
    "/>",
    "<b title=/a>",
    "<b title={f x}>",
    "<b\n title=a>",
    "<b title=\"a\nb\">",
    "<b title=\"{{n}}\">",
    "<b title=a title=a>",
    "<b title=\"\\{\">",
    "<div/>",
    "<tt>",
    "<ul>",
    "<li>",
    "<template>",
    "<p v-if=a id=a>",
    "\n$if a\n  ",
    "\n$else\n  ",
    "\n$forall a <- b\n  ",
    "<!-- offside-ignore -->",
    "<!-- offside-ignore-block -->",
];

fn text(trap_weight: u32, len: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let piece = prop_oneof![12 => select(PLAIN), trap_weight => select(TRAPS)];
    prop::collection::vec(piece, len).prop_map(|pieces| pieces.concat())
}

fn in_block(language: Language, body: &str) -> String {
    format!("v = ```{}\n  {}\n  '''\n", language.name(), body.trim_start().replace('\n', "\n  "))
}

fn language() -> impl Strategy<Value = Language> {
    select(&[Language::Html, Language::Xml][..])
}

/// A file of each kind with `body` as its template.
fn file(body: impl Strategy<Value = String>) -> impl Strategy<Value = (&'static str, String)> {
    (0..9, body).prop_map(|(kind, body)| match kind {
        0 | 1 => ("ohtml", body),
        2 => ("oxml", body.replace('\n', "\r\n")),
        3 | 4 => ("curry", in_block(Language::Html, &body)),
        7 | 8 => ("hamlet", body),
        5 => ("curry", in_block(Language::Xml, &body)),
        _ => (
            "lcurry",
            format!(
                "> {}",
                in_block(Language::Html, &body)
                    .replace('\n', "\n> ")
                    .replace("\n>   \n", "\nProse\n")
            ),
        ),
    })
}

/// The tree as text in which only white space that would show is left, as `_`.
fn shown(nodes: &[Generated], language: Language) -> String {
    fn write(nodes: &[Generated], language: Language, out: &mut String) {
        for node in nodes {
            match node {
                Generated::Element(element) => {
                    let name = element.name.to_lowercase();
                    let is_inline =
                        ["b", "i", "img", "input", "textarea", "tt"].contains(&name.as_str());
                    let edge = if is_inline && language == Language::Html { "" } else { "\u{1}" };
                    *out += &format!("{edge}\u{2}{}", element.name);
                    for attribute in &element.attributes {
                        let value: String =
                            attribute.value.iter().flatten().map(|piece| piece.written()).collect();
                        *out += &format!(
                            ",{}={}",
                            attribute.name,
                            value.escape_debug().to_string().replace(' ', "+")
                        );
                    }
                    *out += if element.children.is_empty() { "\u{3}·" } else { "\u{3}" };
                    write(&element.children, language, out);
                    *out += &format!("\u{2}/\u{3}{edge}");
                }
                Generated::Content(pieces) => {
                    for piece in pieces {
                        match piece.kind {
                            PartKind::Text
                                if language == Language::Html && piece.value.starts_with("<!") => {}
                            PartKind::Text
                                if language == Language::Html && piece.value.starts_with("<?") => {}
                            PartKind::Text => *out += &piece.value.replace("&#32;", " "),
                            PartKind::Node if language == Language::Xml => {
                                *out += &format!("\u{1}«{}»\u{1}", piece.value)
                            }
                            _ => *out += &format!("«{}»", piece.written().replace(' ', "+")),
                        }
                    }
                }
                Generated::Verbatim { .. } | Generated::Control(_) | Generated::Cut => {}
            }
        }
    }
    let mut marked = String::new();
    write(nodes, language, &mut marked);
    with_shown_spaces(&marked)
}

/// What the first block builds, in the given reading or else its own.
fn built(extension: &str, text: &str, reading: Option<Reading>) -> String {
    let document = open(extension, text);
    let block = &document.blocks()[0];
    let body = document.source().unwrap().code().byte_slice(block.body.clone()).to_string();
    let dialect =
        Dialect { reading: reading.unwrap_or(block.dialect().reading), ..block.dialect() };
    shown(
        &generate(Template::parse(&body, dialect).root_at(0), dialect, usize::MAX),
        dialect.language,
    )
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn where_the_readings_differ_there_is_a_diagnostic(language in language(), body in text(3, 1..9)) {
        let module = in_block(language, &body);
        if with_context(&open("curry", &module), unfiltered).is_empty() {
            let (currypp, standard) = (built("curry", &module, None), built("curry", &module, Some(Reading::Standard)));
            prop_assert_eq!(currypp, standard, "{}", module);
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn every_fix_applies_and_fix_all_converges((extension, text) in file(text(8, 1..14))) {
        let before = diagnose(extension, &text);
        for found in &before {
            prop_assert!(text.get(found.range.clone()).is_some() && !found.message.contains(char::is_control), "{:?}", found);
        }
        for (_, fix) in with_context(&open(extension, &text), |cx| fixes(cx, 0..text.len(), Wanted::All)) {
            let mended = TextEdit::apply_all(&text, &fix.edits);
            prop_assert_ne!(&mended, &text);
            prop_assert_eq!(mended.matches("\nProse\n").count(), text.matches("\nProse\n").count());
        }
        let warnings = |text: &str| diagnose(extension, &text.replace("offside-ignore", "offside-absent")).iter().filter(|it| it.severity > Severity::Hint).count();
        prop_assert!(warnings(&fixed(extension, &text)) <= warnings(&text));
    }

    #[test]
    fn the_safe_fixes_that_leave_no_finding_make_currypp_build_what_is_written(body in text(4, 1..7)) {
        let module = fixed("curry", &in_block(Language::Html, &body));
        if with_context(&open("curry", &module), unfiltered).is_empty() {
            prop_assert_eq!(built("curry", &module, None), built("curry", &module, Some(Reading::Standard)), "{}", module);
        }
    }

    #[test]
    fn safe_fixes_keep_the_page_of_a_standalone_template(text in text(4, 1..14)) {
        // A repeated attribute goes, and a line break that a stray end tag had hidden comes back.
        let page = |text: &str| built("ohtml", text, None).replace(",title=a,title=a", ",title=a").replace('_', "");
        prop_assert_eq!(page(&fixed("ohtml", &text)), page(&text));
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn after_edits_the_diagnostics_are_those_of_a_fresh_document(
        (extension, mut text) in file(text(1, 100..400)),
        edits in prop::collection::vec((any::<Index>(), 0..12usize, text(4, 0..3)), 1..10),
    ) {
        let mut document = open(extension, &text);
        let mut versions = vec![(document.clone(), with_context(&document, crate::diagnostics))];
        for (at, len, inserted) in edits {
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            let range = start..text.floor_char_boundary(start + len);
            document.edit(range.clone(), &inserted);
            text.replace_range(range, &inserted);
            let found = with_context(&document, crate::diagnostics);
            prop_assert_eq!(&found, &diagnose(extension, &text), "{:?}", text);
            versions.push((document.clone(), found));
        }
        for (snapshot, found) in versions {
            prop_assert_eq!(with_context(&snapshot, crate::diagnostics), found);
        }
    }
}

#[test]
fn the_recorded_outcomes_of_currypp_are_foreseen() {
    for case in offside_cases::currypp() {
        let source = case["source"].as_str().unwrap();
        let found = with_context(&open("curry", source), unfiltered);
        let has_error = found.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        assert_eq!(has_error, case["outcome"] != "ok", "{}: {found:#?}", case["name"]);
        let kinds = case["blocks"]
            .as_array()
            .into_iter()
            .flatten()
            .flat_map(|block| block["warnings"].as_array())
            .flatten();
        assert!(kinds.count() == 0 || !found.is_empty(), "{}: currypp warns", case["name"]);
        fixed("curry", source);
    }
}

#[test]
fn the_recorded_verdicts_on_nesting_are_given() {
    for (chain, verdict) in offside_cases::html_nesting() {
        let text: String = chain.split(' ').map(|name| format!("<{name}>")).collect();
        let is_refused =
            diagnose("ohtml", &text).iter().any(|found| found.code == "invalid-nesting");
        assert_eq!(is_refused, verdict == "refused", "{chain}");
    }
}
