//! Finds the template files that a Haskell module loads.

use std::ops::Range;

use super::haskell_lexer::{Lexeme, Lexer};
use crate::dialect::Quoter;

/// A call such as `widgetFile "home"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateFile<'a> {
    /// `name` is that of a widget in the `templates` folder, and not a path.
    pub is_widget: bool,
    pub name: &'a str,
    /// The range of the name, inside its quotes.
    pub range: Range<usize>,
}

/// A call that loads a template, up to the argument with the file's name.
#[derive(Clone, Copy)]
struct PendingCall {
    is_widget: bool,
    arguments_to_skip: usize,
}

impl PendingCall {
    fn of_function(name: &str) -> Option<PendingCall> {
        let call = match name.split_once("File")? {
            ("widget", "") => PendingCall { is_widget: true, arguments_to_skip: 0 },
            ("widget", "Reload" | "NoReload") => {
                PendingCall { is_widget: true, arguments_to_skip: 1 }
            }
            ("hamlet", "WithSettings") => PendingCall { is_widget: false, arguments_to_skip: 2 },
            ("whamlet", "WithSettings") => PendingCall { is_widget: false, arguments_to_skip: 1 },
            (quoter, "" | "Reload") if Quoter::named(quoter).is_some() => {
                PendingCall { is_widget: false, arguments_to_skip: 0 }
            }
            _ => return None,
        };
        Some(call)
    }

    /// Returns the file that the string at `literal` names, unless it is unclosed, empty or escaped.
    fn with_argument(self, text: &str, literal: Range<usize>) -> Option<TemplateFile<'_>> {
        let name = text[literal.start + 1..literal.end].strip_suffix('"')?;
        if name.is_empty() || name.contains('\\') {
            return None;
        }
        let range = literal.start + 1..literal.end - 1;
        Some(TemplateFile { is_widget: self.is_widget, name, range })
    }
}

/// Returns the template files that a Haskell module names, outside its comments and strings.
pub fn template_files(text: &str) -> Vec<TemplateFile<'_>> {
    let mut lexer = Lexer::new(text);
    let mut files = vec![];
    let mut pending: Option<PendingCall> = None;
    while let Some((lexeme, range)) = lexer.next_lexeme() {
        pending = match (lexeme, pending) {
            (Lexeme::Space | Lexeme::LineBreak, _) => pending,
            (Lexeme::Other, Some(_)) if &text[range.clone()] == "$" => pending,
            (Lexeme::Name(_), Some(call)) if call.arguments_to_skip > 0 => {
                Some(PendingCall { arguments_to_skip: call.arguments_to_skip - 1, ..call })
            }
            (Lexeme::Name(name), _) => PendingCall::of_function(name),
            (Lexeme::String, Some(call)) if call.arguments_to_skip == 0 => {
                if let Some(file) = call.with_argument(text, range) {
                    files.push(file);
                }
                None
            }
            _ => None,
        };
    }
    files
}
