//! The outline, folding and colours of message files.

#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use offside_base::Context;
use offside_base::yesod::message_file;
use offside_project::messages::Message;
use offside_text::display::one_line;

use crate::data::{Fold, SemanticToken, Symbol, SymbolKind};
use crate::line_folds::line_folds;
use crate::provider::Provider;

const MAX_DETAIL_CHARS: usize = 60;

pub(crate) struct MessageFiles;

impl Provider for MessageFiles {
    fn folds(&self, cx: Context) -> Vec<Fold> {
        let Some(file) = message_file(cx.document) else { return Vec::new() };
        let lines: Vec<_> = file.messages.iter().map(|message| message.range.clone()).collect();
        line_folds(cx.document, &file.comments, &lines)
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        let Some(file) = message_file(cx.document) else { return Vec::new() };
        let text = cx.document.text();
        file.messages.iter().map(|message| symbol(&text, message)).collect()
    }

    fn semantic_tokens(&self, cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
        let Some(file) = message_file(cx.document) else { return Vec::new() };
        tokens::tokens(&cx.document.text(), &file, range)
    }
}

fn symbol(text: &str, message: &Message) -> Symbol {
    Symbol {
        name: message.name.to_string(),
        detail: Some(one_line(&text[message.text.clone()], MAX_DETAIL_CHARS)),
        kind: SymbolKind::Element,
        range: message.range.clone(),
        name_range: message.name_range.clone(),
        is_landmark: true,
        children: Vec::new(),
    }
}
