//! What the editors' live panels show: the response to `offside/preview`.
//!
//! `R` is the type of a range in the document. The VS Code extension's TypeScript types are
//! generated from the types here, doc comments included.

#[cfg(test)]
mod typescript;

use std::ops::Range;

use offside_markup::Language;
use offside_runner::{MatchRecord, ReportHeading, Table};
use serde::Serialize;
use serde_json::Value;

/// A preview whose ranges are byte offsets.
pub type BytePreview = Preview<Range<usize>>;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Preview<R> {
    Template(TemplatePreview<R>),
    Matches(Box<MatchesPreview<R>>),
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TemplatePreview<R> {
    pub(crate) language: PageLanguage,
    pub(crate) reading: &'static str,
    pub(crate) range: R,
    pub(crate) page: String,
    /// For HTML, the page with an index into `places` in each element's `data-offside` attribute.
    pub(crate) located_page: Option<String>,
    pub(crate) places: Vec<ElementSource<R>>,
    pub(crate) tree: Vec<TreeNode<R>>,
    /// The generated expression, for a template in a Curry module.
    pub(crate) code: Option<String>,
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum PageLanguage {
    Html,
    Xml,
}

impl From<Language> for PageLanguage {
    fn from(language: Language) -> Self {
        match language {
            Language::Html => PageLanguage::Html,
            Language::Xml => PageLanguage::Xml,
        }
    }
}

/// Where an element of the page is in the template.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ElementSource<R> {
    pub range: R,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct TreeNode<R> {
    pub kind: TreeNodeKind,
    pub label: String,
    pub range: Option<R>,
    pub children: Vec<TreeNode<R>>,
}

/// A `cut` node replaces nodes that were left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum TreeNodeKind {
    Element,
    Text,
    Verbatim,
    Control,
    Cut,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MatchesPreview<R> {
    pub(crate) range: R,
    pub(crate) summary: String,
    /// The whole report as plain text.
    pub(crate) text: String,
    pub(crate) table: Table,
    /// The results that belong to no single match, as XML.
    pub(crate) built: Vec<String>,
    pub(crate) excerpts: Vec<Excerpt>,
    pub(crate) query: QueryResult,
}

/// A query in the JSON format of `offside match`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct QueryResult {
    #[serde(flatten)]
    pub heading: ReportHeading,
    /// One for each row of the table.
    pub matches: Vec<LocatedMatch>,
    #[cfg_attr(test, ts(type = "unknown[]"))]
    pub results: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct LocatedMatch {
    #[serde(flatten)]
    pub record: MatchRecord,
    /// In characters, counted from 1.
    pub column: Option<usize>,
}

/// The lines of a sample around its marked nodes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Excerpt {
    pub name: String,
    /// A sample that is a constant of the program has no path.
    pub path: Option<String>,
    pub lines: Vec<ExcerptLine>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ExcerptLine {
    /// Counted from 1.
    pub line: usize,
    pub pieces: Vec<ExcerptPiece>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ExcerptPiece {
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub mark: Option<Mark>,
}

/// Why a node of a sample is highlighted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Match,
    Binding,
    Miss,
}

impl<R> Preview<R> {
    /// Converts every range to another type.
    pub fn map_ranges<S>(self, convert: impl Fn(R) -> S) -> Preview<S> {
        match self {
            Preview::Template(preview) => Preview::Template(preview.map_ranges(&convert)),
            Preview::Matches(preview) => Preview::Matches(Box::new(preview.map_ranges(&convert))),
        }
    }
}

impl<R> TemplatePreview<R> {
    fn map_ranges<S>(self, convert: &impl Fn(R) -> S) -> TemplatePreview<S> {
        let places = self.places.into_iter();
        TemplatePreview {
            language: self.language,
            reading: self.reading,
            range: convert(self.range),
            page: self.page,
            located_page: self.located_page,
            places: places.map(|place| ElementSource { range: convert(place.range) }).collect(),
            tree: self.tree.into_iter().map(|node| node.map_ranges(convert)).collect(),
            code: self.code,
            notes: self.notes,
        }
    }
}

impl<R> TreeNode<R> {
    fn map_ranges<S>(self, convert: &impl Fn(R) -> S) -> TreeNode<S> {
        TreeNode {
            kind: self.kind,
            label: self.label,
            range: self.range.map(convert),
            children: self.children.into_iter().map(|child| child.map_ranges(convert)).collect(),
        }
    }
}

impl<R> MatchesPreview<R> {
    fn map_ranges<S>(self, convert: &impl Fn(R) -> S) -> MatchesPreview<S> {
        let MatchesPreview { range, summary, text, table, built, excerpts, query } = self;
        MatchesPreview { range: convert(range), summary, text, table, built, excerpts, query }
    }
}
