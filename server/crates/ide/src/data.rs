//! The plain data that features return. Ranges are byte offsets in the document.

use std::ops::Range;
use std::path::PathBuf;

use offside_base::Diagnostic;
use offside_text::edit::TextEdit;
use offside_text::position::Location;
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: Range<usize>,
    pub markdown: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fold {
    /// Folds from the line of its start to the line of its end.
    pub range: Range<usize>,
    pub is_comment: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub range: Range<usize>,
    pub name_range: Range<usize>,
    /// Whether it is a workspace symbol, as a top-level element or an element with an id is.
    pub is_landmark: bool,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Block,
    Element,
    Control,
    Rule,
    Query,
}

/// The ranges that a rename changes.
#[derive(Clone, Debug)]
pub struct Rename {
    /// The occurrence at the cursor.
    pub range: Range<usize>,
    pub occurrences: Vec<Range<usize>>,
}

/// A change to several files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProjectChange {
    /// Replacements, which do not overlap.
    pub edits: Vec<(Location, String)>,
    /// The old and the new path of each file to rename after the edits.
    pub renames: Vec<(PathBuf, PathBuf)>,
}

/// Describes the route or message whose arguments are being typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// Ranges of the label.
    pub parameters: Vec<Range<usize>>,
    /// It is past the parameters if there are too many arguments.
    pub active_parameter: usize,
    /// Plain text.
    pub description: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub range: Range<usize>,
    pub target: LinkTarget,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkTarget {
    File(PathBuf),
    Address(String),
}

/// May span lines. Tokens of one provider do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub range: Range<usize>,
    pub kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An element's name, or a term's label.
    Type,
    /// An attribute's name.
    Property,
    String,
    Number,
    Regexp,
    Comment,
    Keyword,
    Operator,
    Variable,
    Function,
    /// An entity, or a declaration such as a doctype.
    Macro,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: usize,
    /// Plain text.
    pub label: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    pub range: Range<usize>,
    /// Plain text.
    pub title: String,
    /// What a click does.
    pub command: Option<Command>,
}

/// A command that the editor can run. The server adds the document's URI as the first argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    pub name: &'static str,
    pub arguments: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// The text to replace, which is on one line and contains the cursor.
    pub range: Range<usize>,
    pub insert: String,
    /// Where in `insert` the cursor goes, if not to its end.
    pub cursor: Option<usize>,
    /// Plain text.
    pub detail: Option<String>,
}

impl Completion {
    /// The detail of a variable that a template uses but does not bind.
    pub(crate) const FREE_VARIABLE: &str = "from the Haskell scope";

    pub(crate) fn is_free_variable(&self) -> bool {
        self.detail.as_deref() == Some(Completion::FREE_VARIABLE)
    }

    /// Returns a completion that inserts its label.
    pub fn new(label: impl Into<String>, kind: CompletionKind, range: Range<usize>) -> Completion {
        let label = label.into();
        Completion { insert: label.clone(), label, kind, range, cursor: None, detail: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Element,
    Attribute,
    Value,
    Entity,
    Keyword,
    Variable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
    /// Replacements in other files.
    pub other_edits: Vec<(Location, String)>,
    /// A file to create, with its text.
    pub new_file: Option<(PathBuf, String)>,
    /// Runs after the edits.
    pub command: Option<Command>,
}

impl Action {
    pub fn new(title: impl Into<String>, kind: ActionKind, edits: Vec<TextEdit>) -> Action {
        Action {
            title: title.into(),
            kind,
            edits,
            other_edits: vec![],
            new_file: None,
            command: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix { diagnostic: Diagnostic, is_preferred: bool },
    FixAll,
    Rewrite,
}

/// The result of formatting.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formatted {
    pub edits: Vec<TextEdit>,
    /// The blocks that were not formatted, each with the reason.
    pub skipped: Vec<(Range<usize>, String)>,
}
