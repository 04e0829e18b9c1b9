use std::ops::Range;

use offside_base::edits::indentation;
use offside_base::{BlockContext, Severity};
use offside_html::is_inline;
use offside_markup::{
    At, Dialect, Generated, Kind, Language, PartKind, Reading, Template, generate,
};
use offside_text::display::quoted;

use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp builds something else than `offside-pp` would, for a reason that no other rule names.
    ///
    /// ## Why
    ///
    /// currypp counts columns in its own way after tabs and after line breaks inside a tag, and
    /// does not keep the white space in a `textarea`. `offside tree` shows what it builds.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <textarea>  Dear Ada</textarea>''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <textarea>{"  Dear Ada"}</textarea>''
    /// ```
    pub(crate) static RULE = "readings-differ", Hint;
}

/// Reading a block twice costs too much for each keystroke, so it takes a token that gives cause.
pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if shifts_columns(node) || is_unusual(node) {
        report.revisit(node.at, ask_last);
    }
}

/// White space beside a comment, or before an end tag, may or may not show.
pub(crate) fn check_after(previous: At, node: NodeContext, report: &mut Report) {
    let is_comment =
        |at: At| at.element().is_none() && at.is_content() && at.text().starts_with('<');
    let shows = |at: At| at.element().map_or(!is_comment(at), |element| is_inline(&element.name));
    let is_doubtful = match node.at.kind() {
        Kind::EndTag(tag) => {
            is_inline(&tag.name) && (node.at.starts_line() || !node.at.lead().is_empty())
        }
        Kind::End => false,
        _ => is_comment(node.at) && shows(previous),
    };
    if is_doubtful || (is_comment(previous) && !previous.starts_line()) {
        report.revisit(node.at, ask_last);
    }
}

fn shifts_columns(node: NodeContext) -> bool {
    let (at, text) = (node.at, node.at.text());
    let odd_tab = match indentation(at, node.dialect) {
        Some(blanks) => blanks.contains(" \t"),
        None => at.lead().contains('\t'),
    };
    odd_tab
        || (!node.ancestors.is_strict && text.trim_ascii_end().contains(['\t', '\n', '\r']))
        || text.ends_with('\t')
}

fn is_unusual(node: NodeContext) -> bool {
    let at = node.at;
    let Some(element) = at.element() else { return false };
    let is_odd = |c: char| matches!(c, '"' | '\'' | '<' | '{');
    let has_odd_attribute = element.attributes.iter().any(|attribute| {
        let parts = attribute.value.iter().flat_map(|value| &value.parts);
        attribute.name.contains(is_odd) || parts.into_iter().any(|part| part.kind == PartKind::Node)
    });
    let closes_in_other_case = || matches!(at.end_tag().map(|tag| tag.node.kind()), Some(Kind::EndTag(tag)) if tag.name != element.name);
    has_odd_attribute
        || at.text().contains(" =")
        || if node.is_html() {
            element.name.eq_ignore_ascii_case("textarea")
        } else {
            element.strict || closes_in_other_case()
        }
}

fn ask_last(cx: BlockContext, _: At, report: &mut Report) {
    report.revisit(cx.block.root(), compare);
}

fn compare(cx: BlockContext, _: At, report: &mut Report) {
    let explains = [
        &super::lost_space::RULE,
        &super::braces_in_script::RULE,
        &super::top_level_swallows::RULE,
    ];
    if report.found().any(|found| {
        found.severity > Severity::Hint || explains.iter().any(|rule| rule.code == found.code)
    }) {
        return;
    }
    let (block, dialect) = (cx.block, Dialect { reading: Reading::Standard, ..cx.dialect() });
    let standard = Template::parse(&cx.text_between(block.body.start, block.body.end), dialect);
    let built = events(block.root(), block.dialect());
    let meant = events(standard.root_at(block.body.start), dialect);
    let Some(index) = (0..built.len().max(meant.len()))
        .find(|&i| built.get(i).map(|e| &e.0) != meant.get(i).map(|e| &e.0))
    else {
        return;
    };
    let describe = |events: &[(Event, Range<usize>)]| {
        events.get(index).map_or("nothing more".to_owned(), |(event, _)| event.describe())
    };
    // An end or a space has no text of its own, so what follows it is marked.
    let marked =
        built.iter().skip(index).find(|(event, _)| !matches!(event, Event::End(_) | Event::Space));
    let offset = marked.or(built.get(index)).map_or(block.body.start, |(_, range)| range.start);
    let range = block.root().path_to(offset).pop().map_or(offset..offset, At::token_range);
    report.add(
        &RULE,
        range,
        format!(
            "currypp builds {} here, where offside-pp would build {}",
            describe(&built),
            describe(&meant)
        ),
    );
}

