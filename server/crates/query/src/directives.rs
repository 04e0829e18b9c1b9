//! Comments that configure a preview, such as `sample: contacts.xml`.

use std::ops::Range;

use offside_text::lines::{count_line_breaks, line_start, lines};

use crate::program::Outline;

/// One `key: value` line of a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    pub value: Range<usize>,
    /// The start of its run of adjacent comments. The directives of one run apply together.
    run: usize,
    /// The rule that it applies to. Without one, it applies to the rest of the file.
    pub rule: Option<Range<usize>>,
}

/// Returns all directives with this key, in source order.
pub fn find(text: &str, outline: &Outline, key: &str) -> Vec<Directive> {
    let mut directives = Vec::new();
    for run in outline.comments.chunk_by(|above, below| is_adjacent(text, above.end..below.start)) {
        let run_range = run[0].start..run[run.len() - 1].end;
        for comment in run {
            for line in lines(&text[comment.clone()]) {
                let line = comment.start + line.start..comment.start + line.end;
                if let Some(value) = value_range(text, line, key) {
                    let rule = attached_rule(text, outline, &run_range);
                    directives.push(Directive { value, run: run_range.start, rule });
                }
            }
        }
    }
    directives
}

/// Returns the directives that apply at `offset`: those of the innermost rule that has any, or else
/// the last ones for the file.
pub fn in_force(directives: &[Directive], offset: usize) -> impl Iterator<Item = &Directive> {
    let chosen = directives
        .iter()
        .filter(|directive| directive.is_for_rule_at(offset))
        .max_by_key(|directive| directive.rule.as_ref().map(|rule| rule.start))
        .or_else(|| directives.iter().rfind(|it| it.rule.is_none() && it.run <= offset));
    directives.iter().filter(move |it| chosen.is_some_and(|chosen| chosen.applies_with(it)))
}

impl Directive {
    fn is_for_rule_at(&self, offset: usize) -> bool {
        self.rule.as_ref().is_some_and(|rule| (rule.start..=rule.end).contains(&offset))
    }

    fn applies_with(&self, other: &Directive) -> bool {
        self.rule == other.rule && (self.rule.is_some() || self.run == other.run)
    }
}

/// Whether `gap` has only whitespace and the `>` of literate code, and no blank line.
fn is_adjacent(text: &str, gap: Range<usize>) -> bool {
    text.get(gap).is_some_and(|gap| {
        gap.chars().all(|char| char.is_whitespace() || char == '>')
            && count_line_breaks(gap, 0..gap.len()) <= 1
    })
}

/// Returns the range of the value, if the comment's `line` is `key: value`.
fn value_range(text: &str, line: Range<usize>, key: &str) -> Option<Range<usize>> {
    let content = text[line.clone()].trim_start_matches(is_comment_prefix);
    let value = content.strip_prefix(key)?.strip_prefix(':')?.trim_start();
    let start = line.end - value.len();
    let without_closer = value.strip_suffix("-}").or(value.strip_suffix("*/")).unwrap_or(value);
    Some(start..start + without_closer.trim_end().len())
}

fn is_comment_prefix(char: char) -> bool {
    char.is_whitespace() || "-{/*#%|\u{feff}".contains(char)
}

/// Returns the rule directly below a run of comments, or else the one that contains it.
fn attached_rule(text: &str, outline: &Outline, run: &Range<usize>) -> Option<Range<usize>> {
    let mut rules = outline.queries.iter().map(|query| &query.range);
    let starts_line = is_adjacent(text, line_start(text, run.start)..run.start)
        || text[..run.start].ends_with('\u{feff}');
    if starts_line
        && let Some(below) = rules.clone().find(|rule| is_adjacent(text, run.end..rule.start))
    {
        return Some(below.clone());
    }
    rules.rfind(|rule| rule.contains(&run.start)).cloned()
}
