//! The interface between previews and the three pattern languages.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::pattern::{Pattern, Variables};
pub use crate::remark::Remark;
use crate::sample::{Node, Sample};
use crate::syntax::Analysis;
use crate::{Budget, Stop, Value};

/// A parsed source text with queries in it. All ranges are byte ranges of that text.
pub trait Program: Send + Sync {
    fn outline(&self) -> &Outline;

    /// The program's errors, rules and names. `None` for Curry, which its own compiler checks.
    fn analysis(&self) -> Option<&Analysis> {
        None
    }

    /// Runs `outline().queries[query]`.
    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome;

    /// Returns the query's patterns and the values that each runs on. Hovers on sub-patterns,
    /// completion and the search for the nearest miss use only these.
    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target>;

    /// Returns changes that may fix a miss, likeliest first. The caller tests each by running it.
    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair>;

    /// Converts the value of a target's variable to the form used in [`Match::bindings`].
    fn present(&self, value: Value) -> Value {
        value
    }

    /// Evaluates the interpolation `code` in the template at `offset`.
    fn interpolate(
        &self,
        _code: &str,
        _offset: usize,
        _documents: &dyn Documents,
        _budget: &Budget,
    ) -> Result<Value, String> {
        Err("the language has no templates".into())
    }

    /// Evaluates a constant of the program to documents, or returns `None` if it is not defined.
    fn constant(&self, _name: &str, _budget: &Budget) -> Option<Result<Vec<Arc<Sample>>, String>> {
        None
    }
}

/// What is known about a program without running it.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// In source order.
    pub queries: Vec<Query>,
    /// Every comment, with its markers, in source order. `sample:` comments are among them.
    pub comments: Vec<Range<usize>>,
    /// The documents that the program names.
    pub resources: Vec<Resource>,
    /// Errors that prevent a part of the program from running.
    pub errors: Vec<Remark>,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub name: String,
    /// The whole rule. A comment directly above its start is for this query alone.
    pub range: Range<usize>,
    /// The name or keyword that carries the lens and shows all matches on hover.
    pub head: Range<usize>,
    /// Each occurrence of a variable that matches bind, in source order.
    pub variables: Vec<(SmolStr, Range<usize>)>,
}

#[derive(Clone, Debug)]
pub struct Resource {
    /// A path or a URL, as written but without quotes.
    pub name: String,
    pub range: Range<usize>,
}

/// Finds the documents that a program runs on.
pub trait Documents {
    /// Returns the samples for the rule that contains the offset `at`: those that stand in for
    /// `resource` or, without one, those chosen for the rule. The list is never empty, and the
    /// error is a message for the user.
    fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String>;

    /// Called when the failure of [`Self::find`] with these arguments becomes [`Outcome::error`].
    /// Not every failure does: another branch may have answers, or a misspelling may be the cause.
    fn mark_fatal(&self, _at: usize, _resource: Option<&str>) {}
}

/// The result of running a query.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub matches: Vec<Match>,
    /// The right-hand sides or constructed terms.
    pub results: Vec<Value>,
    /// The limit that stopped the search early.
    pub stop: Option<Stop>,
    /// Why the query could not run, such as a missing sample.
    pub error: Option<String>,
    /// Why there is no match although the patterns match, such as a guard that failed.
    pub refusal: Option<Refusal>,
    /// The query is an expression without a pattern of its own, so it has results only.
    pub is_constant: bool,
    /// How many matches have a guard that could not be checked.
    pub unchecked: usize,
    /// What the user should know, such as what could not be evaluated.
    pub notes: Vec<String>,
    /// The documents that the program would write, by path.
    pub writes: Vec<(String, Value)>,
}

#[derive(Clone, Debug, Default)]
pub struct Match {
    pub node: Option<Node>,
    pub bindings: Vec<(SmolStr, Value)>,
    /// The part of [`Outcome::results`] that this match alone built.
    pub results: Range<usize>,
}

/// A match of the patterns that the rest of the query rejected.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub message: String,
    /// The guard, condition or goal that failed.
    pub range: Range<usize>,
    /// The candidate that it rejected.
    pub node: Option<Node>,
}

/// A pattern and the values that it is matched with.
#[derive(Clone, Debug)]
pub struct Target {
    pub pattern: Pattern,
    pub variables: Variables,
    pub subjects: Vec<Value>,
}

/// Where a pattern failed on its nearest candidate.
#[derive(Clone, Debug)]
pub struct Miss {
    pub reason: Reason,
    /// The sub-pattern that failed.
    pub range: Range<usize>,
    /// The innermost element pattern that is or contains that sub-pattern.
    pub element: Range<usize>,
    /// What it failed on: an element or a text.
    pub subject: Value,
}

/// Why a pattern failed. Each variant says what [`Miss::range`] covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The element has attributes that the pattern does not allow. Covers the list pattern.
    MoreAttributes,
    /// All attributes are there, in another order. Covers the list pattern.
    AttributeOrder,
    /// The element has more children. Covers the list pattern.
    MoreChildren,
    /// All children are there, in another order. Covers the list pattern.
    ChildOrder,
    /// The element exists, but is nested deeper. Covers the element pattern.
    Deeper,
    /// No element here has this name, though one may have a `similar` one. Covers the name.
    NoSuchElement {
        name: SmolStr,
        similar: Option<SmolStr>,
    },
    NoSuchAttribute {
        name: SmolStr,
        similar: Option<SmolStr>,
    },
    /// The text is different. Covers the literal or the regular expression.
    OtherText {
        found: SmolStr,
    },
    /// No child or attribute is left for a part. Covers that part.
    TooFew,
    /// A child matches a negated part. Covers that part.
    Excluded,
    /// The occurrences of a variable match different values. Covers one of them.
    Unequal,
    /// The pattern is for another kind of value, such as an element where text is.
    OtherKind,
}

/// A change to the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// An imperative that starts in lower case: "use `with`".
    pub title: String,
    /// Replacements that do not overlap.
    pub edits: Vec<(Range<usize>, String)>,
}
