//! The one way that rules are tested. It proves of every fix that it meets that it removes its
//! diagnostic and adds none, and of fix-all that a second run changes nothing.

use std::fmt::Write;
use std::path::Path;

use expect_test::Expect;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use super::fixing::fixes;
use crate::settings::Settings;
use crate::{Context, Diagnostic, Document, FileType, NoFiles, TextEdit};

pub(crate) fn open(extension: &str, text: &str) -> Document {
    let name = if extension == "toml" {
        crate::settings::FILE_NAME.to_owned()
    } else {
        format!("test.{extension}")
    };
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
    let fixed = TextEdit::apply_all(text, &with_context(&open(extension, text), super::fix_all));
    assert_eq!(
        with_context(&open(extension, &fixed), super::fix_all),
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
        let fixes = with_context(&document, |cx| fixes(cx, range.clone(), false));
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
            let safety = if fix.is_safe { "safe" } else { "guess" };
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

/// `PROPTEST_CASES` asks for a longer run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let cases =
        std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Keeps only the white space that shows, as `_`. U+0001 marks the edge of a block, and U+0002 and
/// U+0003 enclose a tag.
pub(crate) fn with_shown_spaces(marked: &str) -> String {
    // A space shows only between two things that show, with no block's edge between them.
    let (mut out, mut in_tag, mut after_shown, mut has_space) =
        (String::new(), false, false, false);
    for c in marked.chars() {
        match c {
            '\u{1}' => (after_shown, has_space) = (false, false),
            '\u{2}' | '\u{3}' => {
                (in_tag, out) = (c == '\u{2}', out + if c == '\u{2}' { "<" } else { ">" })
            }
            _ if in_tag => out.push(c),
            _ if c.is_ascii_whitespace() => has_space = after_shown,
            _ => {
                out.extend(std::mem::take(&mut has_space).then_some('_').into_iter().chain([c]));
                after_shown = true;
            }
        }
    }
    out
}
