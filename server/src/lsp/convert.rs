//! Converts the features' plain data to the protocol's types.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use offside_ide as ide;
use offside_ide::rules::{Rule, Severity};
use offside_text::lines::lines;
use offside_text::position::Points;
use tower_lsp::lsp_types::*;

use super::Server;
use super::job::Job;
use super::positions::{PositionEncoding, Positions};

pub(super) const FIX_ALL: &str = "source.fixAll.offside";

pub(super) const TOKEN_TYPES: [(ide::TokenKind, &str); 11] = [
    (ide::TokenKind::Type, "type"),
    (ide::TokenKind::Property, "property"),
    (ide::TokenKind::String, "string"),
    (ide::TokenKind::Number, "number"),
    (ide::TokenKind::Regexp, "regexp"),
    (ide::TokenKind::Comment, "comment"),
    (ide::TokenKind::Keyword, "keyword"),
    (ide::TokenKind::Operator, "operator"),
    (ide::TokenKind::Variable, "variable"),
    (ide::TokenKind::Function, "function"),
    (ide::TokenKind::Macro, "macro"),
];

/// Collects `items`, or returns `None` if there are none. A client that gets `null` instead of an
/// empty list falls back on the host language's server.
pub(super) fn non_empty<T>(items: impl IntoIterator<Item = T>) -> Option<Vec<T>> {
    let items: Vec<T> = items.into_iter().collect();
    if items.is_empty() { None } else { Some(items) }
}

/// Some editors render Markdown links in messages, and a user's text must not be able to add one.
pub(super) fn without_links(message: &str) -> String {
    message.replace("](", "] (")
}

fn file_uri(job: &Job, path: &Path) -> Option<Url> {
    job.server.state.lock().uri_of(path)
}

fn location_in_other_file(job: &Job, location: &ide::Location) -> Option<Location> {
    Some(Location::new(file_uri(job, &location.path)?, job.features.encoding.range(location)))
}

pub(super) fn location(job: &Job, target: &ide::Target) -> Option<Location> {
    match target {
        ide::Target::Here(range) => {
            Some(Location::new(job.uri.clone(), job.positions().range(range.clone())))
        }
        ide::Target::Elsewhere(location) => location_in_other_file(job, location),
    }
}

/// Converts a diagnostic without its related information, and puts it at `range`.
pub(super) fn diagnostic_at(diagnostic: &ide::Diagnostic, range: Range) -> Diagnostic {
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    Diagnostic {
        range,
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.into())),
        source: Some("offside".into()),
        message: diagnostic.message.clone(),
        ..Diagnostic::default()
    }
}

/// Converts the reason why a file cannot be read to a diagnostic in that file.
pub(super) fn file_error(
    rule: &Rule,
    error: &ide::FileError,
    encoding: PositionEncoding,
) -> Diagnostic {
    let range = error.location.as_ref().map(|location| encoding.range(location));
    diagnostic_at(&ide::Diagnostic::new(rule, 0..0, &error.message), range.unwrap_or_default())
}

fn diagnostic(job: &Job, diagnostic: &ide::Diagnostic) -> Diagnostic {
    let related = diagnostic.related.iter().filter_map(|(target, message)| {
        let location = location(job, target)?;
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    });
    let range = job.positions().range(diagnostic.range.clone());
    Diagnostic { related_information: non_empty(related), ..diagnostic_at(diagnostic, range) }
}

pub(super) fn diagnostics(job: &Job, diagnostics: &[ide::Diagnostic]) -> Vec<Diagnostic> {
    diagnostics.iter().map(|it| diagnostic(job, it)).collect()
}

pub(super) fn edits(job: &Job, edits: Vec<ide::TextEdit>) -> Vec<TextEdit> {
    edits
        .into_iter()
        .map(|edit| TextEdit::new(job.positions().range(edit.range), edit.text))
        .collect()
}

/// Combines edits to the job's document with edits to other files.
pub(super) fn workspace_edit(
    job: &Job,
    own_edits: Vec<ide::TextEdit>,
    other_edits: Vec<(ide::Location, String)>,
) -> Option<WorkspaceEdit> {
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    if !own_edits.is_empty() {
        changes.insert(job.uri.clone(), edits(job, own_edits));
    }
    for (location, text) in other_edits {
        let Location { uri, range } = location_in_other_file(job, &location)?;
        changes.entry(uri).or_default().push(TextEdit::new(range, text));
    }
    if changes.is_empty() { None } else { Some(WorkspaceEdit::new(changes)) }
}

