//! The public items of `offside-ide` 0.1.0.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_ide::rules::{Rule, Severity};
use offside_ide::settings::Settings;
use offside_ide::{
    Action, ActionKind, BlockTree, Command, Completion, CompletionKind, Context, Diagnostic,
    Document, FileError, FileType, Files, Fold, Formatted, Hover, InlayHint, Lens, Link,
    LinkTarget, Location, NoFiles, Point, Points, Rename, SemanticToken, Symbol, SymbolKind,
    Target, TextEdit, TokenKind, actions, completions, definitions, diagnostics, fix_all, folds,
    format, hover, indent_new_line, inlay_hints, landmarks, lenses, linked_ranges, links,
    occurrences, preview, references, refusals, rename, render, selection_ranges, semantic_tokens,
    slow_diagnostics, symbols, trees,
};
use offside_markup::{Block, FileKind, Reading, Source};
use offside_query::sample::{Loaded, Options};
use ropey::Rope;
use serde_json::Value as Json;

fn values() {
    let _: fn(Context, Range<usize>) -> Vec<Action> = actions;
    let _: fn(Context, usize) -> Vec<Completion> = completions;
    let _: fn(Context, usize) -> Vec<Target> = definitions;
    let _: fn(Context) -> Vec<Diagnostic> = diagnostics;
    let _: fn(Context) -> Vec<TextEdit> = fix_all;
    let _: fn(Context) -> Vec<Fold> = folds;
    let _: fn(Context, Option<Range<usize>>) -> Formatted = format;
    let _: fn(Context, usize) -> Option<Hover> = hover;
    let _: fn(Context, usize) -> Option<TextEdit> = indent_new_line;
    let _: fn(Context, Range<usize>) -> Vec<InlayHint> = inlay_hints;
    let _: fn(Context, &str) -> Vec<Symbol> = landmarks;
    let _: fn(Context) -> Vec<Lens> = lenses;
    let _: fn(Context, usize) -> Vec<Range<usize>> = linked_ranges;
    let _: fn(Context) -> Vec<Link> = links;
    let _: fn(Context, usize) -> Option<Rename> = occurrences;
    let _: fn(Context, usize) -> Option<Json> = preview;
    let _: fn(Context, usize, bool) -> Vec<Target> = references;
    let _: fn(Context) -> Vec<Diagnostic> = refusals;
    let _: fn(Context, usize, &str) -> Option<Result<Vec<TextEdit>, String>> = rename;
    let _: fn(Context, Option<&Json>) -> Result<String, Vec<(Range<usize>, String)>> = render;
    let _: fn(Context, usize) -> Vec<Range<usize>> = selection_ranges;
    let _: fn(Context, Range<usize>) -> Vec<SemanticToken> = semantic_tokens;
    let _: fn(Context) -> Vec<Diagnostic> = slow_diagnostics;
    let _: fn(Context) -> Vec<Symbol> = symbols;
    fn call_trees(cx: Context) -> impl Iterator<Item = BlockTree> {
        trees(cx)
    }
}

fn action_type() {
    all_fields! { Action =>
        title: String, kind: ActionKind, edits: Vec<TextEdit>,
        other_edits: Vec<(Location, String)>, new_file: Option<(PathBuf, String)>,
        command: Option<Command>
    }
    implements! { Action => Clone + Debug + Eq + Send + Sync }
    fn new(title: impl Into<String>, kind: ActionKind, edits: Vec<TextEdit>) -> Action {
        Action::new(title, kind, edits)
    }
}

fn action_kind_type() {
    variants! { ActionKind =>
        QuickFix { diagnostic: Diagnostic, is_preferred: bool }, FixAll, Rewrite
    }
    implements! { ActionKind => Clone + Debug + Eq + Send + Sync }
}

