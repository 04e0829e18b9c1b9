//! Combines a language's repairs into a fix, and checks by running it that the query then matches.

use std::ops::Range;

use offside_text::edit::{TextEdit, difference};

use super::edited::EditedDocuments;
use super::miss::first_miss;
use crate::program::{Documents, Miss, Program};
use crate::{Budget, Language};

/// A pattern that needs more changes than this is a different pattern.
const MAX_REPAIRS: usize = 8;

/// A replacement after which the query matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// An imperative that starts in lower case.
    pub title: String,
    pub range: Range<usize>,
    pub text: String,
}

pub(super) struct FixSearch<'a> {
    pub(super) language: Language,
    pub(super) text: &'a str,
    pub(super) program: &'a dyn Program,
    pub(super) query: usize,
    pub(super) documents: &'a dyn Documents,
    pub(super) budget: &'a Budget<'a>,
}

impl FixSearch<'_> {
    /// Repairs one miss after another until the query matches.
    pub(super) fn run(&self, mut miss: Miss) -> Option<Fix> {
        let mut text = self.text.to_owned();
        let mut titles = Vec::new();
        let mut repaired: Option<Box<dyn Program>> = None;
        for _ in 0..MAX_REPAIRS {
            let current = repaired.as_deref().unwrap_or(self.program);
            let repair = current.repairs(self.query, &miss).into_iter().next()?;
            apply_edits(&mut text, repair.edits);
            if !titles.contains(&repair.title) {
                titles.push(repair.title);
            }
            let program = self.language.parse(&text, self.budget.limits());
            if !self.has_same_outline(&*program) {
                return None;
            }
            let (range, replacement) = difference(self.text, &text);
            let edit = TextEdit::replace(range, replacement);
            let documents = EditedDocuments::new(self.documents, &edit);
            let Some(next_miss) = first_miss(&*program, self.query, &documents, self.budget) else {
                let outcome = program.run(self.query, &documents, &self.budget.for_matches(1));
                if outcome.matches.is_empty() {
                    return None;
                }
                return Some(Fix {
                    title: join_titles(&titles),
                    range: edit.range,
                    text: edit.text,
                });
            };
            miss = next_miss;
            repaired = Some(program);
        }
        None
    }

    /// Whether the repairs left the numbers of queries and errors unchanged.
    fn has_same_outline(&self, repaired: &dyn Program) -> bool {
        let before = self.program.outline();
        let after = repaired.outline();
        before.queries.len() == after.queries.len() && before.errors.len() == after.errors.len()
    }
}

fn apply_edits(text: &mut String, mut edits: Vec<(Range<usize>, String)>) {
    edits.sort_by_key(|(range, _)| range.start);
    for (range, replacement) in edits.into_iter().rev() {
        text.replace_range(range, &replacement);
    }
}

/// Joins titles with commas, so that "use `a`" and "use `b`" become "use `a`, `b`".
fn join_titles(titles: &[String]) -> String {
    let mut parts = Vec::new();
    let mut follows_use = false;
    for title in titles {
        let object = title.strip_prefix("use ");
        parts.push(match object {
            Some(object) if follows_use => object,
            _ => title,
        });
        follows_use = object.is_some();
    }
    parts.join(", ")
}