/// Uses `documentChanges` only for a change that renames files, because not every client has them.
pub(super) fn project_change(server: &Server, change: ide::ProjectChange) -> Option<WorkspaceEdit> {
    let state = server.state.lock();
    let mut changes: BTreeMap<Url, Vec<TextEdit>> = BTreeMap::new();
    for (location, text) in change.edits {
        let edit = TextEdit::new(state.features.encoding.range(&location), text);
        changes.entry(state.uri_of(&location.path)?).or_default().push(edit);
    }
    if change.renames.is_empty() {
        return non_empty(changes).map(|changes| WorkspaceEdit::new(HashMap::from_iter(changes)));
    }
    let mut operations: Vec<_> =
        changes.into_iter().map(|(uri, it)| edit_operation(uri, it)).collect();
    for (old, new) in change.renames {
        operations.push(DocumentChangeOperation::Op(ResourceOp::Rename(RenameFile {
            old_uri: state.uri_of(&old)?,
            new_uri: state.uri_of(&new)?,
            options: None,
            annotation_id: None,
        })));
    }
    Some(with_operations(operations))
}

fn edit_operation(uri: Url, edits: Vec<TextEdit>) -> DocumentChangeOperation {
    DocumentChangeOperation::Edit(TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    })
}

fn with_operations(operations: Vec<DocumentChangeOperation>) -> WorkspaceEdit {
    let document_changes = Some(DocumentChanges::Operations(operations));
    WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
}

fn new_file(job: &Job, path: &Path, text: String) -> Option<WorkspaceEdit> {
    let uri = file_uri(job, path)?;
    let edit = TextEdit::new(Range::default(), text);
    if !job.features.create_files {
        // The best that such a client can get is an edit to the file that does not exist yet.
        return Some(WorkspaceEdit::new(HashMap::from([(uri, vec![edit])])));
    }
    let create = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
    let create = DocumentChangeOperation::Op(ResourceOp::Create(create));
    Some(with_operations(vec![create, edit_operation(uri, vec![edit])]))
}

fn command(job: &Job, title: String, command: ide::Command) -> Command {
    let arguments = std::iter::once(job.uri.as_str().into()).chain(command.arguments);
    Command::new(title, command.name.into(), Some(arguments.collect()))
}

pub(super) fn action_kind(kind: &ide::ActionKind) -> CodeActionKind {
    match kind {
        ide::ActionKind::QuickFix { .. } => CodeActionKind::QUICKFIX,
        ide::ActionKind::FixAll => CodeActionKind::new(FIX_ALL),
        ide::ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

pub(super) fn action(job: &Job, action: ide::Action) -> CodeActionOrCommand {
    let edit = match action.new_file {
        Some((path, text)) => new_file(job, &path, text),
        None => workspace_edit(job, action.edits, action.other_edits),
    };
    let mut converted = CodeAction {
        kind: Some(action_kind(&action.kind)),
        edit,
        command: action.command.map(|it| command(job, action.title.clone(), it)),
        title: action.title,
        ..CodeAction::default()
    };
    if let ide::ActionKind::QuickFix { diagnostic: fixed, is_preferred } = &action.kind {
        converted.diagnostics = Some(vec![diagnostic(job, fixed)]);
        converted.is_preferred = Some(*is_preferred);
    }
    CodeActionOrCommand::CodeAction(converted)
}

pub(super) fn lens(job: &Job, lens: ide::Lens) -> CodeLens {
    let command = match lens.command {
        Some(it) => command(job, lens.title, it),
        None => Command::new(lens.title, String::new(), None),
    };
    CodeLens { range: job.positions().range(lens.range), command: Some(command), data: None }
}

pub(super) fn hover(positions: Positions, hover: ide::Hover) -> Hover {
    let content = MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown };
    Hover { contents: HoverContents::Markup(content), range: Some(positions.range(hover.range)) }
}

/// Links `ranges`, which start with the outermost, and returns the innermost.
pub(super) fn selection_range(
    positions: Positions,
    ranges: Vec<std::ops::Range<usize>>,
) -> Option<SelectionRange> {
    let mut innermost = None;
    for range in ranges {
        let parent = innermost.map(Box::new);
        innermost = Some(SelectionRange { range: positions.range(range), parent });
    }
    innermost
}

/// Keeps only the outermost of the folds that start on a line, because editors show only one.
pub(super) fn folds(document: &ide::Document, folds: &[ide::Fold]) -> Vec<FoldingRange> {
    let mut folds: Vec<FoldingRange> = folds.iter().map(|it| fold(document, it)).collect();
    folds.retain(|fold| fold.start_line < fold.end_line);
    folds.sort_by_key(|fold| (fold.start_line, Reverse(fold.end_line)));
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

fn fold(document: &ide::Document, fold: &ide::Fold) -> FoldingRange {
    FoldingRange {
        start_line: document.line_of(fold.range.start) as u32,
        end_line: document.line_of(fold.range.end) as u32,
        kind: if fold.is_comment { Some(FoldingRangeKind::Comment) } else { None },
        ..FoldingRange::default()
    }
}

fn symbol_kind(kind: ide::SymbolKind) -> SymbolKind {
    match kind {
        ide::SymbolKind::Block => SymbolKind::NAMESPACE,
        ide::SymbolKind::Element => SymbolKind::FIELD,
        ide::SymbolKind::Control => SymbolKind::OPERATOR,
        ide::SymbolKind::Rule => SymbolKind::FUNCTION,
        ide::SymbolKind::Query => SymbolKind::EVENT,
    }
}

#[expect(deprecated, reason = "the struct has no other constructor")]
pub(super) fn document_symbol(positions: Positions, symbol: ide::Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: positions.range(symbol.range),
        selection_range: positions.range(symbol.name_range),
        children: non_empty(symbol.children.into_iter().map(|it| document_symbol(positions, it))),
    }
}

#[expect(deprecated, reason = "the struct has no other constructor")]
pub(super) fn workspace_symbol(
    positions: Positions,
    uri: &Url,
    symbol: ide::Symbol,
) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name,
        kind: symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), positions.range(symbol.name_range)),
        container_name: None,
    }
}