fn block_tree_type<'a>() {
    implements! { BlockTree<'a> => Send + Sync }
    let _: fn(&BlockTree<'a>) -> Json = BlockTree::to_json;
    let _: fn(&BlockTree<'a>) -> String = BlockTree::to_text;
}

fn command_type() {
    all_fields! { Command => name: &'static str, arguments: Vec<Json> }
    implements! { Command => Clone + Debug + Eq + Send + Sync }
}

fn completion_type() {
    all_fields! { Completion =>
        label: String, kind: CompletionKind, range: Range<usize>, insert: String,
        cursor: Option<usize>, detail: Option<String>
    }
    implements! { Completion => Clone + Debug + Eq + Send + Sync }
    fn new(label: impl Into<String>, kind: CompletionKind, range: Range<usize>) -> Completion {
        Completion::new(label, kind, range)
    }
}

fn completion_kind_type() {
    variants! { CompletionKind => Element, Attribute, Value, Entity, Keyword, Variable }
    implements! { CompletionKind => Copy + Debug + Eq + Send + Sync }
}

fn context_type<'a>() {
    all_fields! { Context<'a> =>
        document: &'a Document, settings: &'a Settings, settings_folder: Option<&'a Path>,
        files: &'a dyn Files
    }
    implements! { Context<'a> => Copy + Send + Sync }
    let _: fn(&Context<'a>, &str) -> PathBuf = Context::resolve;
}

fn diagnostic_type() {
    all_fields! { Diagnostic =>
        code: &'static str, severity: Severity, range: Range<usize>, message: String,
        related: Vec<(Target, String)>
    }
    implements! { Diagnostic => Clone + Debug + Eq + Send + Sync }
    fn new(rule: &Rule, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(rule, range, message)
    }
}

fn document_type() {
    implements! { Document => Clone + Send + Sync }
    let _: fn(Document, Reading) -> Document = Document::read_as;
    let _: fn(Document, &'static str) -> Document = Document::decoded_from;
    let _: fn(&Document) -> &'static str = Document::encoding;
    let _: fn(&mut Document, Range<usize>, &str) = Document::edit;
    let _: fn(&Document) -> &Path = Document::path;
    let _: fn(&Document) -> FileType = Document::file_type;
    let _: fn(&Document) -> &Rope = Document::rope;
    let _: fn(&Document) -> Arc<String> = Document::text;
    let _: fn(&Document, Range<usize>) -> String = Document::slice;
    let _: fn(&Document, usize) -> usize = Document::line_of;
    let _: fn(&Document, usize) -> Range<usize> = Document::line_range;
    let _: fn(&Document) -> &'static str = Document::line_break;
    let _: fn(&Document) -> Option<&Source> = Document::source;
    let _: fn(&Document) -> &[Block] = Document::blocks;
    let _: fn(&Document, usize) -> Option<&Block> = Document::block_at;
    fn new(
        path: impl Into<PathBuf>,
        file_type: FileType,
        text: &str,
        settings: &Settings,
    ) -> Document {
        Document::new(path, file_type, text, settings)
    }
}

fn file_error_type() {
    all_fields! { FileError => message: String, location: Option<Location> }
    implements! { FileError => Clone + Debug + Eq + Send + Sync }
}

fn file_type_type() {
    // A new language adds a variant, so this match has a wildcard arm.
    let _ = |file_type: FileType| {
        matches!(
            file_type,
            FileType::LayoutHtml
                | FileType::LayoutXml
                | FileType::Curry
                | FileType::LiterateCurry
                | FileType::Hamlet
                | FileType::Haskell
                | FileType::Xcerpt
                | FileType::Clpflex
                | FileType::Xml
                | FileType::Json
                | FileType::Settings
        )
    };
    implements! { FileType => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(&Path) -> Option<FileType> = FileType::of_path;
    let _: fn(&str) -> Option<FileType> = FileType::of_language_id;
    let _: fn(FileType) -> bool = FileType::is_source;
    let _: fn(FileType) -> bool = FileType::is_host;
    let _: fn(FileType) -> bool = FileType::has_patterns;
    let _: fn(FileType) -> Option<FileKind> = FileType::markup_kind;
    fn source_extensions() -> impl Iterator<Item = &'static str> {
        FileType::source_extensions()
    }
}

fn files_trait() {
    struct Required;
    impl Files for Required {}

    struct Overridden;
    impl Files for Overridden {
        fn text(&self, _: &Path) -> Result<String, FileError> {
            unreachable!()
        }
        fn sample(&self, _: &Path, _: &Options) -> Result<Arc<Loaded>, FileError> {
            unreachable!()
        }
        fn exists(&self, _: &Path) -> bool {
            unreachable!()
        }
        fn glob(&self, _: &Path, _: &str) -> Vec<PathBuf> {
            unreachable!()
        }
        fn chosen_samples(&self) -> Vec<PathBuf> {
            unreachable!()
        }
        fn users_of_sample(&self, _: &Path) -> Vec<Document> {
            unreachable!()
        }
        fn is_cancelled(&self) -> bool {
            unreachable!()
        }
    }

    let _: &dyn Files = &Required;
}

fn fold_type() {
    all_fields! { Fold => range: Range<usize>, is_comment: bool }
    implements! { Fold => Clone + Debug + Eq + Send + Sync }
}

fn formatted_type() {
    all_fields! { Formatted => edits: Vec<TextEdit>, skipped: Vec<(Range<usize>, String)> }
    implements! { Formatted => Clone + Debug + Default + Eq + Send + Sync }
}

fn hover_type() {
    all_fields! { Hover => range: Range<usize>, markdown: String }
    implements! { Hover => Clone + Debug + Eq + Send + Sync }
}

fn inlay_hint_type() {
    all_fields! { InlayHint => offset: usize, label: String }
    implements! { InlayHint => Clone + Debug + Eq + Send + Sync }
}

fn lens_type() {
    all_fields! { Lens => range: Range<usize>, title: String, command: Option<Command> }
    implements! { Lens => Clone + Debug + Eq + Send + Sync }
}

fn link_type() {
    all_fields! { Link => range: Range<usize>, target: LinkTarget }
    implements! { Link => Clone + Debug + Eq + Send + Sync }
}

fn link_target_type() {
    variants! { LinkTarget => File(PathBuf), Address(String) }
    implements! { LinkTarget => Clone + Debug + Eq + Send + Sync }
}

fn location_type() {
    all_fields! { Location => path: PathBuf, start: Point, end: Point }
    implements! { Location => Clone + Debug + Eq + Send + Sync }
}

fn no_files_type() {
    let _: NoFiles = NoFiles;
    implements! { NoFiles => Files + Send + Sync }
}

fn point_type() {
    all_fields! { Point => line: usize, bytes: usize, utf16: usize, chars: usize }
    implements! { Point => Copy + Debug + Default + Eq + Send + Sync }
}

fn points_type<'a>() {
    implements! { Points<'a> => Send + Sync }
    let _: fn(&'a str) -> Points<'a> = Points::new;
    let _: fn(&mut Points<'a>, usize) -> Point = Points::at;
    fn location<'a>(
        it: &mut Points<'a>,
        path: impl Into<PathBuf>,
        range: Range<usize>,
    ) -> Location {
        Points::location(it, path, range)
    }
}

fn rename_type() {
    all_fields! { Rename => range: Range<usize>, occurrences: Vec<Range<usize>> }
    implements! { Rename => Clone + Debug + Send + Sync }
}

fn semantic_token_type() {
    all_fields! { SemanticToken => range: Range<usize>, kind: TokenKind }
    implements! { SemanticToken => Clone + Debug + Eq + Send + Sync }
}

fn symbol_type() {
    all_fields! { Symbol =>
        name: String, detail: Option<String>, kind: SymbolKind, range: Range<usize>,
        name_range: Range<usize>, is_landmark: bool, children: Vec<Symbol>
    }
    implements! { Symbol => Clone + Debug + Eq + Send + Sync }
}

fn symbol_kind_type() {
    variants! { SymbolKind => Block, Element, Control, Rule, Query }
    implements! { SymbolKind => Copy + Debug + Eq + Send + Sync }
}

fn target_type() {
    variants! { Target => Here(Range<usize>), Elsewhere(Location) }
    implements! { Target => Clone + Debug + Eq + Send + Sync }
}

fn text_edit_type() {
    all_fields! { TextEdit => range: Range<usize>, text: String }
    implements! { TextEdit => Clone + Debug + Eq + Send + Sync }
    let _: fn(Range<usize>) -> TextEdit = TextEdit::delete;
    let _: fn(&str, &[TextEdit]) -> String = TextEdit::apply_all;
    fn replace(range: Range<usize>, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(range, text)
    }
    fn insert(offset: usize, text: impl Into<String>) -> TextEdit {
        TextEdit::insert(offset, text)
    }
}

fn token_kind_type() {
    variants! { TokenKind =>
        Type, Property, String, Number, Regexp, Comment, Keyword, Operator, Variable, Function,
        Macro
    }
    implements! { TokenKind => Copy + Debug + Eq + Send + Sync }
}

mod hamlet {
    #[expect(unused_imports, reason = "the module is public, but has no public items")]
    use offside_ide::hamlet;
}

mod html {
    use std::fmt::Debug;
    use std::hash::Hash;

    use offside_ide::html::{
        Attribute, Element, Place, Refusal, Values, attribute, attribute_names, attributes,
        element, elements, entities, entity, is_custom_element, is_extension_attribute,
    };

    fn values() {
        let _: fn(&str, &str) -> Option<&'static Attribute> = attribute;
        let _: fn(Place, &str) -> Vec<&'static str> = attribute_names;
        let _: fn(&str) -> Option<&'static Element> = element;
        let _: fn() -> Vec<&'static str> = entities;
        let _: fn(&str) -> Option<String> = entity;
        let _: fn(&str) -> bool = is_custom_element;
        let _: fn(&str) -> bool = is_extension_attribute;
        fn call_attributes(owner: &str) -> impl Iterator<Item = &'static Attribute> + use<> {
            attributes(owner)
        }
        fn call_elements() -> impl Iterator<Item = &'static Element> {
            elements()
        }
    }

    fn attribute_type() {
        all_fields! { Attribute => name: &'static str, values: Values, is_obsolete: bool }
        implements! { Attribute => Debug + Send + Sync }
        let _: fn(&Attribute, &str) -> String = Attribute::facts;
    }

    fn element_type() {
        some_fields! { Element => name: &'static str }
        implements! { Element => Debug + Send + Sync }
        let _: fn(&Element) -> bool = Element::is_void;
        let _: fn(&Element) -> bool = Element::is_obsolete;
        let _: fn(&Element) -> bool = Element::is_phrasing;
        let _: fn(&Element) -> bool = Element::may_hold_text;
        let _: fn(&Element) -> String = Element::link;
        let _: fn(&Element) -> String = Element::facts;
        let _: fn(&Element) -> String = Element::content;
    }

    fn place_type() {
        implements! { Place => Copy + Debug + Eq + Hash + Send + Sync }
        let _: Place = Place::UNKNOWN;
        let _: fn(Place, &str) -> Place = Place::enter;
        let _: fn(Place) -> Place = Place::enter_unknown;
        let _: fn(Place) -> bool = Place::is_unknown;
        let _: fn(Place) -> bool = Place::is_raw;
        let _: fn(Place, &str) -> bool = Place::is_foreign;
        let _: fn(Place) -> Option<&'static Element> = Place::refuses_text;
        let _: fn(Place) -> Vec<&'static str> = Place::elements;
        fn under<'a>(ancestors: impl IntoIterator<Item = &'a str>) -> Place {
            Place::under(ancestors)
        }
        fn refusal(
            it: Place,
            name: &str,
            is_interactive: impl FnOnce() -> bool,
        ) -> Option<Refusal> {
            Place::refusal(it, name, is_interactive)
        }
    }

    fn refusal_type() {
        variants! { Refusal =>
            NotAChild { parent: &'static Element, holder: &'static Element },
            ForbiddenBy(&'static Element), NeedsRoot(&'static str)
        }
        implements! { Refusal => Copy + Debug + Send + Sync }
        let _: fn(Refusal, &str) -> String = Refusal::message;
    }

    fn values_type() {
        variants! { Values =>
            Any, Flag, OneOf(&'static [&'static str]), SomeOf(&'static [&'static str]),
            Usually(&'static [&'static str])
        }
        implements! { Values => Copy + Debug + Eq + Send + Sync }
        fn keywords(it: Values) -> impl Iterator<Item = &'static str> {
            Values::keywords(it)
        }
    }
}

mod import {
    use std::fmt::Debug;
    use std::ops::Range;

    use offside_ide::import::{ImportError, Target, guess_language, import};
    use offside_ide::settings::Settings;
    use offside_markup::Language;

    fn values() {
        let _: fn(&str) -> Language = guess_language;
        let _: fn(&str, Language, Target, &Settings) -> Result<String, ImportError> = import;
    }

    fn import_error_type() {
        all_fields! { ImportError => range: Range<usize>, message: String }
        implements! { ImportError => Clone + Debug + Eq + Send + Sync }
    }

    fn target_type() {
        variants! { Target => Layout, Hamlet }
        implements! { Target => Copy + Debug + Eq + Send + Sync }
    }
}

mod patterns {
    use std::fmt::Debug;
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use offside_ide::patterns::{
        Purpose, Report, SHOW_RESULTS, Session, results_text, sample_faults, sample_files,
    };
    use offside_ide::{Context, Diagnostic, Location};
    use offside_query::preview::WhyNot;
    use offside_query::program::{Match, Outcome, Query, Remark};
    use serde_json::Value as Json;

    fn values() {
        const _: &str = SHOW_RESULTS;
        let _: fn(Context, usize) -> Option<String> = results_text;
        let _: fn(Context, &Path) -> Vec<(Location, Diagnostic)> = sample_faults;
        let _: fn(Context) -> Vec<PathBuf> = sample_files;
    }

    fn purpose_type() {
        variants! { Purpose =>
            Editor, Glance, Command { limit: Option<usize>, timeout: Option<Duration> }
        }
        implements! { Purpose => Copy + Debug + Eq + Send + Sync }
    }

    fn report_type() {
        some_fields! { Report =>
            query: Query, line: usize, outcome: Outcome, why_not: Option<WhyNot>
        }
        implements! { Report => Send + Sync }
        let _: fn(&Report) -> Option<String> = Report::unreadable_sample;
        let _: fn(&Report) -> bool = Report::is_success;
        let _: fn(&Report) -> Vec<String> = Report::notes;
        let _: fn(&Report) -> String = Report::remarks;
        let _: fn(&Report) -> Json = Report::heading_json;
        let _: fn(&Match) -> Json = Report::match_json;
        fn lines(it: &Report, most: usize) -> impl Iterator<Item = String> {
            Report::lines(it, most)
        }
    }

    fn session_type<'a>() {
        implements! { Session<'a> => Send + Sync }
        let _: fn(Context<'a>) -> Option<Session<'a>> = Session::of_any;
        let _: for<'s> fn(&'s Session<'a>) -> &'s [Query] = Session::queries;
        let _: for<'s> fn(&'s Session<'a>) -> &'s [Remark] = Session::errors;
        let _: fn(&Session<'a>, usize, Purpose) -> Report = Session::run;
    }
}

mod rules {
    use std::fmt::Debug;
    use std::hash::Hash;

    use offside_ide::rules::{
        BAD_SETTING, Example, Rule, Severity, all, find, unknown_code_message,
    };

    fn values() {
        let _: &Rule = &BAD_SETTING;
        let _: fn(&str) -> Option<&'static Rule> = find;
        let _: fn(&str) -> String = unknown_code_message;
        fn call_all() -> impl Iterator<Item = &'static Rule> {
            all()
        }
    }

    fn example_type() {
        all_fields! { Example => is_bad: bool, extension: &'static str, text: String }
        implements! { Example => Debug + Eq + Send + Sync }
    }

    fn rule_type() {
        some_fields! { Rule => code: &'static str, severity: Severity }
        implements! { Rule => Debug + Eq + Send + Sync }
        let _: fn(&Rule) -> String = Rule::summary;
        let _: fn(&Rule) -> String = Rule::page;
        let _: fn(&Rule) -> Vec<Example> = Rule::examples;
    }

    fn severity_type() {
        variants! { Severity => Hint, Warning, Error }
        implements! { Severity => Copy + Debug + Hash + Ord + Send + Sync }
        let _: fn(Severity) -> &'static str = Severity::name;
    }
}

mod settings {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::ops::Range;
    use std::time::Duration;

    use offside_ide::rules::{Rule, Severity};
    use offside_ide::settings::{FILE_NAME, Format, Limits, OwnNames, SettingError, Settings};

    fn values() {
        const _: &str = FILE_NAME;
    }

    fn format_type() {
        all_fields! { Format => indent: usize }
        implements! { Format => Clone + Debug + Default + Eq + Send + Sync }
    }

    fn limits_type() {
        all_fields! { Limits =>
            file_size: u64, sample_size: u64, match_sample_size: u64, nesting: usize,
            entity_expansion: u64, entity_expansion_floor: u64, preview_matches: usize,
            preview_time: Duration, match_limit: usize, match_timeout: Duration, run_memory: u64,
            evaluation_steps: u64
        }
        implements! { Limits => Clone + Debug + Default + Eq + Send + Sync }
        let _: usize = Limits::DEEPEST_NESTING;
    }

    fn own_names_type() {
        all_fields! { OwnNames => elements: Vec<String>, attributes: Vec<String> }
        implements! { OwnNames => Clone + Debug + Default + Eq + Hash + Send + Sync }
        let _: fn(&OwnNames, &str) -> bool = OwnNames::has_element;
        let _: fn(&OwnNames, &str) -> bool = OwnNames::has_attribute;
    }

    fn setting_error_type() {
        all_fields! { SettingError => range: Range<usize>, message: String }
        implements! { SettingError => Clone + Debug + Eq + Send + Sync }
    }

    fn settings_type() {
        some_fields! { Settings =>
            html: OwnNames, samples: Vec<String>, addresses: Vec<(String, String)>, format: Format,
            limits: Limits
        }
        implements! { Settings => Clone + Debug + Default + Eq + Send + Sync }
        let _: fn(&str) -> (Settings, Vec<SettingError>) = Settings::parse;
        let _: fn(&Settings, &Rule) -> Option<Severity> = Settings::severity;
        let _: fn(&Settings, &str, Severity) -> Option<Severity> = Settings::level;
        let _: for<'s> fn(&'s Settings, &str) -> Option<&'s str> = Settings::local_file;
    }
}
