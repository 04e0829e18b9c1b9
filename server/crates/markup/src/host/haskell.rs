//! Finds the Hamlet quasi-quotes in a Haskell module.

use std::ops::Range;

use super::haskell_lexer::{Lexeme, Lexer, QUOTE_CLOSER, QuasiQuote};
use super::scan::{RegionScan, UnparsedBlock};
use crate::dialect::{Dialect, Language, Quoter, Reading};
use crate::fault::{HostFault, HostFaultKind};

pub(super) fn scan(text: &str, max_depth: usize) -> impl Iterator<Item = RegionScan> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || next_region(&mut lexer, max_depth))
}

fn next_region(lexer: &mut Lexer, max_depth: usize) -> Option<RegionScan> {
    if lexer.pos >= lexer.text.len() {
        return None;
    }
    let mut scan = RegionScan::default();
    while let Some((lexeme, range)) = lexer.next_lexeme() {
        match lexeme {
            Lexeme::LineBreak if scan.ends_before(&lexer.text[range.end..]) => break,
            Lexeme::QuasiQuote(quote) => add_quote(&mut scan, quote, range, max_depth),
            _ => {}
        }
    }
    scan.end = lexer.pos;
    if std::mem::take(&mut lexer.looked_to_end) {
        scan.lookahead = lexer.text.len();
    }
    Some(scan)
}

/// Adds the quasi-quote at `range` to `scan`, if its quoter is one of Hamlet's.
fn add_quote(scan: &mut RegionScan, quote: QuasiQuote, range: Range<usize>, max_depth: usize) {
    let Some(quoter) = Quoter::named(quote.quoter) else { return };
    let opener = range.start..quote.body_start;
    let mut body = quote.body_start..range.end;
    if quote.is_closed {
        body.end -= QUOTE_CLOSER.len();
    } else {
        let kind = HostFaultKind::UnterminatedQuasiQuote;
        scan.faults.push(HostFault { kind, range: opener.clone() });
    }
    let dialect = Dialect { quoter, max_depth, ..Dialect::new(Language::Html, Reading::Hamlet) };
    scan.blocks.push(UnparsedBlock { range, opener, body, dialect });
}
