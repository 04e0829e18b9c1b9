//! The one way that rules are tested. It proves of every fix that it meets that it removes its
//! diagnostic and adds none, and of fix-all that a second run changes nothing.

use std::fmt::Write;
use std::path::Path;

use expect_test::Expect;
use offside_base::settings::{FILE_NAME, Settings};
use offside_base::{Context, Diagnostic, Document, FileType, NoFiles};
use offside_text::edit::TextEdit;

use crate::engine::{Wanted, fixes};

pub(crate) fn open(extension: &str, text: &str) -> Document {
    let name = if extension == "toml" { FILE_NAME.to_owned() } else { format!("test.{extension}") };
    Document::new(&name, FileType::of_path(Path::new(&name)).unwrap(), text, &Settings::default())
}

pub(crate) fn with_context<T>(document: &Document, run: impl FnOnce(Context) -> T) -> T {
    run(Context {
        document,
        settings: &Settings::default(),
        settings_folder: None,
        files: &NoFiles,
    })
}

pub(crate) fn diagnose(extension: &str, text: &str) -> Vec<Diagnostic> {
    with_context(&open(extension, text), crate::diagnostics)
}

/// The line of each diagnostic, counted from 1.
pub(crate) fn lines_of(extension: &str, text: &str) -> Vec<usize> {
    diagnose(extension, text)
        .iter()
        .map(|found| text[..found.range.start].matches('\n').count() + 1)
        .collect()
}

/// The text after fix-all.
#[track_caller]
pub(crate) fn fixed(extension: &str, text: &str) -> String {
    let fixed = TextEdit::apply_all(text, &with_context(&open(extension, text), crate::fix_all));
    assert_eq!(
        with_context(&open(extension, &fixed), crate::fix_all),
        [],
        "fix-all does not converge on {text:?}"
    );
    fixed
}

/// A fixture in the language that `kind` names: a file extension, or `html` or `xml` for a currypp block.
fn file_of<'a>(kind: &'a str, fixture: &str) -> (&'a str, String) {
    match kind {
        "html" | "xml" => {
            ("curry", format!("v = ``{kind}\n  {}''\n", fixture.replace('\n', "\n  ")))
        }
        _ => (kind, fixture.to_owned()),
    }
}

/// The inverse of [`file_of`], as far as a fix has left it possible.
fn fixture_of(kind: &str, file: &str) -> String {
    let body =
        file.strip_prefix(&format!("v = ``{kind}\n  ")).and_then(|rest| rest.strip_suffix("''\n"));
    body.map_or_else(|| file.to_owned(), |body| body.replace("\n  ", "\n"))
}

/// Each diagnostic of the fixture, with what each of its fixes gives.
#[track_caller]
pub(crate) fn prove(kind: &str, fixture: &str) -> String {
    let (extension, text) = file_of(kind, fixture);
    let document = open(extension, &text);
    let before = with_context(&document, crate::diagnostics);
    let count =
        |found: &[Diagnostic], code: &str| found.iter().filter(|other| other.code == code).count();
    let mut shown = String::new();
    for found in &before {
        let Diagnostic { code, severity, range, message, .. } = found;
        writeln!(shown, "{} {code} {:?}: {message}", severity.name(), &text[range.clone()])
            .unwrap();
        let fixes = with_context(&document, |cx| fixes(cx, range.clone(), Wanted::All));
        for (_, fix) in fixes.iter().filter(|(of, _)| of == found) {
            let mended = TextEdit::apply_all(&text, &fix.edits);
            let after = diagnose(extension, &mended);
            assert!(
                count(&after, code) < count(&before, code),
                "{:?} leaves {code} in {mended:?}",
                fix.title
            );
            let added = after.iter().find(|new| count(&after, new.code) > count(&before, new.code));
            assert_eq!(added, None, "{:?} adds a diagnostic in {mended:?}", fix.title);
            let safety = if fix.is_safe() { "safe" } else { "guess" };
            writeln!(shown, "  {safety} {}: {:?}", fix.title, fixture_of(kind, &mended)).unwrap();
        }
    }
    fixed(extension, &text);
    shown
}

/// Holds the diagnostics and fixes of the fixtures against `expected`.
#[track_caller]
pub(crate) fn check(kind: &str, fixtures: &[&str], expected: Expect) {
    let shown: Vec<String> = fixtures.iter().map(|fixture| prove(kind, fixture)).collect();
    assert!(!shown.iter().any(String::is_empty), "a fixture has no diagnostic: {shown:#?}");
    expected.assert_eq(&shown.concat());
}

/// Holds that none of the fixtures has a diagnostic.
#[track_caller]
pub(crate) fn quiet(kind: &str, fixtures: &[&str]) {
    for fixture in fixtures {
        assert_eq!(prove(kind, fixture), "", "in {fixture:?}");
    }
}
