//! Each fixture adds files to the site of [`offside_fixture::ProjectFixture::in_site`].

mod actions;
mod file_renames;
mod navigation;
mod rename;
mod typing;

use expect_test::Expect;
use offside_fixture::ProjectFixture;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Returns the site with this text as the template that `getHomeR` splices.
fn home(text: &str) -> String {
    format!("//- templates/home.hamlet\n{text}")
}

/// Compares a line or a paragraph for each fixture.
#[track_caller]
fn check(
    fixtures: &[impl AsRef<str>],
    describe: impl Fn(&ProjectFixture) -> String,
    expected: Expect,
) {
    let mut described = String::new();
    for files in fixtures {
        described += describe(&ProjectFixture::in_site(files.as_ref())).trim_end();
        described += "\n";
    }
    expected.assert_eq(&described);
}

const FRAGMENTS: [&str; 30] = [
    "@{",
    "@?{",
    "_{",
    "#{",
    "^{",
    "}",
    "(",
    ")",
    "[",
    ",",
    " ",
    "$",
    "\"",
    "\\",
    "#",
    "\n",
    "\r\n  ",
    "JarR",
    "ShelfR ",
    "StaticR ",
    "MsgStock",
    "A.",
    "owner",
    "é",
    "&amp;",
    "<p",
    ">",
    ":",
    "$if ",
    "$with a <- ",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(12), cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_template_gets_valid_results(
        fragments in prop::collection::vec(prop::sample::select(&FRAGMENTS[..]), 0..10),
    ) {
        let text = fragments.concat();
        let fixture = ProjectFixture::in_site(&home(&text));
        let cx = fixture.cx();
        let text = cx.document.text();
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            for item in crate::completions(cx, offset) {
                prop_assert!(text.get(item.range.clone()).is_some());
                prop_assert!(item.range.start <= offset && offset <= item.range.end);
            }
            if let Some(help) = crate::signature_help(cx, offset) {
                prop_assert!(help.parameters.into_iter().all(|it| help.label.get(it).is_some()));
            }
            if let Some(hover) = crate::hover(cx, offset) {
                prop_assert!(text.get(hover.range).is_some());
            }
            for selection in [offset..offset, offset..text.len(), 0..offset] {
                if let Some(action) = super::extract::extract(cx, selection) {
                    let line = &action.other_edits[0].1;
                    prop_assert!(!offside_project::messages::MessageFile::parse(line).has_errors(), "{}", line);
                }
            }
        }
    }
}
