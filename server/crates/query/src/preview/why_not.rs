//! Why a query has no match, and a change that has been run and gives it one.

use std::ops::Range;
use std::sync::Arc;

use offside_markup::text::difference;

use super::nearest_miss;
use crate::program::{Documents, Miss, Outcome, Program, Reason};
use crate::sample::{Node, Sample};
use crate::{Budget, Language, Value, spelling};

/// A pattern that needs more changes than this is a different pattern.
const MOST_REPAIRS: usize = 8;

#[derive(Clone, Debug)]
pub struct WhyNot {
    /// Plain text that names the place in the sample.
    pub message: String,
    /// The part of the program that failed.
    pub range: Range<usize>,
    pub node: Option<Node>,
    pub fix: Option<Fix>,
}

/// A replacement after which the query matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// An imperative that starts in lower case.
    pub title: String,
    pub range: Range<usize>,
    pub text: String,
}

/// Explains the empty `outcome` of a query of `program`, which was parsed from `text`.
pub fn why_not(
    (language, text, program): (Language, &str, &dyn Program),
    query: usize,
    outcome: &Outcome,
    documents: &dyn Documents,
    budget: &Budget,
) -> WhyNot {
    if let Some(refusal) = outcome.refusal.clone() {
        let message = refusal.message + &place(refusal.node.as_ref());
        return WhyNot { message, range: refusal.range, node: refusal.node, fix: None };
    }
    let head = program.outline().queries[query].head.clone();
    let Some(miss) = first_miss(program, query, documents, budget) else {
        let message = match budget.stopped() {
            Some(stop) => format!("the search for the reason was {stop}"),
            None => "the query has no answer".into(),
        };
        return WhyNot { message, range: head, node: None, fix: None };
    };
    let node = miss.subject.node().cloned();
    let mut message = describe(&miss, text, &place(node.as_ref()));
    let names_its_repair =
        matches!(miss.reason, Reason::NoSuchElement { .. } | Reason::NoSuchAttribute { .. });
    if let Some(repair) = program.repairs(query, &miss).first().filter(|_| !names_its_repair) {
        message = format!("{message}; {}", repair.title);
    }
    let range = [&miss.range, &miss.element].into_iter().find(|range| !range.is_empty());
    let range = range.cloned().unwrap_or(head);
    let fix = Repairing { language, original: text, query, documents, budget }.fix(program, miss);
    WhyNot { message, range, node, fix }
}

