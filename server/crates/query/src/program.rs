//! What the three languages have in common, as far as previews care.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::pattern::{Pattern, Variables};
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

    /// The query's patterns with what each runs on. Hovers on sub-patterns, completion and the
    /// search for a near miss need nothing else.
    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target>;

    /// Changes that may get past a miss, likeliest first. They are run before they are offered.
    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair>;

    /// A value that a target's variable took, in the form that [`Match::bindings`] has it in.
    fn present(&self, value: Value) -> Value {
        value
    }

    /// The value of the interpolation `code` in the template at `offset`, or why it has none.
    fn interpolate(
        &self,
        _code: &str,
        _offset: usize,
        _documents: &dyn Documents,
        _budget: &Budget,
    ) -> Result<Value, String> {
        Err("the language has no templates".into())
    }

    /// The documents that a constant of the program stands for, if there is one of that name.
    fn constant(&self, _name: &str, _budget: &Budget) -> Option<Result<Vec<Arc<Sample>>, String>> {
        None
    }
}

/// What can be told of a program without running it.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// In source order.
    pub queries: Vec<Query>,
    /// Every comment, with its markers, in source order. `sample:` comments are among them.
    pub comments: Vec<Range<usize>>,
    /// The documents that the program names.
    pub resources: Vec<Resource>,
    /// Errors that keep a part of the program from running.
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
    /// A path or an address, as written but without quotes.
    pub name: String,
    pub range: Range<usize>,
}

/// A message about a place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub message: String,
    pub range: Range<usize>,
}

/// Finds the documents that a program runs on.
pub trait Documents {
    /// The samples for the rule that holds the offset `at`: those that stand for the `resource` it
    /// names or, with none, those chosen for it. Never empty; the error is a message for the user.
    fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String>;
}

/// What running a query gave.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub matches: Vec<Match>,
    /// The right-hand sides or constructed terms.
    pub results: Vec<Value>,
    /// The limit that cut the search short.
    pub stop: Option<Stop>,
    /// Why the query could not run, such as a missing sample.
    pub error: Option<String>,
    /// Why there is no match although the patterns match, such as a guard that refused.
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

#[derive(Clone, Debug)]
pub struct Refusal {
    pub message: String,
    /// The guard, condition or goal that refused.
    pub range: Range<usize>,
    /// The candidate that it refused.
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
    /// The innermost element pattern that is or holds that sub-pattern.
    pub element: Range<usize>,
    /// What it failed on: an element or a text.
    pub subject: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The element has attributes that the pattern does not allow. The range is their list's.
    MoreAttributes,
    /// All attributes are there, in another order. The range is their list's.
    AttributeOrder,
    /// The element has more children. The range is their list's.
    MoreChildren,
    /// All children are there, in another order. The range is their list's.
    ChildOrder,
    /// The element pattern, whose range this is, has its element deeper down.
    Deeper,
    /// No element here has the name, whose range this is. `similar` is one that is here.
    NoSuchElement {
        name: SmolStr,
        similar: Option<SmolStr>,
    },
    NoSuchAttribute {
        name: SmolStr,
        similar: Option<SmolStr>,
    },
    /// The literal or expression, whose range this is, does not fit the text found.
    OtherText {
        found: SmolStr,
    },
    /// No child or attribute is left for the part, whose range this is.
    TooFew,
    /// A child matches the negated part, whose range this is.
    Excluded,
    /// The occurrences of a variable, one of which this is, meet different values.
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