fn completion_kind(kind: ide::CompletionKind) -> CompletionItemKind {
    match kind {
        ide::CompletionKind::Element => CompletionItemKind::CLASS,
        ide::CompletionKind::Attribute => CompletionItemKind::PROPERTY,
        ide::CompletionKind::Value => CompletionItemKind::ENUM_MEMBER,
        ide::CompletionKind::Entity => CompletionItemKind::CONSTANT,
        ide::CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        ide::CompletionKind::Variable => CompletionItemKind::VARIABLE,
    }
}

pub(super) fn completion(job: &Job, rank: usize, item: ide::Completion) -> CompletionItem {
    let (new_text, insert_text_format) = match item.cursor {
        Some(cursor) if job.features.snippets => {
            (snippet(&item.insert, cursor), Some(InsertTextFormat::SNIPPET))
        }
        _ => (item.insert, None),
    };
    CompletionItem {
        kind: Some(completion_kind(item.kind)),
        label: item.label,
        detail: item.detail,
        sort_text: Some(format!("{rank:05}")),
        insert_text_format,
        text_edit: Some(TextEdit::new(job.positions().range(item.range), new_text).into()),
        ..CompletionItem::default()
    }
}

/// Returns a snippet that inserts `text` and leaves the cursor at the offset `cursor`.
fn snippet(text: &str, cursor: usize) -> String {
    let (before, after) = text.split_at(cursor);
    format!("{}$0{}", escape_snippet(before), escape_snippet(after))
}

fn escape_snippet(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}

pub(super) fn signature_help(job: &Job, help: ide::SignatureHelp) -> SignatureHelp {
    let mut points = Points::new(&help.label);
    let mut parameters = Vec::new();
    for range in help.parameters {
        // Only offsets can tell two parameters of one type apart.
        let label = if job.features.parameter_offsets {
            let ends = [range.start, range.end].map(|offset| points.at(offset));
            ParameterLabel::LabelOffsets(
                ends.map(|it| job.features.encoding.position(it).character),
            )
        } else {
            ParameterLabel::Simple(help.label[range].to_owned())
        };
        parameters.push(ParameterInformation { label, documentation: None });
    }
    let signature = SignatureInformation {
        label: help.label,
        documentation: Some(Documentation::String(help.description)),
        parameters: Some(parameters),
        active_parameter: None,
    };
    SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active_parameter as u32),
    }
}

pub(super) fn link(job: &Job, link: ide::Link) -> Option<DocumentLink> {
    let target = match link.target {
        ide::LinkTarget::File(path) => file_uri(job, &path)?,
        ide::LinkTarget::Address(url) => Url::parse(&url).ok()?,
    };
    Some(DocumentLink {
        range: job.positions().range(link.range),
        target: Some(target),
        tooltip: None,
        data: None,
    })
}

pub(super) fn inlay_hint(positions: Positions, hint: ide::InlayHint) -> InlayHint {
    InlayHint {
        position: positions.position(hint.offset),
        label: hint.label.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    }
}

/// Splits tokens at line breaks, because not every client supports tokens of several lines.
pub(super) fn semantic_tokens(
    positions: Positions,
    tokens: &[ide::SemanticToken],
) -> SemanticTokens {
    let text = positions.document.text();
    let mut points = Points::new(&text);
    let mut previous = Position::default();
    let mut data = Vec::new();
    for token in tokens {
        let token_type = TOKEN_TYPES.iter().position(|(kind, _)| *kind == token.kind).unwrap_or(0);
        for line in lines(&text[token.range.clone()]).filter(|line| !line.is_empty()) {
            let start = positions.encoding.position(points.at(token.range.start + line.start));
            let end = positions.encoding.position(points.at(token.range.start + line.end));
            let base_column = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - base_column,
                length: end.character - start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: 0,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}
