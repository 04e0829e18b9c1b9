//! From the grammar's tree to clauses.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::ast::{Clause, FLEX_EQUALS, Kind, Slot, Term};
use crate::syntax::{
    Fault, FaultKind, Grammar, LazyQuery, Lexicon, Situation, Syntax, decimal, quote, unquote,
};

/// CLP(Flex)'s syntax.
pub static GRAMMAR: Grammar = Grammar {
    language: || offside_grammar::CLPFLEX.into(),
    lexicon: Lexicon {
        line_comment: '%',
        quotes: &['\'', '"'],
        joiners: &[],
        brackets: &[("(", ")"), ("[", "]")],
        starters: &["?-"],
        terminator: ".",
        starts_rule: |char| char.is_lowercase() || char == '\'',
    },
    nesting_kinds: &[
        "arguments",
        "list",
        "parenthesized",
        "operation",
        "sign",
        "negation",
        "if_then",
    ],
    expected,
    highlights: LazyQuery::new(offside_grammar::CLPFLEX_HIGHLIGHTS),
    folds: LazyQuery::new(offside_grammar::CLPFLEX_FOLDS),
};

fn expected(at: &Situation) -> Vec<String> {
    let Some(previous) = at.previous() else {
        return vec!["a predicate's name".to_owned(), "`?-`".to_owned()];
    };
    if at.accepts("variable") {
        let is_goal =
            matches!(previous, ":-" | "?-" | ";") || (previous == "," && at.closer.is_none());
        return [vec![if is_goal { "a goal" } else { "a term" }.to_owned()], at.among(at.closer)]
            .concat();
    }
    match at.closer {
        Some("]") => at.among([",", "|", "]"]),
        Some(closer) => at.among([",", closer]),
        None if at.has_seen(":-") || at.has_seen("?-") => at.among([",", "."]),
        None => at.among([":-", "."]),
    }
}

fn is_plain(name: &str, kind: &str) -> bool {
    let mut whole = false;
    GRAMMAR.parse(&format!("?- {name}."), 1, |query| {
        let body = query.field("body");
        whole = body.kind() == kind && body.text() == name;
    });
    whole
}

pub fn is_variable_name(name: &str) -> bool {
    name != "_" && is_plain(name, "variable")
}

/// An atom as it must be written.
pub fn spell_atom(name: &str) -> String {
    if is_plain(name, "atom") { name.to_owned() } else { quote(name, '\'') }
}

pub(super) fn clause(syntax: Syntax, faults: &mut Vec<Fault>) -> Clause {
    let mut reader =
        Reader { names: Vec::new(), slots: FxHashMap::default(), is_flexible: false, faults };
    Clause {
        range: syntax.range(),
        head: syntax.optional("head").map(|head| reader.term(head)),
        body: syntax.optional("body").map(|body| reader.term(body)),
        names: reader.names,
    }
}

struct Reader<'f> {
    names: Vec<SmolStr>,
    slots: FxHashMap<SmolStr, Slot>,
    /// Inside a side of `=*=`.
    is_flexible: bool,
    faults: &'f mut Vec<Fault>,
}

impl Reader<'_> {
    fn term(&mut self, syntax: Syntax) -> Term {
        let range = syntax.range();
        let kind = match syntax.kind() {
            "parenthesized" => return self.term(syntax.children()[0]),
            "variable" => Kind::Variable(self.slot(syntax.text())),
            "number" => self.number(syntax.text(), &range),
            "atom" | "quoted_atom" | "cut" => Kind::Atom(name(syntax)),
            "compound" => {
                self.compound(syntax.field("functor"), syntax.field("arguments").children())
            }
            "list" => {
                let mut items = self.terms(syntax.children());
                let tail = syntax.optional("tail").and_then(|_| items.pop()).map(Box::new);
                Kind::List { items, tail }
            }
            "conjunction" if self.is_flexible => Kind::Sequence(self.terms(syntax.children())),
            "conjunction" => self.control(",", syntax),
            "disjunction" => self.control(";", syntax),
            "if_then" => self.control("->", syntax),
            "sign" if syntax.field("operand").kind() == "number" => {
                self.number(&format!("-{}", syntax.field("operand").text()), &range)
            }
            _ => self.compound(syntax.field("operator"), syntax.children()),
        };
        Term { kind, range }
    }

    fn terms(&mut self, all: Vec<Syntax>) -> Vec<Term> {
        all.into_iter().map(|term| self.term(term)).collect()
    }

    fn compound(&mut self, functor: Syntax, arguments: Vec<Syntax>) -> Kind {
        let (name, was_flexible) = (name(functor), self.is_flexible);
        self.is_flexible |= name == FLEX_EQUALS;
        let arguments = self.terms(arguments);
        self.is_flexible = was_flexible;
        Kind::Compound { name, name_range: functor.range(), arguments }
    }

    fn control(&mut self, name: &str, syntax: Syntax) -> Kind {
        Kind::Compound {
            name: name.into(),
            name_range: syntax.range(),
            arguments: self.terms(syntax.children()),
        }
    }

    fn slot(&mut self, name: &str) -> Slot {
        let fresh = self.names.len();
        let slot =
            if name == "_" { fresh } else { *self.slots.entry(name.into()).or_insert(fresh) };
        if slot == fresh {
            self.names.push(name.into());
        }
        slot
    }

    fn number(&mut self, text: &str, range: &Range<usize>) -> Kind {
        let is_float = text.contains(['.', 'e', 'E']);
        let number = if is_float {
            decimal(text).map(Kind::Float)
        } else {
            text.parse().ok().map(Kind::Int)
        };
        number.unwrap_or_else(|| {
            let message = "expected a number that fits in 64 bits; quote it to make it an atom";
            self.faults.push(Fault::new(FaultKind::Syntax, range.clone(), message));
            Kind::Int(0)
        })
    }
}

fn name(syntax: Syntax) -> SmolStr {
    if syntax.kind() == "quoted_atom" {
        unquote(syntax.text()).into()
    } else {
        syntax.text().into()
    }
}
