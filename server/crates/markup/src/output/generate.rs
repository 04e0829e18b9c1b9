//! Converts the lossless tree to the generated one. This decides which whitespace becomes text.

use std::ops::Range;

use super::entities::decode_xml;
use super::{Generated, GeneratedAttribute, GeneratedControl, GeneratedElement, Piece};
use crate::dialect::{Dialect, Language, Reading, Syntax};
use crate::hamlet;
use crate::kind::{Clause, Control, Element, EndTag, Kind, Part, PartKind, Verbatim};
use crate::tree::At;

/// Returns what `at` builds: the top-level nodes for a root, and otherwise that one node.
///
/// Everything after `limit` tokens is left out, and [`Generated::Cut`] marks where.
pub fn generate(at: At, dialect: Dialect, limit: usize) -> Vec<Generated> {
    let mut generator = Generator { dialect, tokens_left: limit };
    match at.kind() {
        Kind::Root => generator.siblings(at.child_nodes()),
        _ => generator.siblings(std::iter::once(at)),
    }
}

struct Generator {
    dialect: Dialect,
    tokens_left: usize,
}

impl Generator {
    fn siblings<'a>(&mut self, nodes: impl Iterator<Item = At<'a>>) -> Vec<Generated> {
        let mut built = vec![];
        let mut follows_line_break = false;
        for at in nodes {
            follows_line_break |= at.follows_line_break();
            if at.is_content() {
                if self.tokens_left == 0 {
                    built.push(Generated::Cut);
                    break;
                }
                self.tokens_left -= 1;
            }
            let Some(node) = self.node(at) else { continue };
            match self.dialect.reading {
                Reading::Standard => {
                    if follows_line_break
                        && built.last().is_some_and(|last| self.keeps_line_break(last, &node))
                    {
                        push_merged(&mut built, text_node("\n", at.start..at.token_range().start));
                    }
                    push_merged(&mut built, node);
                }
                Reading::Currypp | Reading::Hamlet => built.push(node),
            }
            follows_line_break = false;
        }
        built
    }

    /// Whether a line break between two siblings is text, in the standard reading.
    fn keeps_line_break(&self, before: &Generated, after: &Generated) -> bool {
        match self.dialect.language {
            Language::Html => true,
            Language::Xml => {
                has_text_at_edge(before, <[Piece]>::last)
                    || has_text_at_edge(after, <[Piece]>::first)
            }
        }
    }

    fn node(&mut self, at: At) -> Option<Generated> {
        match at.kind() {
            Kind::Element(element) => Some(Generated::Element(self.element(at, element))),
            Kind::Control(control) => Some(Generated::Control(GeneratedControl {
                keyword: at.slice(control.keyword_span).into(),
                arguments: arguments(at, control),
                children: self.siblings(at.child_nodes()),
                range: at.range(),
            })),
            Kind::Text(parts) => self.text(at, parts),
            Kind::Verbatim(kind) => self.verbatim(at, *kind),
            Kind::EndTag(tag) => self.end_tag(at, tag),
            Kind::Root | Kind::End => None,
        }
    }

    fn text(&self, at: At, parts: &[Part]) -> Option<Generated> {
        let pieces = self.pieces(at, parts);
        match self.dialect.syntax() {
            Syntax::Hamlet if pieces.is_empty() => None,
            Syntax::Layout | Syntax::Hamlet => Some(Generated::Content(pieces)),
        }
    }

    fn verbatim(&self, at: At, kind: Verbatim) -> Option<Generated> {
        let text = match self.dialect.syntax() {
            Syntax::Layout => self.dialect.dedent(at.text()).into_owned(),
            Syntax::Hamlet if matches!(kind, Verbatim::Comment | Verbatim::Remark) => return None,
            Syntax::Hamlet => hamlet::expand_doctype(at.text(), self.dialect.quoter).into(),
        };
        Some(Generated::Verbatim { kind, text, range: at.token_range() })
    }

    fn end_tag(&self, at: At, tag: &EndTag) -> Option<Generated> {
        match self.dialect.syntax() {
            // Hamlet copies an end tag that closes nothing.
            Syntax::Hamlet if !tag.closes => Some(text_node(at.text(), at.token_range())),
            Syntax::Layout | Syntax::Hamlet => None,
        }
    }

    fn element(&mut self, at: At, element: &Element) -> GeneratedElement {
        let attributes = element.attributes.iter().map(|attribute| GeneratedAttribute {
            name: attribute.name.to_string(),
            condition: attribute.condition.as_ref().map(|condition| condition.value.to_string()),
            value: attribute.value.as_ref().map(|value| self.pieces(at, &value.parts)),
        });
        GeneratedElement {
            name: element.name.to_string(),
            attributes: attributes.collect(),
            children: self.siblings(at.child_nodes()),
            range: at.range(),
        }
    }

    fn pieces(&self, at: At, parts: &[Part]) -> Vec<Piece> {
        parts.iter().filter_map(|part| self.piece(at, part)).collect()
    }

    fn piece(&self, at: At, part: &Part) -> Option<Piece> {
        match self.dialect.syntax() {
            Syntax::Hamlet if part.is_line_join() => return None,
            Syntax::Layout | Syntax::Hamlet => {}
        }
        let value = if part.kind == PartKind::Text && self.dialect.follows_xml_rules() {
            decode_xml(&part.value)
        } else {
            part.value.to_string()
        };
        Some(Piece { kind: part.kind, value, range: at.locate(part.span) })
    }
}

fn text_node(text: &str, range: Range<usize>) -> Generated {
    Generated::Content(vec![Piece { kind: PartKind::Text, value: text.into(), range }])
}

/// Whether `node` has text, `{e}` or CDATA at the end that `edge` selects.
fn has_text_at_edge(node: &Generated, edge: fn(&[Piece]) -> Option<&Piece>) -> bool {
    match node {
        Generated::Content(pieces) => {
            edge(pieces).is_some_and(|piece| piece.kind != PartKind::Node)
        }
        Generated::Verbatim { kind, .. } => *kind == Verbatim::Cdata,
        Generated::Element(_) | Generated::Control(_) | Generated::Cut => false,
    }
}

/// Returns the text after a control line's keyword, with normalised spacing if the line is valid.
fn arguments(at: At, control: &Control) -> String {
    if control.clauses.is_empty() || !at.faults().is_empty() {
        return at.source()[control.keyword_span.end as usize..].trim().into();
    }
    let clauses: Vec<_> = control.clauses.iter().map(|clause| clause_text(at, clause)).collect();
    clauses.join(", ")
}

fn clause_text(at: At, clause: &Clause) -> String {
    match (clause.pattern, clause.expression) {
        (Some(pattern), Some(expression)) => {
            format!("{} <- {}", at.slice(pattern), at.slice(expression))
        }
        (Some(span), None) | (None, Some(span)) => at.slice(span).into(),
        (None, None) => String::new(),
    }
}

/// Appends `node`. Adjacent content is merged into one node, and adjacent text into one piece.
fn push_merged(built: &mut Vec<Generated>, node: Generated) {
    match (built.last_mut(), node) {
        (Some(Generated::Content(run)), Generated::Content(pieces)) => {
            for piece in pieces {
                match run.last_mut() {
                    Some(last) if last.kind == PartKind::Text && piece.kind == PartKind::Text => {
                        last.value.push_str(&piece.value);
                        last.range.end = piece.range.end;
                    }
                    _ => run.push(piece),
                }
            }
        }
        (_, node) => built.push(node),
    }
}
