//! The finder of Hamlet quasi-quotes, and of the names of template files, in Haskell modules.

use std::ops::Range;

use super::curry::nested_comment_end;
use super::regions::{Finder, Scan, Site};
use crate::hamlet::{Quoter, is_name_char, is_operator_char, is_upper};
use crate::text::{line_break_len, line_end, lines};
use crate::{Dialect, HostFault, HostFaultKind, Language, Reading};

/// Template Haskell's own brackets, which hold code.
const CODE_QUOTERS: [&str; 4] = ["e", "d", "t", "p"];

enum Lexeme<'a> {
    /// Without its module.
    Name(&'a str),
    String,
    /// A quasi-quote's quoter without its module, the opener's end, and whether it is closed.
    Quote(&'a str, usize, bool),
    LineBreak,
    /// Blanks or a comment.
    Space,
    Other,
}

struct Lexer<'a> {
    text: &'a str,
    pos: usize,
    /// No `|]` is left in the text.
    no_closer: bool,
    /// The search for one went to the text's end.
    looked_to_end: bool,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, pos: 0, no_closer: false, looked_to_end: false }
    }

    fn run_end(&self, from: usize, wanted: impl Fn(char) -> bool) -> usize {
        self.text[from..].find(|c| !wanted(c)).map_or(self.text.len(), |len| from + len)
    }

    /// The last component of the qualified name at `from`.
    fn name(&self, mut from: usize) -> Range<usize> {
        loop {
            let end = self.run_end(from, is_name_char);
            let after_dot = self.text[end..].strip_prefix('.');
            if !(self.text[from..].starts_with(is_upper)
                && after_dot.is_some_and(|rest| rest.starts_with(is_name_char)))
            {
                return from..end;
            }
            from = end + 1;
        }
    }

    fn lexeme(&mut self) -> Option<(Lexeme<'a>, Range<usize>)> {
        let (start, text) = (self.pos, self.text);
        let rest = &text[start..];
        let (lexeme, end) = match rest.chars().next()? {
            '\n' | '\r' => (Lexeme::LineBreak, start + line_break_len(rest)),
            ' ' | '\t' => (Lexeme::Space, self.run_end(start, |c| matches!(c, ' ' | '\t'))),
            '"' => (Lexeme::String, self.string_end()),
            '\'' => (Lexeme::Other, start + character_len(rest)),
            '{' if rest.starts_with("{-") => {
                (Lexeme::Space, nested_comment_end(text, start).unwrap_or(text.len()))
            }
            '[' => self.quote().unwrap_or((Lexeme::Other, start + 1)),
            c if is_name_char(c) => {
                let name = self.name(start);
                (Lexeme::Name(&text[name.clone()]), name.end)
            }
            c if is_operator_char(c) => {
                let end = self.run_end(start, is_operator_char);
                if end - start >= 2 && text[start..end].bytes().all(|byte| byte == b'-') {
                    (Lexeme::Space, line_end(text, start))
                } else {
                    (Lexeme::Other, end)
                }
            }
            c => (Lexeme::Other, start + c.len_utf8()),
        };
        self.pos = end;
        Some((lexeme, start..end))
    }

    /// A string that is not closed ends with its line.
    fn string_end(&self) -> usize {
        let bytes = self.text.as_bytes();
        let mut i = self.pos + 1;
        loop {
            match bytes[i..] {
                [b'"', ..] => return i + 1,
                [] | [b'\n' | b'\r', ..] => return i,
                [b'\\', b' ' | b'\t' | b'\n' | b'\r', ..] => {
                    // A gap: white space between two backslashes.
                    i = self.run_end(i + 1, |c| c.is_ascii_whitespace());
                    i += usize::from(bytes.get(i) == Some(&b'\\'));
                }
                [b'\\', b'^', b'\\', ..] => i += 3,
                [b'\\', b'"' | b'\\', ..] => i += 2,
                _ => i += 1,
            }
        }
    }

    fn quote(&mut self) -> Option<(Lexeme<'a>, usize)> {
        let written = self.name(self.pos + 1);
        let (name, body) = (&self.text[written.clone()], written.end + 1);
        let is_code = written.start == self.pos + 1 && CODE_QUOTERS.contains(&name);
        let is_variable = name.starts_with(|c: char| c == '_' || c.is_lowercase());
        if is_code || !is_variable || !self.text[written.end..].starts_with('|') {
            return None;
        }
        let closer = if self.no_closer { None } else { self.text[body..].find("|]") };
        if let Some(len) = closer {
            return Some((Lexeme::Quote(name, body, true), body + len + 2));
        }
        (self.no_closer, self.looked_to_end) = (true, true);
        Quoter::named(name)?;
        // The best guess: it ends before the next line that starts like a declaration.
        let rest = &self.text[body..];
        let next =
            lines(rest).skip(1).find(|line| rest[line.clone()].starts_with(char::is_lowercase));
        let len = rest[..next.map_or(rest.len(), |line| line.start)].trim_ascii_end().len();
        Some((Lexeme::Quote(name, body, false), body + len))
    }
}