/// A step through a generated tree.
#[derive(PartialEq)]
enum Event {
    Start(String),
    End(String),
    Word(String),
    /// White space that shows.
    Space,
}

impl Event {
    fn describe(&self) -> String {
        match self {
            Event::Start(text) | Event::Word(text) => quoted(text),
            Event::End(name) => format!("the end of {}", quoted(name)),
            Event::Space => "white space".to_owned(),
        }
    }
}

fn events(root: At, dialect: Dialect) -> Vec<(Event, Range<usize>)> {
    let mut flat = Flattener {
        is_html: dialect.language == Language::Html,
        events: Vec::new(),
        gap: Gap::Edge,
    };
    flat.nodes(&generate(root, dialect, usize::MAX), false);
    flat.events
}

/// What lies between the last word and here.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    Space,
    /// A place where white space does not show.
    Edge,
}

struct Flattener {
    is_html: bool,
    events: Vec<(Event, Range<usize>)>,
    gap: Gap,
}

impl Flattener {
    fn nodes(&mut self, nodes: &[Generated], keeps_space: bool) {
        for node in nodes {
            match node {
                Generated::Element(element) => {
                    let name = &element.name;
                    let is_edge = !self.is_html || !is_inline(name);
                    let mut tag = format!("<{name}");
                    for attribute in &element.attributes {
                        let value: String =
                            attribute.value.iter().flatten().map(|piece| piece.written()).collect();
                        tag += &format!(" {}=\"{value}\"", attribute.name);
                    }
                    if is_edge {
                        self.gap = Gap::Edge;
                    } else if element.children.is_empty() {
                        self.shown(&element.range);
                    }
                    self.events.push((Event::Start(tag + ">"), element.range.clone()));
                    let is_kept = self.is_html
                        && ["pre", "textarea"].iter().any(|kept| name.eq_ignore_ascii_case(kept));
                    self.nodes(&element.children, keeps_space || is_kept);
                    self.events.push((Event::End(name.clone()), element.range.clone()));
                    if is_edge {
                        self.gap = Gap::Edge;
                    }
                }
                Generated::Content(pieces) => {
                    for piece in pieces {
                        match piece.kind {
                            // What the standard reading gives as it is written.
                            PartKind::Text if self.is_verbatim(&piece.value) => {}
                            PartKind::Text => self.text(&piece.value, &piece.range, keeps_space),
                            PartKind::Node if !self.is_html => {
                                self.events
                                    .push((Event::Start(piece.written()), piece.range.clone()));
                                self.gap = Gap::Edge;
                            }
                            _ => self.word(&piece.written(), &piece.range),
                        }
                    }
                }
                Generated::Verbatim { .. } | Generated::Control(_) | Generated::Cut => {}
            }
        }
    }

    fn is_verbatim(&self, text: &str) -> bool {
        text.starts_with("<!") || text.starts_with("<?")
    }

    fn text(&mut self, text: &str, range: &Range<usize>, keeps_space: bool) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 && keeps_space {
                self.events.push((Event::Space, range.clone()));
            } else if index > 0 && self.gap == Gap::None {
                self.gap = Gap::Space;
            }
            if !word.is_empty() {
                self.word(word, range);
            }
        }
    }

    fn word(&mut self, word: &str, range: &Range<usize>) {
        self.shown(range);
        match self.events.last_mut() {
            Some((Event::Word(last), _)) => last.push_str(word),
            _ => self.events.push((Event::Word(word.to_owned()), range.clone())),
        }
    }

    fn shown(&mut self, range: &Range<usize>) {
        if std::mem::replace(&mut self.gap, Gap::None) == Gap::Space {
            self.events.push((Event::Space, range.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_first_difference_is_named() {
        check(
            "html",
            &["<div>\t<p>a\n             <p>b", "<p><b>a</b><!-- b --> c", "<textarea>\n<p>a"],
            expect![[r#"
                hint readings-differ "<p>": currypp builds the end of `p` here, where offside-pp would build `<p>`
                hint readings-differ "c": currypp builds `c` here, where offside-pp would build white space
                warning top-level-swallows "<textarea>": currypp puts the following lines inside `textarea`, though they are not indented
                  guess Close it here: "<textarea></textarea>\n<p>a"
                  guess Indent its content: "<textarea>\n  <p>a"
                warning invalid-nesting "p": `p` may not stand in `textarea`, which holds text
            "#]],
        );
        check(
            "xml",
            &["<a><A>b</a>c"],
            expect![[r#"
            hint readings-differ "c": currypp builds `c` here, where offside-pp would build the end of `a`
        "#]],
        );
    }

    #[test]
    fn a_doubtful_token_alone_is_no_difference() {
        quiet(
            "html",
            &["<p>a\tb", "<textarea>{a}</textarea>", "<!-- a\n     b -->\n<p>c", "<p id = \"a\">"],
        );
    }
}
