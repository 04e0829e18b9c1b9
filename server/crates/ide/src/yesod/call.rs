//! Reads the expression before the cursor, which is usually unfinished and so has no tree.

use std::ops::Range;

use offside_base::Document;
use offside_markup::hamlet::{is_name_char, is_operator_char};
use offside_markup::{At, Block, Keyword, PartKind};

/// What is being typed in an expression of a template.
pub(super) struct Typing {
    /// The kind of the interpolation, or `None` on a `$` line.
    pub kind: Option<PartKind>,
    /// The applications around the cursor, outermost first. There is at least one.
    pub calls: Vec<Call>,
    /// The name at the cursor, with its module. It may be empty.
    pub word: Range<usize>,
    pub is_qualified: bool,
}

/// An application, up to the word at the cursor.
#[derive(Default)]
pub(super) struct Call {
    /// The first atom, if that is a name.
    function: Option<String>,
    /// The number of atoms, including the function, that are complete.
    pub atoms: usize,
    /// It is in brackets, and not after a `$`.
    is_bracketed: bool,
    /// The number of commas before it in its brackets.
    pub commas: usize,
}

impl Call {
    /// Returns the function's qualifier and name.
    pub(super) fn function(&self) -> Option<(Option<&str>, &str)> {
        let written = self.function.as_deref()?;
        Some(match written.rsplit_once('.') {
            Some((qualifier, name)) => (Some(qualifier), name),
            None => (None, written),
        })
    }

    /// Returns the index of the argument at the cursor, or `None` if the function is there.
    pub(super) fn active_argument(&self) -> Option<usize> {
        self.atoms.checked_sub(1)
    }
}

impl Typing {
    pub(super) fn at(document: &Document, block: &Block, offset: usize) -> Option<Typing> {
        let line = document.line_range(offset);
        // A space that was just typed may be past the end of an unclosed expression, or of its token.
        let typed_end = line.start + document.slice(line.start..offset).trim_end_matches(' ').len();
        let last_byte = typed_end.checked_sub(1).filter(|it| block.body.contains(it))?;
        let at = block.root().path_to(last_byte).pop()?;
        let (kind, start) = expression_start(document, at, typed_end, offset)?;
        let typed = document.slice(start..offset);
        let complete = typed.trim_end_matches(is_word_char);
        let after = document.slice(offset..line.end.max(offset));
        let word_end = offset + after.len() - after.trim_start_matches(is_name_char).len();
        let calls = read_calls(complete)?;
        // A comma ends a binding of `$with`.
        if calls[0].commas > 0 {
            return None;
        }
        let is_qualified = typed[complete.len()..].contains('.');
        Some(Typing { kind, calls, word: start + complete.len()..word_end, is_qualified })
    }
}

fn is_word_char(c: char) -> bool {
    is_name_char(c) || c == '.'
}

/// Returns the kind and the start of the token's expression at `offset`. Only spaces are between
/// `typed_end` and `offset`.
fn expression_start(
    document: &Document,
    at: At,
    typed_end: usize,
    offset: usize,
) -> Option<(Option<PartKind>, usize)> {
    if let Some(control) = at.control() {
        let line_start = at.token_range().start;
        let typed = document.slice(line_start.min(offset)..offset);
        let len = match control.keyword {
            Keyword::If | Keyword::ElseIf | Keyword::Case => typed.find([' ', '\t'])?,
            Keyword::Maybe | Keyword::Forall | Keyword::With => typed.rfind("<-")? + "<-".len(),
            Keyword::Else
            | Keyword::Nothing
            | Keyword::Of
            | Keyword::Newline
            | Keyword::Unknown => {
                return None;
            }
        };
        return Some((None, line_start + len));
    }
    let mut last = None;
    for part in at.node.parts().filter(|part| part.kind != PartKind::Text) {
        let start = at.locate(part.span).start + part.kind.opener().len();
        if start <= offset && typed_end <= start + part.value.len() {
            last = Some((Some(part.kind), start));
        }
    }
    last
}

/// Returns `None` if `code` ends in a string, or after the expression.
fn read_calls(code: &str) -> Option<Vec<Call>> {
    let mut calls = vec![Call::default()];
    let mut rest = code.trim_start();
    while let Some(first) = rest.chars().next() {
        let after = match first {
            '"' => after_string(rest)?,
            _ if is_name_char(first) => rest.trim_start_matches(is_word_char),
            _ if is_operator_char(first) => rest.trim_start_matches(is_operator_char),
            _ => &rest[first.len_utf8()..],
        };
        match &rest[..rest.len() - after.len()] {
            "}" => return None,
            "(" | "[" => calls.push(Call { is_bracketed: true, ..Call::default() }),
            "$" => calls.push(Call::default()),
            ")" | "]" => {
                close_dollars(&mut calls);
                calls.pop();
                calls.last_mut()?.atoms += 1;
            }
            "," => {
                close_dollars(&mut calls);
                let call = calls.last_mut()?;
                *call = Call { function: None, atoms: 0, commas: call.commas + 1, ..*call };
            }
            atom => {
                let call = calls.last_mut()?;
                if call.atoms == 0 && is_name_char(first) {
                    call.function = Some(atom.to_owned());
                }
                call.atoms += 1;
            }
        }
        rest = after.trim_start();
    }
    Some(calls)
}

fn close_dollars(calls: &mut Vec<Call>) {
    while calls.len() > 1 && calls.pop_if(|call| !call.is_bracketed).is_some() {}
}

/// Returns what follows the string literal that `code` starts with, if that is closed.
fn after_string(code: &str) -> Option<&str> {
    let mut chars = code[1..].chars();
    loop {
        match chars.next()? {
            '"' => return Some(chars.as_str()),
            '\\' => _ = chars.next(),
            _ => {}
        }
    }
}
