//! From the grammar's tree to rules.

use std::cmp::Ordering::{Equal, Greater, Less};

use indexmap::IndexSet;
use regex::Regex;
use smol_str::SmolStr;

use super::ast::{
    Body, Children, Condition, Group, Key, Kind, Label, Operand, Rule, Term, Variable,
};
use crate::program::Resource;
use crate::syntax::{Fault, FaultKind, Grammar, LazyQuery, Lexicon, Situation, Syntax, unquote};

/// Xcerpt's syntax.
pub static GRAMMAR: Grammar = Grammar {
    language: || offside_grammar::XCERPT.into(),
    lexicon: Lexicon {
        line_comment: '#',
        quotes: &['"', '/'],
        joiners: &['-', '.', ':'],
        brackets: &[("{{", "}}"), ("[[", "]]"), ("{", "}"), ("[", "]")],
        starters: &["CONSTRUCT", "GOAL"],
        terminator: "END",
        starts_rule: |_| false,
    },
    nesting_kinds: &[
        "children",
        "restriction",
        "descendant",
        "optional",
        "without",
        "all",
        "some",
        "and_query",
        "or_query",
        "not_query",
        "in_query",
        "and_condition",
        "or_condition",
        "not_condition",
    ],
    expected,
    highlights: LazyQuery::new(offside_grammar::XCERPT_HIGHLIGHTS),
    folds: LazyQuery::new(offside_grammar::XCERPT_FOLDS),
};

fn expected(at: &Situation) -> Vec<String> {
    let only = |words: &str| vec![words.to_owned()];
    let closer = || at.among(at.closer);
    match at.previous() {
        None => return at.among(["CONSTRUCT", "GOAL"]),
        Some("var") => return only("a variable's name"),
        Some("some") => return only("a number"),
        _ => {}
    }
    if at.accepts("regex") {
        return [only(if at.accepts("in") { "a query" } else { "a term" }), closer()].concat();
    }
    if at.accepts("number") {
        return only(if at.accepts("and") { "a condition" } else { "`var`, a string or a number" });
    }
    if at.accepts("string") {
        return only("a file's name in double quotes");
    }
    if at.accepts("<=") && at.has_seen("WHERE") && !at.latest().take(3).any(|it| "<=>".contains(it))
    {
        return only("a comparison such as `=`, `!=` or `<`");
    }
    let follows = match at.closer {
        Some(closer) => at.among([",", closer]),
        None if at.has_seen("WHERE") => at.among(["END"]),
        None if at.has_seen("FROM") => at.among(["WHERE", "END"]),
        None => at.among(["FROM", "END"]),
    };
    if follows.is_empty() {
        at.among(["resource", "by", "default", "var", "{", "["])
    } else {
        follows
    }
}

/// Whether `name` can be written as a label or a variable's name without quotes.
pub fn is_name(name: &str) -> bool {
    let text = format!("GOAL var {name} END");
    let mut whole = false;
    GRAMMAR.parse(&text, 1, |rule| {
        whole = rule.field("head").optional("name").is_some_and(|found| found.text() == name);
    });
    whole
}

/// A label as it must be written.
pub fn spell_label(name: &str) -> String {
    const KEYWORDS: &[&str] = &[
        "var",
        "desc",
        "optional",
        "without",
        "all",
        "some",
        "attributes",
        "and",
        "or",
        "not",
        "in",
    ];
    if is_name(name) && !KEYWORDS.contains(&name) {
        name.to_owned()
    } else {
        crate::syntax::quote(name, '"')
    }
}

pub(super) fn rule(syntax: Syntax, faults: &mut Vec<Fault>) -> Rule {
    let mut reader = Reader { names: IndexSet::new(), mentions: Vec::new(), faults };
    let keyword = syntax.field("kind");
    Rule {
        range: syntax.range(),
        keyword: keyword.range(),
        is_goal: keyword.text() == "GOAL",
        head: reader.term(syntax.field("head")),
        body: syntax.optional("body").map(|body| reader.body(body)),
        condition: syntax.optional("condition").map(|it| (reader.condition(it), it.range())),
        names: reader.names.into_iter().collect(),
        mentions: reader.mentions,
    }
}

struct Reader<'f> {
    names: IndexSet<SmolStr>,
    mentions: Vec<Variable>,
    faults: &'f mut Vec<Fault>,
}

