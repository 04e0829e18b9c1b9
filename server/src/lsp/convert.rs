//! From the features' plain data to the protocol's types.

use std::collections::HashMap;

use offside_ide as ide;
use offside_ide::rules::{Rule, Severity};
use offside_markup::text::lines;
use tower_lsp::lsp_types::*;

use super::job::Job;
use super::positions::{Positions, Unit};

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

/// An empty list is no answer, so that a client falls back on the host language's server.
pub(super) fn some<T>(items: impl IntoIterator<Item = T>) -> Option<Vec<T>> {
    Some(items.into_iter().collect::<Vec<T>>()).filter(|items| !items.is_empty())
}

pub(super) fn foreign_range(location: &ide::Location, unit: Unit) -> Range {
    Range::new(unit.position(location.start), unit.position(location.end))
}

fn foreign_location(job: &Job, location: &ide::Location) -> Option<Location> {
    let uri = job.server.state.lock().uri_of(&location.path)?;
    Some(Location::new(uri, foreign_range(location, job.abilities.unit)))
}

pub(super) fn location(job: &Job, target: &ide::Target) -> Option<Location> {
    match target {
        ide::Target::Here(range) => {
            Some(Location::new(job.uri.clone(), job.positions().range(range.clone())))
        }
        ide::Target::Elsewhere(location) => foreign_location(job, location),
    }
}

pub(super) fn bare_diagnostic(found: &ide::Diagnostic, range: Range) -> Diagnostic {
    let severity = match found.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let code = NumberOrString::String(found.code.into());
    Diagnostic::new(
        range,
        Some(severity),
        Some(code),
        Some("offside".into()),
        found.message.clone(),
        None,
        None,
    )
}

/// Why a file cannot be read, as a diagnostic in that file.
pub(super) fn file_fault(rule: &Rule, error: &ide::FileError, unit: Unit) -> Diagnostic {
    let range = error.location.as_ref().map(|location| foreign_range(location, unit));
    bare_diagnostic(&ide::Diagnostic::new(rule, 0..0, &error.message), range.unwrap_or_default())
}

fn diagnostic(job: &Job, found: &ide::Diagnostic) -> Diagnostic {
    let related = found.related.iter().filter_map(|(target, message)| {
        Some(DiagnosticRelatedInformation {
            location: location(job, target)?,
            message: message.clone(),
        })
    });
    Diagnostic {
        related_information: some(related),
        ..bare_diagnostic(found, job.positions().range(found.range.clone()))
    }
}

pub(super) fn diagnostics(job: &Job, found: Vec<ide::Diagnostic>) -> Vec<Diagnostic> {
    found.iter().map(|found| diagnostic(job, found)).collect()
}

pub(super) fn edits(job: &Job, edits: Vec<ide::TextEdit>) -> Vec<TextEdit> {
    edits
        .into_iter()
        .map(|edit| TextEdit::new(job.positions().range(edit.range), edit.text))
        .collect()
}

pub(super) fn workspace_edit(
    job: &Job,
    here: Vec<ide::TextEdit>,
    elsewhere: Vec<(ide::Location, String)>,
) -> Option<WorkspaceEdit> {
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    changes.extend(some(edits(job, here)).map(|edits| (job.uri.clone(), edits)));
    for (location, text) in elsewhere {
        let Location { uri, range } = foreign_location(job, &location)?;
        changes.entry(uri).or_default().push(TextEdit::new(range, text));
    }
    (!changes.is_empty()).then(|| WorkspaceEdit::new(changes))
}

/// A client that cannot create files gets an edit of the file that is not there yet.
fn new_file(job: &Job, path: &std::path::Path, text: String) -> Option<WorkspaceEdit> {
    let (uri, edit) =
        (job.server.state.lock().uri_of(path)?, TextEdit::new(Range::default(), text));
    if !job.abilities.creates_files {
        return Some(WorkspaceEdit::new(HashMap::from([(uri, vec![edit])])));
    }
    let create = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
    let operations = vec![
        DocumentChangeOperation::Op(ResourceOp::Create(create)),
        DocumentChangeOperation::Edit(TextDocumentEdit {
            text_document,
            edits: vec![OneOf::Left(edit)],
        }),
    ];
    Some(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(operations)),
        ..WorkspaceEdit::default()
    })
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
    let (diagnostics, is_preferred) = match &action.kind {
        ide::ActionKind::QuickFix { diagnostic: found, is_preferred } => {
            (Some(vec![diagnostic(job, found)]), Some(*is_preferred))
        }
        _ => (None, None),
    };
    CodeActionOrCommand::CodeAction(CodeAction {
        kind: Some(action_kind(&action.kind)),
        edit: match action.new_file {
            Some((path, text)) => new_file(job, &path, text),
            None => workspace_edit(job, action.edits, action.other_edits),
        },
        command: action.command.map(|found| command(job, action.title.clone(), found)),
        title: action.title,
        diagnostics,
        is_preferred,
        ..CodeAction::default()
    })
}

