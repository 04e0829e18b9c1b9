//! The routes and messages that a document declares, parsed once for each version.

use std::sync::Arc;

use offside_project::haskell::{Declaration, Module, Source};
use offside_project::messages::MessageFile;
use offside_project::routes::RouteTable;
use offside_text::search::find_all;

use crate::document::Document;
use crate::file_type::FileType;

/// A route file, or a `parseRoutes` quote.
pub struct DocumentRoutes {
    pub table: RouteTable,
    /// `None` for a file, where that depends on the splice that loads it.
    pub checks_overlap: Option<bool>,
}

/// Returns the document's route tables in source order.
pub fn route_tables(document: &Document) -> Arc<Vec<DocumentRoutes>> {
    document.cached(|| {
        if document.file_type() == FileType::Routes {
            let text = document.text();
            let table = RouteTable::parse(&text, 0..text.len());
            return vec![DocumentRoutes { table, checks_overlap: None }];
        }
        if document.file_type() == FileType::Haskell && may_quote_routes(document) {
            return quoted_routes(&document.text());
        }
        Vec::new()
    })
}

/// Parsing a module on every keystroke is too slow to do for those without a quote.
fn may_quote_routes(document: &Document) -> bool {
    let openers = ["parseRoutes|", "parseRoutesNoCheck|"];
    openers.iter().any(|opener| !find_all(document.rope(), opener).is_empty())
}

fn quoted_routes(text: &str) -> Vec<DocumentRoutes> {
    let mut tables = Vec::new();
    for declaration in Module::parse(text).declarations {
        if let Declaration::Routes { source: Source::Quote(body), checks_overlap, .. } = declaration
        {
            let table = RouteTable::parse(text, body);
            tables.push(DocumentRoutes { table, checks_overlap: Some(checks_overlap) });
        }
    }
    tables
}

/// Returns the document's messages, if it is a message file.
pub fn message_file(document: &Document) -> Option<Arc<MessageFile>> {
    if document.file_type() != FileType::Messages {
        return None;
    }
    Some(document.cached(|| MessageFile::parse(&document.text())))
}
