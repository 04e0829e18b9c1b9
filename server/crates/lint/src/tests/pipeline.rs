//! Levels, suppression and fixes work alike in every language.

use offside_base::Severity;
use offside_base::settings::Settings;
use offside_fixture::Fixture;

use super::harness::diagnose;

/// Each file extension, with a comment in its language. `{}` is replaced by the text.
const COMMENTS: [(&str, &str); 9] = [
    ("ohtml", "<!-- {} -->\n"),
    ("oxml", "<!-- {} -->\n"),
    ("hamlet", "$# {}\n"),
    ("curry", "-- {}\n"),
    ("lcurry", "> {- {} -}\n"),
    ("hs", "-- {}\n"),
    ("xcerpt", "# {}\n"),
    ("clpflex", "% {}\n"),
    ("toml", "# {}\n"),
];

#[test]
fn a_misspelt_suppression_is_reported_and_fixed_in_every_language() {
    for (extension, comment) in COMMENTS {
        let correct = comment.replace("{}", "offside-ignore no-match");
        assert_eq!(diagnose(extension, &correct), [], "{extension}");

        let text = comment.replace("{}", "offside-ignore no-mtach");
        let name = if extension == "toml" { "offside" } else { "a" };
        let fixture = Fixture::unmarked(&format!("{name}.{extension}"), &text);
        let fixes = crate::quick_fixes(fixture.cx(), 0..text.len());
        let [fix] = &fixes[..] else { panic!("{extension}: {} fixes", fixes.len()) };
        assert_eq!(fix.diagnostic.code, "bad-suppression");
        assert_eq!(fixture.after(&fix.edits), correct);
    }
}

#[test]
fn a_suppression_in_a_block_is_reported_once_and_one_in_a_string_not_at_all() {
    assert_eq!(diagnose("hs", "v = [hamlet|\n$# offside-ignore nothing\n|]").len(), 1);
    assert_eq!(diagnose("hs", r#"v = "a \" -- offside-ignore nothing""#), []);
    assert_eq!(diagnose("hs", r#"v = ('"', "\\") -- offside-ignore nothing"#).len(), 1);
    assert_eq!(diagnose("xml", "<a><!-- offside-ignore nothing --></a>"), []);
}

#[test]
fn the_fixes_of_a_program_follow_levels_and_suppression() {
    let program = "parent(a).\n?- parnet(a).\n";
    let fixed = program.replace("parnet", "parent");
    let as_hint = "[rules]\nunknown-predicate = 'hint'";
    assert_eq!(clpflex_fixes(program, as_hint), [(Severity::Hint, fixed)]);
    assert_eq!(clpflex_fixes(program, "[rules]\nunknown-predicate = 'off'"), []);
    assert_eq!(clpflex_fixes(&format!("% offside-ignore-file\n{program}"), ""), []);
}

/// Returns the severity of each quick fix's diagnostic, and the program after that fix.
fn clpflex_fixes(program: &str, settings: &str) -> Vec<(Severity, String)> {
    let mut fixture = Fixture::unmarked("a.clpflex", program);
    fixture.settings = Settings::parse(settings).0;
    let fixes = crate::quick_fixes(fixture.cx(), 0..program.len());
    fixes.iter().map(|fix| (fix.diagnostic.severity, fixture.after(&fix.edits))).collect()
}