pub(super) fn lens(job: &Job, lens: ide::Lens) -> CodeLens {
    let command = match lens.command {
        Some(found) => command(job, lens.title, found),
        None => Command::new(lens.title, String::new(), None),
    };
    CodeLens { range: job.positions().range(lens.range), command: Some(command), data: None }
}

/// Of the folds that start on one line the outermost is kept, since editors show only one.
pub(super) fn folds(document: &ide::Document, folds: Vec<ide::Fold>) -> Vec<FoldingRange> {
    let fold = |fold: ide::Fold| FoldingRange {
        start_line: document.line_of(fold.range.start) as u32,
        end_line: document.line_of(fold.range.end) as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    let mut folds: Vec<_> =
        folds.into_iter().map(fold).filter(|fold| fold.start_line < fold.end_line).collect();
    folds.sort_by_key(|fold| (fold.start_line, std::cmp::Reverse(fold.end_line)));
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

pub(super) fn symbol_kind(kind: ide::SymbolKind) -> SymbolKind {
    match kind {
        ide::SymbolKind::Block => SymbolKind::NAMESPACE,
        ide::SymbolKind::Element => SymbolKind::FIELD,
        ide::SymbolKind::Control => SymbolKind::OPERATOR,
        ide::SymbolKind::Rule => SymbolKind::FUNCTION,
        ide::SymbolKind::Query => SymbolKind::EVENT,
    }
}

#[expect(deprecated, reason = "the struct has no other constructor")]
pub(super) fn symbol(positions: Positions, found: ide::Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: found.name,
        detail: found.detail,
        kind: symbol_kind(found.kind),
        tags: None,
        deprecated: None,
        range: positions.range(found.range),
        selection_range: positions.range(found.name_range),
        children: some(found.children.into_iter().map(|child| symbol(positions, child))),
    }
}

#[expect(deprecated, reason = "the struct has no other constructor")]
pub(super) fn workspace_symbol(
    positions: Positions,
    uri: &Url,
    found: ide::Symbol,
) -> SymbolInformation {
    SymbolInformation {
        name: found.name,
        kind: symbol_kind(found.kind),
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), positions.range(found.name_range)),
        container_name: None,
    }
}

pub(super) fn completion(job: &Job, rank: usize, item: ide::Completion) -> CompletionItem {
    let escaped = |text: &str| text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
    let snippet = item.cursor.filter(|_| job.abilities.takes_snippets).map(|cursor| {
        let (before, after) = item.insert.split_at(cursor);
        format!("{}$0{}", escaped(before), escaped(after))
    });
    CompletionItem {
        kind: Some(match item.kind {
            ide::CompletionKind::Element => CompletionItemKind::CLASS,
            ide::CompletionKind::Attribute => CompletionItemKind::PROPERTY,
            ide::CompletionKind::Value => CompletionItemKind::ENUM_MEMBER,
            ide::CompletionKind::Entity => CompletionItemKind::CONSTANT,
            ide::CompletionKind::Keyword => CompletionItemKind::KEYWORD,
            ide::CompletionKind::Variable => CompletionItemKind::VARIABLE,
        }),
        label: item.label,
        detail: item.detail,
        sort_text: Some(format!("{rank:05}")),
        insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(
            TextEdit::new(job.positions().range(item.range), snippet.unwrap_or(item.insert)).into(),
        ),
        ..CompletionItem::default()
    }
}

pub(super) fn link(job: &Job, link: ide::Link) -> Option<DocumentLink> {
    let target = match link.target {
        ide::LinkTarget::File(path) => job.server.state.lock().uri_of(&path)?,
        ide::LinkTarget::Address(address) => Url::parse(&address).ok()?,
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

/// One token for each line, since not every client takes longer ones.
pub(super) fn semantic_tokens(
    positions: Positions,
    tokens: Vec<ide::SemanticToken>,
) -> SemanticTokens {
    let text = positions.document.text();
    let (mut points, mut previous, mut data) =
        (ide::Points::new(&text), Position::default(), vec![]);
    for token in tokens {
        let token_type =
            TOKEN_TYPES.iter().position(|(kind, _)| *kind == token.kind).unwrap_or(0) as u32;
        for line in lines(&text[token.range.clone()]).filter(|line| !line.is_empty()) {
            let [start, end] = [line.start, line.end]
                .map(|offset| positions.unit.position(points.at(token.range.start + offset)));
            let delta_line = start.line - previous.line;
            let delta_start =
                start.character - if delta_line == 0 { previous.character } else { 0 };
            let length = end.character - start.character;
            data.push(SemanticToken {
                delta_line,
                delta_start,
                length,
                token_type,
                token_modifiers_bitset: 0,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}
