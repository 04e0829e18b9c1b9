//! Comments that speak to the preview, such as `sample: contacts.xml`.

use std::ops::Range;

use offside_markup::text::{line_start, lines};

use crate::program::Outline;

/// One `key: value` line of a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    pub value: Range<usize>,
    /// The start of the run of comments that it stands in. Directives of one run add up.
    run: usize,
    /// The rule that it is for. With none, it is for the rest of the file.
    pub rule: Option<Range<usize>>,
}

/// All directives with this key, in source order.
pub fn find(text: &str, outline: &Outline, key: &str) -> Vec<Directive> {
    let mut directives = Vec::new();
    for run in outline.comments.chunk_by(|above, below| is_adjacent(text, above.end..below.start)) {
        let (start, end) = (run[0].start, run[run.len() - 1].end);
        for comment in run {
            for line in lines(&text[comment.clone()]) {
                if let Some(value) =
                    value(text, comment.start + line.start..comment.start + line.end, key)
                {
                    directives.push(Directive {
                        value,
                        run: start,
                        rule: rule(text, outline, start..end),
                    });
                }
            }
        }
    }
    directives
}

/// The directives that apply at `offset`: those of the innermost rule, else the last for the file.
pub fn in_force(directives: &[Directive], offset: usize) -> impl Iterator<Item = &Directive> {
    let is_in = |rule: &Range<usize>| (rule.start..=rule.end).contains(&offset);
    let for_rule = directives.iter().filter(|directive| directive.rule.as_ref().is_some_and(is_in));
    let innermost = for_rule.max_by_key(|directive| directive.rule.as_ref().map(|rule| rule.start));
    let for_file = || directives.iter().rfind(|it| it.rule.is_none() && it.run <= offset);
    let chosen = innermost.or_else(for_file);
    directives.iter().filter(move |directive| {
        chosen.is_some_and(|it| {
            it.rule == directive.rule && (it.rule.is_some() || it.run == directive.run)
        })
    })
}

/// Whether nothing but the marks of literate code, and no empty line, lies in a gap.
fn is_adjacent(text: &str, gap: Range<usize>) -> bool {
    text.get(gap).is_some_and(|gap| {
        gap.chars().all(|char| char.is_whitespace() || char == '>')
            && gap.replace("\r\n", "\n").matches(['\n', '\r']).count() <= 1
    })
}

fn value(text: &str, line: Range<usize>, key: &str) -> Option<Range<usize>> {
    let is_marker = |char: char| char.is_whitespace() || "-{/*#%|\u{feff}".contains(char);
    let value =
        text[line.clone()].trim_start_matches(is_marker).strip_prefix(key)?.strip_prefix(':')?;
    let value = value.trim_start();
    let start = line.end - value.len();
    let bare = value.strip_suffix("-}").or(value.strip_suffix("*/")).unwrap_or(value);
    Some(start..start + bare.trim_end().len())
}

/// The rule that a run of comments stands directly above, or in.
fn rule(text: &str, outline: &Outline, run: Range<usize>) -> Option<Range<usize>> {
    let rules = || outline.queries.iter().map(|query| &query.range);
    let is_own_line = is_adjacent(text, line_start(text, run.start)..run.start)
        || text[..run.start].ends_with('\u{feff}');
    let below = rules().find(|rule| is_own_line && is_adjacent(text, run.end..rule.start));
    below.or_else(|| rules().rfind(|rule| rule.contains(&run.start))).cloned()
}
