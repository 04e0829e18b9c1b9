//! The rules for routes and messages work on any text.

use offside_fixture::{ProjectFixture, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const ROUTE_PARTS: &[&str] = &[
    "/a A:\n", "/a", "/é", "/#Text", "/*Texts", "/:id", "-#Int", " B", " GET", " get,", " !x", "!",
    ":", " ", "  ", "\t", "\n", "\n  ", "\r\n", "\r", "\\\n", "--", "#", "{", "}", "\u{feff}",
];

const MESSAGE_PARTS: &[&str] = &[
    "Stock",
    "Stock count: ",
    "Welcome:",
    "MsgA",
    " count",
    "@Int",
    "@",
    ":",
    "#{count}",
    "#{",
    "#(count)",
    "{count}",
    "@{A}",
    " # é",
    "#",
    "\\n",
    " \\",
    "}",
    "[",
    "\"",
    " ",
    "\u{a0}",
    "\n",
    "\n  ",
    "\r\n",
    "\r",
    "--",
    "\u{feff}",
];

fn text_of(parts: &'static [&str]) -> impl Strategy<Value = String> {
    prop::collection::vec(select(parts), 0..16).prop_map(|parts| parts.concat())
}

/// Slicing and applying panic on an invalid range, and on edits that overlap.
fn check_and_fix(path: &str, text: &str) {
    let fixture = ProjectFixture::in_site(&format!("//- {path}\n{text}"));
    let cx = fixture.cx();
    for diagnostic in [crate::diagnostics(cx), crate::slow_diagnostics(cx)].concat() {
        assert!(text.get(diagnostic.range.clone()).is_some(), "{diagnostic:?}");
    }
    let unchanged = format!("//- {path}\n{text}");
    for fix in crate::quick_fixes(cx, 0..text.len()) {
        assert_ne!(fixture.after(&fix.edits, &fix.other_edits), unchanged, "{}", fix.title);
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn routes_get_valid_ranges_and_fixes(text in text_of(ROUTE_PARTS)) {
        check_and_fix("config/routes", &text);
    }

    #[test]
    fn messages_get_valid_ranges_and_fixes(text in text_of(MESSAGE_PARTS)) {
        check_and_fix("messages/en.msg", &text);
        check_and_fix("messages/sv.msg", &text);
    }
}
