//! The harness for the rules that read the project. Each fixture adds files to a small site, and the
//! last of them is checked.

use std::fmt::Write;

use expect_test::Expect;
use offside_base::Target;
use offside_fixture::ProjectFixture;

/// Returns what the project's rules report, with the files that each fix changes.
fn describe(files: &str) -> String {
    let fixture = ProjectFixture::in_site(files);
    let mut described = String::new();
    for found in crate::slow_diagnostics(fixture.cx()) {
        let marked = fixture.document.slice(found.range.clone());
        let severity = found.severity.name();
        writeln!(described, "{severity} {} {marked:?}: {}", found.code, found.message).unwrap();
        for (target, label) in &found.related {
            if let Target::Elsewhere(location) = target {
                writeln!(described, "  {label}: {}", fixture.describe(location)).unwrap();
            }
        }
        let fixes = crate::quick_fixes(fixture.cx(), found.range.clone());
        for fix in fixes.iter().filter(|fix| fix.diagnostic == found) {
            let changed = fixture.after(&fix.edits, &fix.other_edits);
            writeln!(described, "  {}: {changed:?}", fix.title).unwrap();
        }
    }
    described
}

#[track_caller]
pub(crate) fn check(fixtures: &[&str], expected: Expect) {
    let described: Vec<String> = fixtures.iter().map(|files| describe(files)).collect();
    assert!(!described.iter().any(String::is_empty), "a fixture has no diagnostic: {described:#?}");
    expected.assert_eq(&described.concat());
}

#[track_caller]
pub(crate) fn quiet(fixtures: &[&str]) {
    for files in fixtures {
        assert_eq!(describe(files), "", "in {files:?}");
    }
}
