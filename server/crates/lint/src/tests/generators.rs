//! Random templates for the property tests.

use std::ops::Range;

use offside_markup::Language;
use proptest::prelude::*;
use proptest::sample::select;

/// A line of prose in a literate file.
pub(super) const PROSE_LINE: &str = "\nProse\n";

const PLAIN_WEIGHT: u32 = 12;

/// Pieces that currypp and the standard reading mostly parse alike. A template made largely
/// of these has few differences, so that one cannot mask another.
const PLAIN_PIECES: &[&str] = &[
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

/// Pieces that are malformed, or that the readings or the languages parse differently.
const TRICKY_PIECES: &[&str] = &[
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

/// Generates a template. Tricky and plain pieces occur in the ratio `tricky_weight : PLAIN_WEIGHT`.
pub(super) fn markup(tricky_weight: u32, pieces: Range<usize>) -> impl Strategy<Value = String> {
    let piece =
        prop_oneof![PLAIN_WEIGHT => select(PLAIN_PIECES), tricky_weight => select(TRICKY_PIECES)];
    prop::collection::vec(piece, pieces).prop_map(|pieces| pieces.concat())
}

pub(super) fn language() -> impl Strategy<Value = Language> {
    select(&[Language::Html, Language::Xml][..])
}

/// Generates the extension and the text of a file whose template is `body`.
pub(super) fn file(
    body: impl Strategy<Value = String>,
) -> impl Strategy<Value = (&'static str, String)> {
    (0..9, body).prop_map(|(choice, body)| match choice {
        0 | 1 => ("ohtml", body),
        2 => ("oxml", body.replace('\n', "\r\n")),
        3 | 4 => ("curry", curry_module(Language::Html, &body)),
        5 => ("curry", curry_module(Language::Xml, &body)),
        6 => ("lcurry", literate_module(&body)),
        _ => ("hamlet", body),
    })
}

pub(super) fn curry_module(language: Language, body: &str) -> String {
    format!("v = ```{}\n  {}\n  '''\n", language.name(), body.trim_start().replace('\n', "\n  "))
}

/// Returns a literate module in which the template's blank lines are prose.
fn literate_module(body: &str) -> String {
    let module = curry_module(Language::Html, body);
    format!("> {}", module.replace('\n', "\n> ").replace("\n>   \n", PROSE_LINE))
}