/// The length of the character literal at the start of `text`; 1 for a Template Haskell quote mark.
fn character_len(text: &str) -> usize {
    let mut chars = text.char_indices().skip(1).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
    let closer = match chars.next() {
        Some((_, '\\')) => chars.skip(1).take(8).find(|(_, c)| *c == '\''),
        Some((_, '\'')) | None => None,
        Some(_) => chars.next().filter(|(_, c)| *c == '\''),
    };
    closer.map_or(1, |(index, _)| index + 1)
}

/// A region ends before each line that starts in the first column, and each line after a quote.
pub(super) fn scans(text: &str, finder: Finder) -> impl Iterator<Item = Scan> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || (lexer.pos < text.len()).then(|| region(&mut lexer, finder)))
}

fn region(lexer: &mut Lexer, finder: Finder) -> Scan {
    let mut scan = Scan::default();
    while let Some((lexeme, range)) = lexer.lexeme() {
        match lexeme {
            Lexeme::LineBreak
                if !scan.sites.is_empty() || !lexer.text[range.end..].starts_with([' ', '\t']) =>
            {
                break;
            }
            Lexeme::Quote(name, body_start, is_closed) => {
                let Some(quoter) = Quoter::named(name) else { continue };
                let opener = range.start..body_start;
                if !is_closed {
                    let kind = HostFaultKind::UnterminatedQuasiQuote;
                    scan.faults.push(HostFault { kind, range: opener.clone() });
                }
                let body = body_start..range.end - if is_closed { "|]".len() } else { 0 };
                let dialect = Dialect::new(Language::Html, Reading::Hamlet);
                let dialect = Dialect { quoter, max_depth: finder.max_depth, ..dialect };
                scan.sites.push(Site { range, opener, body, dialect });
            }
            _ => {}
        }
    }
    scan.end = lexer.pos;
    scan.horizon = if std::mem::take(&mut lexer.looked_to_end) { lexer.text.len() } else { 0 };
    scan
}

/// A call such as `widgetFile "home"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateFile<'a> {
    /// It names a widget in the `templates` folder, and not a path.
    pub is_widget: bool,
    pub name: &'a str,
    /// The name, inside its quotes.
    pub range: Range<usize>,
}

/// The template files that a Haskell module names, outside its comments and strings.
pub fn template_files(text: &str) -> Vec<TemplateFile<'_>> {
    let (mut lexer, mut found) = (Lexer::new(text), vec![]);
    // Whether the function that was just named takes a widget, and how many arguments come first.
    let mut call: Option<(bool, usize)> = None;
    while let Some((lexeme, range)) = lexer.lexeme() {
        call = match (lexeme, call) {
            (Lexeme::Space | Lexeme::LineBreak, _) => call,
            (Lexeme::Other, Some(_)) if &text[range.clone()] == "$" => call,
            (Lexeme::Name(_), Some((is_widget, settings @ 1..))) => Some((is_widget, settings - 1)),
            (Lexeme::Name(name), _) => file_function(name),
            (Lexeme::String, Some((is_widget, 0))) => {
                let name = text[range.start + 1..range.end].strip_suffix('"');
                let name = name.filter(|name| !name.is_empty() && !name.contains('\\'));
                let range = range.start + 1..range.end - 1;
                found.extend(name.map(|name| TemplateFile { is_widget, name, range }));
                None
            }
            _ => None,
        };
    }
    found
}

fn file_function(name: &str) -> Option<(bool, usize)> {
    match name.split_once("File")? {
        ("widget", "") => Some((true, 0)),
        ("widget", "Reload" | "NoReload") => Some((true, 1)),
        ("hamlet", "WithSettings") => Some((false, 2)),
        ("whamlet", "WithSettings") => Some((false, 1)),
        (quoter, "" | "Reload") => Quoter::named(quoter).map(|_| (false, 0)),
        _ => None,
    }
}
