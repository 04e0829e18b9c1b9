//! Classifies text tokens by what the author meant. currypp reads anything that it does not
//! recognize as text.

use offside_markup::Span;
use offside_text::names::{is_name_char, is_name_start};

use crate::check::NodeContext;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TextKind {
    Prose,
    /// The content of a script or style.
    Script,
    /// Starts with a `<` that begins no tag.
    LessThan,
    /// A comment in an html block.
    Comment,
    /// A comment or a declaration in an xml block.
    XmlMarkup,
    /// A doctype, CDATA section or processing instruction that currypp leaves intact.
    Declaration,
    /// A tag whose name currypp does not accept.
    Tag {
        name: Span,
    },
}

impl TextKind {
    pub(crate) fn of(node: NodeContext) -> TextKind {
        let written = node.at.text();
        let is_raw = node.ancestors.place.is_raw();
        let Some(rest) = written.strip_prefix("</").or(written.strip_prefix('<')) else {
            return if is_raw { TextKind::Script } else { TextKind::Prose };
        };
        let is_comment = written.starts_with("<!--");
        if is_raw {
            TextKind::LessThan
        } else if !node.is_html() && (is_comment || starts_declaration(written)) {
            TextKind::XmlMarkup
        } else if is_comment {
            TextKind::Comment
        } else if starts_declaration(written) && is_whole_declaration(written) {
            TextKind::Declaration
        } else if rest.starts_with(is_name_start) {
            let start = (node.at.source().len() - rest.len()) as u32;
            let len = rest.find(|c| !is_name_char(c)).unwrap_or(rest.len()) as u32;
            TextKind::Tag { name: Span { start, end: start + len } }
        } else {
            TextKind::LessThan
        }
    }
}

fn starts_declaration(written: &str) -> bool {
    ["<?", "<![CDATA[", "<!doctype"].iter().any(|opener| {
        written.get(..opener.len()).is_some_and(|start| start.eq_ignore_ascii_case(opener))
    })
}

/// Whether the token ends at the declaration's terminator, and has nothing that currypp would parse.
fn is_whole_declaration(written: &str) -> bool {
    let inner = &written[1..];
    let terminator = match inner.as_bytes() {
        [b'?', ..] if !inner[1..].starts_with(is_name_start) => return false,
        [b'?', ..] => "?>",
        [_, b'[', ..] => "]]>",
        _ if inner.contains('[') => return false,
        _ => ">",
    };
    !inner.contains(['<', '{'])
        && inner.find(terminator).is_some_and(|end| end + terminator.len() == inner.len())
}
