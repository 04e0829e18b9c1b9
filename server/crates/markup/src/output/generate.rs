//! From the lossless tree to the generated one: this is where white space becomes text or not.

use super::entities::decode_xml;
use super::{Generated, GeneratedAttribute, GeneratedControl, GeneratedElement, Piece};
use crate::{
    At, Clause, Control, Dialect, Element, Kind, Language, Part, PartKind, Reading, Verbatim,
    hamlet,
};

/// What `at` builds: the top-level nodes for a root, else that one node.
///
/// After `limit` tokens the rest is left out, and [`Generated::Cut`] marks where.
pub fn generate(at: At, dialect: Dialect, limit: usize) -> Vec<Generated> {
    let mut generator = Generator { dialect, left: limit };
    match at.kind() {
        Kind::Root => generator.siblings(at.child_nodes()),
        _ => generator.siblings(std::iter::once(at)),
    }
}

struct Generator {
    dialect: Dialect,
    left: usize,
}

impl Generator {
    fn siblings<'a>(&mut self, nodes: impl Iterator<Item = At<'a>>) -> Vec<Generated> {
        let (mut built, mut line_break) = (vec![], false);
        for at in nodes {
            line_break |= at.follows_line_break();
            if at.is_content() && self.left == 0 {
                built.push(Generated::Cut);
                break;
            }
            let Some(node) = self.node(at) else { continue };
            if self.dialect.reading != Reading::Standard {
                built.push(node);
                continue;
            }
            if std::mem::take(&mut line_break)
                && built.last().is_some_and(|last| self.keeps_break(last, &node))
            {
                let range = at.start..at.token_range().start;
                append(
                    &mut built,
                    Generated::Content(vec![Piece {
                        kind: PartKind::Text,
                        value: "\n".into(),
                        range,
                    }]),
                );
            }
            append(&mut built, node);
        }
        built
    }

    fn keeps_break(&self, before: &Generated, after: &Generated) -> bool {
        let is_text = |node: &Generated, edge: fn(&[Piece]) -> Option<&Piece>| match node {
            Generated::Content(pieces) => {
                edge(pieces).is_some_and(|piece| piece.kind != PartKind::Node)
            }
            Generated::Verbatim { kind, .. } => *kind == Verbatim::Cdata,
            _ => false,
        };
        self.dialect.language == Language::Html
            || is_text(before, <[Piece]>::last)
            || is_text(after, <[Piece]>::first)
    }

    fn node(&mut self, at: At) -> Option<Generated> {
        self.left = self.left.saturating_sub(usize::from(at.is_content()));
        Some(match at.kind() {
            Kind::Element(element) => Generated::Element(self.element(at, element)),
            Kind::Control(control) => Generated::Control(GeneratedControl {
                keyword: at.slice(control.keyword_span).into(),
                arguments: arguments(at, control),
                children: self.siblings(at.child_nodes()),
                range: at.range(),
            }),
            Kind::Text(parts) => Generated::Content(
                Some(self.pieces(at, parts))
                    .filter(|pieces| !pieces.is_empty() || !self.dialect.is_hamlet())?,
            ),
            Kind::Verbatim(Verbatim::Comment | Verbatim::Remark) if self.dialect.is_hamlet() => {
                return None;
            }
            Kind::Verbatim(kind) if self.dialect.is_hamlet() => {
                let text = hamlet::doctype(at.text(), self.dialect).into();
                Generated::Verbatim { kind: *kind, text, range: at.token_range() }
            }
            // Hamlet copies an end tag that closes nothing.
            Kind::EndTag(tag) if self.dialect.is_hamlet() && !tag.closes => {
                let (value, range) = (at.text().into(), at.token_range());
                Generated::Content(vec![Piece { kind: PartKind::Text, value, range }])
            }
            Kind::Verbatim(kind) => {
                let text = self.dialect.dedent(at.text()).into_owned();
                Generated::Verbatim { kind: *kind, text, range: at.token_range() }
            }
            Kind::Root | Kind::EndTag(_) | Kind::End => return None,
        })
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
        let decodes =
            (self.dialect.language, self.dialect.reading) == (Language::Xml, Reading::Standard);
        let piece = |part: &Part| Piece {
            kind: part.kind,
            value: if decodes && part.kind == PartKind::Text {
                decode_xml(&part.value)
            } else {
                part.value.to_string()
            },
            range: at.locate(part.span),
        };
        // In Hamlet, an empty text is the `#` that ends a line.
        let is_join = |part: &Part| {
            self.dialect.is_hamlet() && part.kind == PartKind::Text && part.value.is_empty()
        };
        parts.iter().filter(|part| !is_join(part)).map(piece).collect()
    }
}

/// What follows the keyword, spaced in the usual way.
fn arguments(at: At, control: &Control) -> String {
    if control.clauses.is_empty() || !at.faults().is_empty() {
        return at.source()[control.keyword_span.end as usize..].trim().into();
    }
    let clause = |clause: &Clause| {
        let sides = [clause.pattern, clause.expression].into_iter().flatten();
        sides.map(|span| at.node.slice(span)).collect::<Vec<_>>().join(" <- ")
    };
    control.clauses.iter().map(clause).collect::<Vec<_>>().join(", ")
}

/// Adds `node`, joining it to the content before it.
fn append(built: &mut Vec<Generated>, node: Generated) {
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
