//! Which language a template is in, and by whose rules it is read.

use std::borrow::Cow;

use crate::hamlet::Quoter;
use crate::text::{is_line_break, line_break_len, next_column};

/// How deep elements may nest unless the settings say otherwise.
pub const DEFAULT_MAX_DEPTH: usize = 2000;

/// Replaces each byte of a literate file's prose in [`Source::code`](crate::Source::code), so that
/// offsets in the code are those of the file.
pub const PROSE_MASK: char = '\u{1a}';

pub(crate) const PROSE: u8 = PROSE_MASK as u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Html,
    Xml,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Language::Html => "html",
            Language::Xml => "xml",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    Standard,
    Currypp,
    Hamlet,
}

impl Reading {
    pub fn name(self) -> &'static str {
        match self {
            Reading::Standard => "standard",
            Reading::Currypp => "currypp",
            Reading::Hamlet => "hamlet",
        }
    }
}

/// The template language that a [`Dialect`] belongs to.
///
/// Code that differs between languages matches on this, with an arm for each, so that a new language
/// fails to compile wherever it needs a decision. For that reason it cannot be compared with `==`.
#[derive(Clone, Copy, Debug)]
pub enum Syntax {
    /// Layout markup, in the standard reading or in currypp's.
    Layout,
    Hamlet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    pub language: Language,
    pub reading: Reading,
    /// The block's left edge: so many columns are taken off each line but the first.
    pub margin: u32,
    pub max_depth: usize,
    /// Counts only in Hamlet.
    pub quoter: Quoter,
}

impl Dialect {
    pub fn new(language: Language, reading: Reading) -> Dialect {
        Dialect { language, reading, margin: 0, max_depth: DEFAULT_MAX_DEPTH, quoter: Quoter::File }
    }

    pub fn syntax(&self) -> Syntax {
        match self.reading {
            Reading::Standard | Reading::Currypp => Syntax::Layout,
            Reading::Hamlet => Syntax::Hamlet,
        }
    }

    /// Only for released programs. Match on [`Self::syntax`] instead.
    pub fn is_hamlet(&self) -> bool {
        self.reading == Reading::Hamlet
    }

    /// Whether an end tag named `a` fits a start tag named `b`.
    pub fn same_name(&self, a: &str, b: &str) -> bool {
        match (self.language, self.reading) {
            (Language::Xml, Reading::Standard) => a == b,
            _ if a.is_ascii() => a.eq_ignore_ascii_case(b),
            _ => a.to_lowercase() == b.to_lowercase(),
        }
    }

    /// The length of the margin at the start of `line`. A tab that straddles the edge goes whole.
    pub fn margin_len(&self, line: &str) -> usize {
        let bytes = line.as_bytes();
        if bytes.first() == Some(&PROSE) && self.margin > 0 {
            return bytes.iter().take_while(|&&b| b == PROSE).count();
        }
        let (mut len, mut column) = (0, 0);
        while column < self.margin && matches!(bytes.get(len), Some(b' ' | b'\t')) {
            column = next_column(column, bytes[len] as char);
            len += 1;
        }
        len
    }

    /// `text` as the compiler sees it: lines end in LF, and later lines lose their margin.
    pub fn dedent<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !text.bytes().any(is_line_break) {
            return Cow::Borrowed(text);
        }
        let (mut out, mut rest) = (String::with_capacity(text.len()), text);
        while let Some(end) = rest.bytes().position(is_line_break) {
            out.push_str(&rest[..end]);
            out.push('\n');
            rest = &rest[end + line_break_len(&rest[end..])..];
            rest = &rest[self.margin_len(rest)..];
        }
        out.push_str(rest);
        Cow::Owned(out)
    }
}

/// Whether HTML gives the element of this name no content and no end tag.
pub fn is_void(name: &str) -> bool {
    const VOID: [&str; 14] = [
        "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param",
        "source", "track", "wbr",
    ];
    is_one_of(name, &VOID)
}

/// Whether a browser finds no tags inside an element of this name.
pub(crate) fn holds_only_text(name: &str) -> bool {
    is_one_of(name, &["script", "style", "textarea", "title"])
}

/// How many quotes at `offset` of Curry code end a name, as in `x''`, and so open no literal.
pub(crate) fn primes_at(code: &str, offset: usize) -> usize {
    let follows_name = code[..offset].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    code[offset..].bytes().take_while(|&byte| follows_name && byte == b'\'').count()
}

pub(crate) fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| name.eq_ignore_ascii_case(known))
}
