//! The kinds of token, and the data that each one carries.

use std::ops::Range;

use smol_str::SmolStr;

/// A byte range in a node's own source, which starts with the whitespace before its token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Root,
    /// A start tag. The element's content, and then its end tag, are the node's children.
    Element(Box<Element>),
    EndTag(EndTag),
    /// Text up to a tag or the line's end. Includes the line break where that is significant.
    Text(Box<[Part]>),
    Verbatim(Verbatim),
    /// One of Hamlet's `$` lines. The deeper lines are its children.
    Control(Box<Control>),
    /// The whitespace at the template's end. Always the root's last child.
    End,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    /// The name in the generated tree, which under currypp may differ from what is written.
    pub name: SmolStr,
    pub name_span: Span,
    pub attributes: Vec<Attribute>,
    /// Written `<x/>`.
    pub self_closing: bool,
    /// Its name makes it void. Only a Hamlet tag line can still have children.
    pub void: bool,
    /// The layout rule does not apply inside it.
    pub strict: bool,
    /// Its text contains no tags, and outside Hamlet no interpolations.
    pub raw: bool,
    /// For plain HTML in a Hamlet line's text: the whole start tag as text, which it is to Hamlet.
    pub inline: Option<Box<[Part]>>,
}

impl Element {
    pub fn is_inline(&self) -> bool {
        self.inline.is_some()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attribute {
    pub name: SmolStr,
    pub name_span: Span,
    pub value: Option<Value>,
    pub form: AttributeForm,
    /// Hamlet's `:e:` before it.
    pub condition: Option<Part>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AttributeForm {
    #[default]
    Named,
    /// Hamlet's `#a` or `.a`, named `id` or `class`. The name's span is the sigil.
    Shortcut,
    /// Hamlet's `*{e}`, which adds unknown attributes. Its name is empty.
    Spread,
}

impl Attribute {
    /// From the name's start to the value's end.
    pub fn span(&self) -> Span {
        let end = self.value.as_ref().map_or(self.name_span.end, |value| value.span.end);
        Span { start: self.name_span.start, end }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// Includes the quotes.
    pub span: Span,
    pub quote: Option<char>,
    pub parts: Box<[Part]>,
}

impl Value {
    /// Returns the text, unless something is interpolated.
    pub fn literal(&self) -> Option<&str> {
        match &*self.parts {
            [] => Some(""),
            [Part { kind: PartKind::Text, value, .. }] => Some(value),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndTag {
    pub name: SmolStr,
    pub name_span: Span,
    /// It closes the node's parent. Otherwise it is stray.
    pub closes: bool,
}

/// A run of text, or one interpolation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub kind: PartKind,
    /// Includes an interpolation's braces.
    pub span: Span,
    /// The text or the expression, with escapes resolved and entities as written.
    pub value: SmolStr,
}

impl Part {
    /// Whether this is the `#` that ends a Hamlet line, which is stored as an empty text.
    pub(crate) fn is_line_join(&self) -> bool {
        self.kind == PartKind::Text && self.value.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PartKind {
    Text,
    /// `{e}`, or Hamlet's `#{e}`
    String,
    /// `{{e}}`, or Hamlet's `^{e}`
    Node,
    /// `@{e}`
    Url,
    /// `@?{e}`
    UrlWithQuery,
    /// `_{e}`
    Message,
    /// `*{e}`
    Attributes,
    /// `:e:`
    Condition,
}

impl PartKind {
    /// Returns the delimiter before the expression in Hamlet.
    pub fn opener(self) -> &'static str {
        match self {
            PartKind::Text => "",
            PartKind::String => "#{",
            PartKind::Node => "^{",
            PartKind::Url => "@{",
            PartKind::UrlWithQuery => "@?{",
            PartKind::Message => "_{",
            PartKind::Attributes => "*{",
            PartKind::Condition => ":",
        }
    }
}

/// Markup whose content is not parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verbatim {
    /// Hamlet drops it from the page.
    Comment,
    /// In Hamlet also `!!!`, `$doctype` and any other line that starts with `<!`.
    Doctype,
    /// In Hamlet, a line that starts with `<!--#`.
    Instruction,
    Cdata,
    /// A run of Hamlet's `$#` lines.
    Remark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Control {
    pub keyword: Keyword,
    /// Includes the `$`.
    pub keyword_span: Span,
    /// One for each binding of `$with`; else one, if the keyword takes arguments.
    pub clauses: Box<[Clause]>,
}

/// `pattern <- expression`, or either alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    pub pattern: Option<Span>,
    pub expression: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    If,
    ElseIf,
    Else,
    Maybe,
    Nothing,
    Forall,
    With,
    Case,
    Of,
    Newline,
    Unknown,
}

impl Keyword {
    /// The known keywords. `$elseif` comes before its prefix `$else`, so the first match is right.
    pub const ALL: [Keyword; 10] = {
        use Keyword::*;
        [If, ElseIf, Else, Maybe, Nothing, Forall, With, Case, Of, Newline]
    };

    pub fn name(self) -> &'static str {
        match self {
            Keyword::If => "$if",
            Keyword::ElseIf => "$elseif",
            Keyword::Else => "$else",
            Keyword::Maybe => "$maybe",
            Keyword::Nothing => "$nothing",
            Keyword::Forall => "$forall",
            Keyword::With => "$with",
            Keyword::Case => "$case",
            Keyword::Of => "$of",
            Keyword::Newline => "$newline",
            Keyword::Unknown => "$",
        }
    }

    /// Whether this keyword adds an arm to the branch whose last arm is `previous`.
    pub fn continues(self, previous: Keyword) -> bool {
        use Keyword::*;
        matches!((previous, self), (If | ElseIf, ElseIf | Else) | (Maybe, Nothing) | (Of, Of))
    }
}
