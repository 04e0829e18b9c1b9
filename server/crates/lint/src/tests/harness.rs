//! The helpers that every rule's tests use.
//!
//! Besides comparing output, they assert that each fix removes its diagnostic and adds none, and
//! that a second run of fix-all changes nothing.

use std::fmt::Write;
use std::path::Path;

use expect_test::Expect;
use offside_base::settings::{FILE_NAME, Settings};
use offside_base::{Context, Diagnostic, Document, FileType, NoFiles};
use offside_text::edit::TextEdit;

use crate::engine::{Wanted, fixes};

/// Compares the diagnostics and fixes of `fixtures` with `expected`. Each must have a diagnostic.
///
/// `kind` is a file extension, or `html` or `xml` for a currypp block.
#[track_caller]
pub(crate) fn check(kind: &str, fixtures: &[&str], expected: Expect) {
    let mut actual = String::new();
    for fixture in fixtures {
        let output = snapshot(kind, fixture);
        assert!(!output.is_empty(), "no diagnostic in {fixture:?}");
        actual += &output;
    }
    expected.assert_eq(&actual);
}

/// Asserts that none of `fixtures` has a diagnostic. `kind` is as for [`check`].
#[track_caller]
pub(crate) fn quiet(kind: &str, fixtures: &[&str]) {
    for fixture in fixtures {
        assert_eq!(snapshot(kind, fixture), "", "in {fixture:?}");
    }
}

/// Returns the text after fix-all, and asserts that a second run changes nothing.
#[track_caller]
pub(crate) fn fixed(extension: &str, text: &str) -> String {
    let edits = with_context(&open(extension, text), crate::fix_all);
    let fixed = TextEdit::apply_all(text, &edits);
    let further_edits = with_context(&open(extension, &fixed), crate::fix_all);
    assert_eq!(further_edits, [], "fix-all does not converge on {text:?}");
    fixed
}

pub(crate) fn diagnose(extension: &str, text: &str) -> Vec<Diagnostic> {
    with_context(&open(extension, text), crate::diagnostics)
}

/// Returns the line of each diagnostic, counted from 1.
pub(crate) fn lines_of(extension: &str, text: &str) -> Vec<usize> {
    diagnose(extension, text)
        .iter()
        .map(|diagnostic| text[..diagnostic.range.start].matches('\n').count() + 1)
        .collect()
}

pub(crate) fn open(extension: &str, text: &str) -> Document {
    let name = if extension == "toml" { FILE_NAME.to_owned() } else { format!("test.{extension}") };
    Document::new(&name, FileType::of_path(Path::new(&name)).unwrap(), text, &Settings::default())
}

/// Calls `run` with the default settings and no other files.
pub(crate) fn with_context<T>(document: &Document, run: impl FnOnce(Context) -> T) -> T {
    run(Context {
        document,
        settings: &Settings::default(),
        settings_folder: None,
        files: &NoFiles,
    })
}

/// Lists each diagnostic of the fixture, with the result of each of its fixes.
#[track_caller]
pub(super) fn snapshot(kind: &str, fixture: &str) -> String {
    let (extension, text) = wrap_fixture(kind, fixture);
    let document = open(extension, &text);
    let before = with_context(&document, crate::diagnostics);
    let mut output = String::new();
    for diagnostic in &before {
        let Diagnostic { code, severity, range, message, .. } = diagnostic;
        let marked = &text[range.clone()];
        writeln!(output, "{} {code} {marked:?}: {message}", severity.name()).unwrap();

        let fixes = with_context(&document, |cx| fixes(cx, range.clone(), Wanted::All));
        for (_, fix) in fixes.iter().filter(|(owner, _)| owner == diagnostic) {
            let title = &fix.title;
            let result = TextEdit::apply_all(&text, &fix.edits);
            let after = diagnose(extension, &result);
            let is_removed = count(&after, code) < count(&before, code);
            assert!(is_removed, "{title:?} leaves {code} in {result:?}");
            let added = after.iter().find(|new| count(&after, new.code) > count(&before, new.code));
            assert_eq!(added, None, "{title:?} adds a diagnostic in {result:?}");

            let safety = if fix.is_safe() { "safe" } else { "guess" };
            writeln!(output, "  {safety} {title}: {:?}", unwrap_fixture(kind, &result)).unwrap();
        }
    }
    // This asserts that fix-all converges.
    fixed(extension, &text);
    output
}

fn count(diagnostics: &[Diagnostic], code: &str) -> usize {
    diagnostics.iter().filter(|diagnostic| diagnostic.code == code).count()
}

/// Returns the extension and the text of a file that contains the fixture.
fn wrap_fixture<'a>(kind: &'a str, fixture: &str) -> (&'a str, String) {
    match kind {
        "html" | "xml" => {
            ("curry", format!("v = ``{kind}\n  {}''\n", fixture.replace('\n', "\n  ")))
        }
        _ => (kind, fixture.to_owned()),
    }
}

/// Undoes [`wrap_fixture`], unless a fix has changed the code around the fixture.
fn unwrap_fixture(kind: &str, file: &str) -> String {
    let opener = format!("v = ``{kind}\n  ");
    match file.strip_prefix(&opener).and_then(|rest| rest.strip_suffix("''\n")) {
        Some(body) => body.replace("\n  ", "\n"),
        None => file.to_owned(),
    }
}