impl Reader<'_> {
    fn body(&mut self, syntax: Syntax) -> Body {
        let mut parts = || syntax.children().into_iter().map(|part| self.body(part)).collect();
        match syntax.kind() {
            "and_query" => Body::And(parts()),
            "or_query" => Body::Or(parts()),
            "not_query" => Body::Not(Box::new(self.body(syntax.children()[0])), syntax.range()),
            "in_query" => {
                let address = syntax.children()[0].field("address");
                let resource = Resource { name: unquote(address.text()), range: address.range() };
                Body::In(resource, Box::new(self.body(syntax.field("query"))))
            }
            _ => Body::Term(self.term(syntax)),
        }
    }

    fn term(&mut self, syntax: Syntax) -> Term {
        let kind = match syntax.kind() {
            "element" => {
                let label = syntax.field("label");
                let name = if label.kind() == "string" {
                    unquote(label.text()).into()
                } else {
                    label.text().into()
                };
                Kind::Element(Label { name, range: label.range() }, self.children(syntax))
            }
            "attributes" => Kind::Attributes(self.children(syntax)),
            "string" => Kind::Text(unquote(syntax.text()).into()),
            "number" => Kind::Text(syntax.text().into()),
            "regex" => self.regex(syntax),
            "variable" if is_wildcard(syntax) => Kind::Wildcard,
            "variable" => Kind::Variable(self.variable(syntax)),
            "restriction" if is_wildcard(syntax.field("variable")) => {
                return self.term(syntax.field("term"));
            }
            "restriction" => {
                Kind::Restriction(self.variable(syntax.field("variable")), self.inner(syntax))
            }
            "descendant" => Kind::Descendant(self.inner(syntax)),
            "without" => Kind::Without(self.inner(syntax)),
            "optional" => Kind::Optional {
                term: self.inner(syntax),
                default: syntax.optional("default").map(|default| Box::new(self.term(default))),
            },
            _ => Kind::Group(Box::new(self.group(syntax))),
        };
        Term { kind, range: syntax.range() }
    }

    fn inner(&mut self, syntax: Syntax) -> Box<Term> {
        Box::new(self.term(syntax.field("term")))
    }

    fn children(&mut self, parent: Syntax) -> Children {
        let Some(list) = parent.optional("children") else {
            return Children { terms: Vec::new(), ordered: false, partial: false, range: None };
        };
        Children {
            terms: list.children().into_iter().map(|term| self.term(term)).collect(),
            ordered: list.text().starts_with('['),
            partial: list.text().starts_with("{{") || list.text().starts_with("[["),
            range: Some(list.range()),
        }
    }

    fn regex(&mut self, syntax: Syntax) -> Kind {
        let text = syntax.text();
        Regex::new(&text[1..text.len() - 1]).map_or_else(
            |error| {
                let error = error.to_string();
                let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
                let message = format!("expected a valid regular expression: {reason}");
                self.faults.push(Fault::new(FaultKind::Syntax, syntax.range(), message));
                Kind::Text(text.into())
            },
            Kind::Regex,
        )
    }

    fn group(&mut self, syntax: Syntax) -> Group {
        let most = syntax.optional("count").map(|count| {
            count.text().parse().unwrap_or_else(|_| {
                let message = "expected a whole number of terms, as in `some 3`";
                self.faults.push(Fault::new(FaultKind::Syntax, count.range(), message));
                0
            })
        });
        let term = self.term(syntax.field("term"));
        let keys = syntax.optional("order").map(Syntax::children).unwrap_or_default();
        let key = |key: Syntax| Key {
            variable: self.variable(key.field("variable")),
            descending: key.optional("direction").is_some_and(|word| word.text() == "descending"),
        };
        Group { most, term, order: keys.into_iter().map(key).collect() }
    }

    fn variable(&mut self, syntax: Syntax) -> Variable {
        let name = syntax.field("name");
        let variable =
            Variable { slot: self.names.insert_full(name.text().into()).0, range: name.range() };
        self.mentions.push(variable.clone());
        variable
    }

    fn condition(&mut self, syntax: Syntax) -> Condition {
        let mut parts = || syntax.children().into_iter().map(|part| self.condition(part)).collect();
        match syntax.kind() {
            "and_condition" => Condition::And(parts()),
            "or_condition" => Condition::Or(parts()),
            "not_condition" => Condition::Not(Box::new(self.condition(syntax.children()[0]))),
            _ => {
                let orders: &[_] = match syntax.field("operator").text() {
                    "<" => &[Less],
                    "<=" => &[Less, Equal],
                    ">" => &[Greater],
                    ">=" => &[Greater, Equal],
                    "!=" => &[Less, Greater],
                    _ => &[Equal],
                };
                Condition::Compare(
                    self.operand(syntax.field("left")),
                    orders,
                    self.operand(syntax.field("right")),
                )
            }
        }
    }

    fn operand(&mut self, syntax: Syntax) -> Operand {
        match syntax.kind() {
            "variable" => Operand::Variable(self.variable(syntax).slot),
            "number" => Operand::Number(syntax.text().into()),
            _ => Operand::Text(unquote(syntax.text()).into()),
        }
    }
}

fn is_wildcard(variable: Syntax) -> bool {
    variable.field("name").text() == "_"
}