fn first_miss(
    program: &dyn Program,
    query: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Miss> {
    let targets = program.targets(query, documents, budget);
    targets.iter().find_map(|target| nearest_miss(&target.pattern, &target.subjects, budget))
}

fn place(node: Option<&Node>) -> String {
    node.map_or_else(String::new, |node| {
        format!(" at {}:{}", node.sample().short_name(), node.line())
    })
}

/// A few names, and how many more there are.
fn listed(mut names: impl Iterator<Item = String>) -> String {
    let shown = names.by_ref().take(6).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn label(node: &Value) -> String {
    node.name()
        .map_or_else(|| format!("the text {}", node.abridged(40)), |name| format!("<{name}>"))
}

fn describe(miss: &Miss, text: &str, at: &str) -> String {
    let subject = format!("{}{at}", label(&miss.subject));
    let written = text.get(miss.range.clone()).unwrap_or_default();
    let words = written.split_whitespace().collect::<Vec<_>>().join(" ");
    let cut = words.char_indices().nth(50).map(|(end, _)| format!("{}…", &words[..end]));
    let pattern = format!("`{}`", cut.unwrap_or(words));
    let attributes = || listed(miss.subject.attributes().map(|(name, _)| name.to_owned()));
    let children =
        || listed(miss.subject.children().map(|child| child.name().unwrap_or("a text").to_owned()));
    let message = match &miss.reason {
        Reason::MoreAttributes if miss.range.is_empty() => {
            format!("{subject} has attributes ({})", attributes())
        }
        Reason::MoreAttributes => format!("{subject} has more attributes ({})", attributes()),
        Reason::AttributeOrder => {
            format!("{subject} has its attributes in another order ({})", attributes())
        }
        Reason::MoreChildren => format!("{subject} has more children ({})", children()),
        Reason::ChildOrder => {
            format!("{subject} has its children in another order ({})", children())
        }
        Reason::Deeper => format!("{subject} is deeper down"),
        Reason::NoSuchElement { name, similar: Some(similar) } => {
            format!("there is no element `{name}`; did you mean `{similar}`{at}?")
        }
        Reason::NoSuchElement { name, similar: None } => {
            format!("there is no element `{name}` in {subject}")
        }
        Reason::NoSuchAttribute { name, similar } => {
            format!(
                "{subject} has no attribute `{name}`{}",
                spelling::did_you_mean(similar.as_deref())
            )
        }
        Reason::OtherText { found } => {
            format!("{pattern} does not fit {}{at}", Value::Text(found.clone()).abridged(40))
        }
        Reason::TooFew => format!("{subject} has nothing left for {pattern}"),
        Reason::Excluded => format!("{subject} is ruled out by {pattern}"),
        Reason::Unequal => format!("{pattern} meets different values in {subject}"),
        Reason::OtherKind => format!("{pattern} cannot match {subject}"),
    };
    crate::printable(&message)
}

struct Repairing<'r> {
    language: Language,
    original: &'r str,
    query: usize,
    documents: &'r dyn Documents,
    budget: &'r Budget<'r>,
}

impl Repairing<'_> {
    /// Repairs one miss after the other until the query matches.
    fn fix(&self, program: &dyn Program, mut miss: Miss) -> Option<Fix> {
        let (mut text, mut titles) = (self.original.to_owned(), Vec::new());
        let mut repaired: Option<Box<dyn Program>> = None;
        for _ in 0..MOST_REPAIRS {
            let current = repaired.as_deref().unwrap_or(program);
            let mut repair = current.repairs(self.query, &miss).into_iter().next()?;
            repair.edits.sort_by_key(|(range, _)| range.start);
            for (range, replacement) in repair.edits.into_iter().rev() {
                text.replace_range(range, &replacement);
            }
            if !titles.contains(&repair.title) {
                titles.push(repair.title);
            }
            let next = self.language.parse(&text, self.budget.limits());
            let counts = |it: &dyn Program| (it.outline().queries.len(), it.outline().errors.len());
            if counts(&*next) != counts(program) {
                return None;
            }
            let (old, replacement) = difference(self.original, &text);
            let new = old.start..old.start + replacement.len();
            let documents = Edited { documents: self.documents, old: old.clone(), new };
            match first_miss(&*next, self.query, &documents, self.budget) {
                Some(further) => miss = further,
                None => {
                    let outcome = next.run(self.query, &documents, &self.budget.for_matches(1));
                    let fix =
                        Fix { title: joined(&titles), range: old, text: replacement.to_owned() };
                    return (!outcome.matches.is_empty()).then_some(fix);
                }
            }
            repaired = Some(next);
        }
        None
    }
}

/// "use `a`" and "use `b`" make "use `a`, `b`".
fn joined(titles: &[String]) -> String {
    let shortened = |(index, title): (usize, &String)| {
        let follows_use = index > 0 && titles[index - 1].starts_with("use ");
        title.strip_prefix("use ").filter(|_| follows_use).unwrap_or(title).to_owned()
    };
    titles.iter().enumerate().map(shortened).collect::<Vec<_>>().join(", ")
}

/// The documents of a text in which `old` has been replaced by `new`.
pub(super) struct Edited<'e> {
    pub(super) documents: &'e dyn Documents,
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

impl Documents for Edited<'_> {
    fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let at = at
            .checked_sub(self.new.end)
            .map_or(at.min(self.old.start), |after| self.old.end + after);
        self.documents.find(at, resource)
    }
}
