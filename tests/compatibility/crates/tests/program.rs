//! A program that was written against the crates of Offside 0.1.0.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use offside_ide::patterns::{Purpose, Session};
use offside_ide::settings::{Limits, Settings};
use offside_ide::{Context, Document, FileError, FileType, Files, NoFiles, TextEdit, rules};
use offside_markup::{Dialect, Language, Reading, Template};
use offside_query::Budget;
use offside_query::program::Documents;
use offside_query::sample::{self, Loaded, Options, Sample};
use serde_json::json;

const CONTACTS: &str = "<contacts><name>Voss</name><name>Adler</name></contacts>";

struct InMemoryFiles(HashMap<PathBuf, &'static str>);

impl Files for InMemoryFiles {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        match self.0.get(path) {
            Some(text) => Ok(text.to_string()),
            None => Err(FileError { message: "no such file".into(), location: None }),
        }
    }

    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        match sample::read(&path.to_string_lossy(), self.text(path)?, options) {
            Ok(loaded) => Ok(Arc::new(loaded)),
            Err(fault) => Err(FileError { message: fault.message, location: None }),
        }
    }
}

struct OneDocument(Arc<Sample>);

impl Documents for OneDocument {
    fn find(&self, _offset: usize, _name: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        Ok(vec![self.0.clone()])
    }
}

#[test]
fn checks_fixes_and_renders_a_template() {
    let settings = Settings::default();
    let mut document = Document::new("a.ohtml", FileType::LayoutHtml, "<p>{who}", &settings);
    document.edit(8..8, "</b>");
    let cx = Context {
        document: &document,
        settings: &settings,
        settings_folder: None,
        files: &NoFiles,
    };

    let diagnostics = offside_ide::diagnostics(cx);
    assert_eq!(diagnostics.len(), 1);
    assert_eq!(diagnostics[0].code, "stray-end-tag");
    assert_eq!(diagnostics[0].range, 8..12);
    assert_eq!(TextEdit::apply_all(&document.text(), &offside_ide::fix_all(cx)), "<p>{who}");
    assert_eq!(offside_ide::render(cx, Some(&json!({"who": "Ada"}))).unwrap(), "<p>Ada</p>\n");

    // Unlike the server, the crate reports ranges as byte offsets.
    let preview = offside_ide::preview(cx, 0).unwrap();
    assert_eq!(preview["page"], "<p>{who}</p>");
    assert_eq!(preview["range"], json!([0, 12]));
}

#[test]
fn runs_a_pattern_on_its_own_files() {
    let settings = Settings::default();
    let files = InMemoryFiles(HashMap::from([("shop/contacts.xml".into(), CONTACTS)]));
    let module = "-- sample: contacts.xml\nnames (deepXml \"name\" [xtxt n]) = n\n";
    let document = Document::new("shop/Names.curry", FileType::Curry, module, &settings);
    let cx =
        Context { document: &document, settings: &settings, settings_folder: None, files: &files };

    let session = Session::of_any(cx).unwrap();
    let report = session.run(0, Purpose::Command { limit: None, timeout: None });
    let results: Vec<_> = report.outcome.results.iter().map(|it| it.to_json()).collect();
    assert_eq!(results, ["Voss", "Adler"]);
    assert_eq!(report.heading_json()["complete"], true);
}

#[test]
fn parses_and_translates_markup() {
    let dialect = Dialect::new(Language::Xml, Reading::Standard);
    let template = Template::parse("<shop>\n  <loaf id=1>Rye\n", dialect);
    let nodes = offside_markup::generate(template.root_at(0), dialect, usize::MAX);
    let page = offside_markup::render(&nodes, dialect, &mut |_| Err("no data".into()));
    assert_eq!(page.text, "<shop><loaf id=\"1\">Rye</loaf></shop>");
    assert_eq!(
        offside_markup::translate(&nodes, dialect),
        r#"[XElem "shop" [] [XElem "loaf" [("id",("1"))] [XText ("Rye")]]]"#
    );
}

#[test]
fn runs_an_xcerpt_program_on_its_own_documents() {
    let limits = offside_query::Limits::default();
    let loaded = sample::read("contacts.xml", CONTACTS.into(), &Options::default()).unwrap();
    let source = "GOAL all-names{ all var N } FROM contacts{{ var N ~> name{ \"Voss\" } }} END";
    let program = offside_query::Language::Xcerpt.parse(source, &limits);
    let outcome = program.run(0, &OneDocument(loaded.sample), &Budget::new(limits));
    assert_eq!(outcome.error, None);
    assert_eq!(outcome.results[0].to_xml(), "<all-names>\n  <name>Voss</name>\n</all-names>\n");
}

#[test]
fn parses_with_a_tree_sitter_grammar() {
    let language = offside_grammar::CLPFLEX.into();
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).unwrap();
    assert!(!parser.parse("p(X) :- q(X).", None).unwrap().root_node().has_error());
    assert!(parser.parse("p(X :- .", None).unwrap().root_node().has_error());
    tree_sitter::Query::new(&language, offside_grammar::CLPFLEX_HIGHLIGHTS).unwrap();
}

#[test]
fn reads_the_limits_of_a_settings_file() {
    let (settings, errors) = Settings::parse(include_str!("../../format-1/project/offside.toml"));
    assert_eq!(errors, []);
    let expected = Limits {
        file_size: 1_000_000,
        sample_size: 1 << 30,
        match_sample_size: 2_000_000_000,
        nesting: 500,
        entity_expansion: 20,
        entity_expansion_floor: 64 << 10,
        preview_matches: 500,
        preview_time: Duration::from_secs(90),
        match_limit: 3,
        match_timeout: Duration::from_secs(120),
        run_memory: 256 << 20,
        evaluation_steps: 1_000_000,
    };
    assert_eq!(settings.limits, expected);
}

#[test]
fn finds_each_released_rule_with_its_default_level() {
    let rows: Vec<&str> = include_str!("../../format-1/codes.tsv").lines().collect();
    assert_eq!(rows.len(), 87);
    for row in rows {
        let (code, level) = row.split_once('\t').unwrap();
        let rule = rules::find(code).unwrap_or_else(|| panic!("the rule `{code}` is gone"));
        assert_eq!(rule.severity.name(), level, "{code}");
    }
}
