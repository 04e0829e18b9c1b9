//! Which language a template is in, and by whose rules it is parsed.

mod quoter;

use std::borrow::Cow;

use offside_text::lines::{is_blank, is_line_break, line_break_len, next_column};

use crate::lexical::PROSE_BYTE;
pub use quoter::Quoter;

/// How deep elements may nest unless the settings say otherwise.
pub const DEFAULT_MAX_DEPTH: usize = 2000;

/// The markup language that a template produces.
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

/// The rules by which a template is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Layout markup as `offside-pp` parses it.
    Standard,
    /// Layout markup as currypp 3.2.0 parses it.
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

/// Everything besides its text that determines how a template is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    pub language: Language,
    pub reading: Reading,
    /// The block's left edge: this many columns are removed from each line but the first.
    pub margin: u32,
    pub max_depth: usize,
    /// Only used by Hamlet.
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

    /// Kept for compatibility. Match on [`Self::syntax`] instead.
    pub fn is_hamlet(&self) -> bool {
        match self.syntax() {
            Syntax::Layout => false,
            Syntax::Hamlet => true,
        }
    }

    /// Whether XML's own rules apply: names are case-sensitive, and references are decoded.
    pub(crate) fn follows_xml_rules(&self) -> bool {
        match self.reading {
            Reading::Standard => self.language == Language::Xml,
            Reading::Currypp | Reading::Hamlet => false,
        }
    }

    /// Whether an end tag named `a` matches a start tag named `b`.
    pub fn same_name(&self, a: &str, b: &str) -> bool {
        if self.follows_xml_rules() {
            a == b
        } else if a.is_ascii() {
            a.eq_ignore_ascii_case(b)
        } else {
            a.to_lowercase() == b.to_lowercase()
        }
    }

    /// Returns the length of the margin at the start of `line`, including a tab that crosses the
    /// edge. A line of literate prose is all margin.
    pub fn margin_len(&self, line: &str) -> usize {
        let bytes = line.as_bytes();
        if bytes.first() == Some(&PROSE_BYTE) && self.margin > 0 {
            return bytes.iter().take_while(|&&byte| byte == PROSE_BYTE).count();
        }
        let mut len = 0;
        let mut column = 0;
        while column < self.margin && bytes.get(len).is_some_and(|&byte| is_blank(byte)) {
            column = next_column(column, bytes[len] as char);
            len += 1;
        }
        len
    }

    /// Returns `text` as the compiler sees it: lines end in LF, and later lines lose their margin.
    pub fn dedent<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !text.bytes().any(is_line_break) {
            return Cow::Borrowed(text);
        }
        let mut out = String::with_capacity(text.len());
        let mut rest = text;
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
