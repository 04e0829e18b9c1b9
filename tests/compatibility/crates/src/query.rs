//! The public items of `offside-query` 0.1.0.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;
use std::time::Duration;

use offside_query::program::Program;
use offside_query::sample::Node;
use offside_query::{Budget, Element, Language, Limits, Stop, Value, printable};
use serde_json::Value as Json;
use smol_str::SmolStr;

fn values() {
    let _: fn(&str) -> String = printable;
}

fn budget_type<'a>() {
    let _: fn(Limits) -> Budget<'a> = Budget::new;
    let _: fn(Limits, &'a dyn Fn() -> bool) -> Budget<'a> = Budget::cancellable;
    let _: fn(&Budget<'a>, Duration) = Budget::extend;
    let _: for<'s> fn(&'s Budget<'a>) -> &'s Limits = Budget::limits;
    let _: fn(&Budget<'a>) -> Option<Stop> = Budget::stopped;
    let _: fn(&Budget<'a>) -> Result<(), Stop> = Budget::step;
    let _: fn(&Budget<'a>, usize) -> Result<(), Stop> = Budget::spend;
    let _: fn(&Budget<'a>, usize) -> Result<(), Stop> = Budget::hold;
    let _: fn(&Budget<'a>, usize) -> Result<(), Stop> = Budget::admit;
    let _: fn(&Budget<'a>, Stop) -> Stop = Budget::halt;
}

fn element_type() {
    all_fields! { Element =>
        name: SmolStr, attributes: Vec<(SmolStr, SmolStr)>, children: Vec<Value>, unordered: bool
    }
    implements! { Element => Clone + Debug + Default + Send + Sync }
}

fn language_type() {
    variants! { Language => Curry { is_literate: bool }, Xcerpt, Clpflex }
    implements! { Language => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(Language, &str, &Limits) -> Box<dyn Program> = Language::parse;
    let _: fn(Language) -> &'static str = Language::name;
    let _: fn(Language) -> bool = Language::is_curry;
    let _: fn(Language) -> &'static str = Language::comment_marker;
}

fn limits_type() {
    all_fields! { Limits =>
        nesting: usize, matches: usize, endless_matches: usize, values: usize, steps: u64,
        evaluation_steps: u64, time: Duration
    }
    implements! { Limits => Copy + Debug + Default + Eq + Send + Sync }
}

fn stop_type() {
    variants! { Stop =>
        Cancelled, Time(Duration), Steps(u64), Matches(usize), Endless(usize), Values(usize),
        Nesting(usize)
    }
    implements! { Stop => Copy + Debug + Display + Eq + Send + Sync }
}

fn value_type() {
    variants! { Value =>
        Node(Node), Element(Arc<Element>), Text(SmolStr), TextNode(SmolStr), Char(char), Int(i64),
        Float(f64), Bool(bool), List(Arc<[Value]>), Tuple(Arc<[Value]>),
        Constructor(Arc<(SmolStr, Vec<Value>)>), Variable(SmolStr)
    }
    implements! { Value =>
        Clone + Debug + Display + From<Element> + From<Node> + Hash + Ord + Send + Sync
    }
    let _: fn(&Value) -> Json = Value::to_json;
    let _: fn(&Value) -> String = Value::to_xml;
    let _: fn(&Value, usize) -> String = Value::abridged;
    let _: fn(&Value, usize) -> String = Value::abridged_xml;
    let _: fn(&Value) -> Option<&str> = Value::as_text;
    let _: fn(&Value) -> Option<&str> = Value::name;
    let _: fn(&Value) -> Option<&Node> = Value::node;
    fn text(text: impl Into<SmolStr>) -> Value {
        Value::text(text)
    }
    fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::list(items)
    }
    fn element(name: impl Into<SmolStr>, children: Vec<Value>) -> Value {
        Value::element(name, children)
    }
    fn attributes(it: &Value) -> impl Iterator<Item = (&str, &str)> {
        Value::attributes(it)
    }
    fn children(it: &Value) -> impl Iterator<Item = Value> {
        Value::children(it)
    }
}

mod clpflex {
    use offside_query::Limits;
    use offside_query::clpflex::{
        Clauses, GRAMMAR, is_predefined, is_variable_name, parse, spell_atom,
    };
    use offside_query::program::Program;
    use offside_query::syntax::{Analysis, Grammar};

    fn values() {
        let _: &Grammar = &GRAMMAR;
        let _: fn(&str, usize) -> bool = is_predefined;
        let _: fn(&str) -> bool = is_variable_name;
        let _: fn(&str, &Limits) -> Clauses = parse;
        let _: fn(&str) -> String = spell_atom;
    }

    fn clauses_type() {
        implements! { Clauses => Program + Send + Sync }
        let _: fn(Clauses) -> Analysis = Clauses::into_analysis;
    }
}

mod directives {
    use std::fmt::Debug;
    use std::ops::Range;

    use offside_query::directives::{Directive, find, in_force};
    use offside_query::program::Outline;

    fn values() {
        let _: fn(&str, &Outline, &str) -> Vec<Directive> = find;
        fn call_in_force(
            directives: &[Directive],
            offset: usize,
        ) -> impl Iterator<Item = &Directive> {
            in_force(directives, offset)
        }
    }

    fn directive_type() {
        some_fields! { Directive => value: Range<usize>, rule: Option<Range<usize>> }
        implements! { Directive => Clone + Debug + Eq + Send + Sync }
    }
}

mod matcher {
    use std::ops::ControlFlow;

    use offside_query::matcher::{Answer, Search, for_each};
    use offside_query::pattern::Pattern;
    use offside_query::sample::Node;
    use offside_query::{Budget, Stop, Value};

    fn values() {
        fn call_for_each(
            pattern: &Pattern,
            subject: &Value,
            budget: &Budget,
            on_answer: impl FnMut(&Answer) -> ControlFlow<()>,
        ) -> Result<(), Stop> {
            for_each(pattern, subject, budget, on_answer)
        }
    }

    fn answer_type<'m, 'a: 'm>() {
        let _: fn(&Answer<'m, 'a>, usize) -> Option<Value> = Answer::get;
        let _: fn(&Answer<'m, 'a>) -> Option<Node> = Answer::node;
        let _: fn(&Answer<'m, 'a>) -> Option<Value> = Answer::focused;
    }

    fn search_type<'a>() {
        implements! { Search<'a> => Send + Sync }
        let _: fn(&'a Pattern) -> Search<'a> = Search::new;
        let _: fn(Search<'a>, &'a Pattern) -> Search<'a> = Search::focus;
        let _: fn(Search<'a>, &'a [Option<Value>]) -> Search<'a> = Search::given;
        let _: fn(Search<'a>) -> Search<'a> = Search::distinct;
        fn run<'a>(
            it: &Search<'a>,
            subject: &Value,
            budget: &Budget,
            on_answer: impl FnMut(&Answer) -> ControlFlow<()>,
        ) -> Result<(), Stop> {
            Search::run(it, subject, budget, on_answer)
        }
    }
}

mod pattern {
    use std::fmt::Debug;
    use std::ops::Range;

    use offside_query::Value;
    use offside_query::pattern::{ElementPattern, Items, Kind, Pattern, Variables};
    use regex::Regex;
    use smol_str::SmolStr;

    fn element_pattern_type() {
        all_fields! { ElementPattern =>
            name: Pattern, attributes: Pattern, children: Pattern, needs_order: bool,
            admits_text: bool
        }
        implements! { ElementPattern => Clone + Debug + Send + Sync }
    }

    fn items_type() {
        all_fields! { Items => parts: Vec<Pattern>, ordered: bool, rest: Option<Box<Pattern>> }
        implements! { Items => Clone + Debug + Send + Sync }
    }

    fn kind_type() {
        variants! { Kind =>
            Any, Variable { slot: usize, inner: Option<Box<Pattern>> }, Equal(Value), Regex(Regex),
            Text(Box<Pattern>), Element(Box<ElementPattern>), Descendant(Box<Pattern>),
            Tuple(Vec<Pattern>), Constructor(SmolStr, Vec<Pattern>), Items(Items),
            Concat(Vec<Pattern>), Subsequence { chosen: Box<Pattern>, rest: Box<Pattern> },
            Permutation(Box<Pattern>), Choice(Vec<Pattern>), Optional(Box<Pattern>),
            Without(Box<Pattern>)
        }
        implements! { Kind => Clone + Debug + Send + Sync }
    }

    fn pattern_type() {
        all_fields! { Pattern => kind: Kind, range: Range<usize> }
        implements! { Pattern => Clone + Debug + Send + Sync }
        let _: fn(Kind, Range<usize>) -> Pattern = Pattern::new;
        let _: fn() -> Pattern = Pattern::any;
        let _: fn(&str, Range<usize>) -> Pattern = Pattern::string;
        let _: fn(Pattern, Pattern, Pattern, Range<usize>) -> Pattern = Pattern::element;
        let _: fn(Vec<Pattern>, bool, bool, Range<usize>) -> Pattern = Pattern::items;
        let _: fn(&Pattern) -> Option<&str> = Pattern::literal;
        let _: fn(&Pattern) -> &Pattern = Pattern::unnamed;
        let _: fn(&Pattern) -> Option<&str> = Pattern::element_name;
        fn inner(it: &Pattern) -> impl DoubleEndedIterator<Item = &Pattern> {
            Pattern::inner(it)
        }
        fn walk(it: &Pattern) -> impl Iterator<Item = &Pattern> {
            Pattern::walk(it)
        }
    }

    fn variables_type() {
        implements! { Variables => Clone + Debug + Default + Send + Sync }
        let _: fn(&mut Variables, &str) -> usize = Variables::slot;
        let _: fn(&mut Variables, &str, Option<Pattern>, Range<usize>) -> Pattern =
            Variables::pattern;
        let _: fn(&Variables) -> &[SmolStr] = Variables::names;
    }
}

mod preview {
    use std::fmt::Debug;
    use std::ops::Range;

    use offside_query::pattern::Pattern;
    use offside_query::preview::{
        Fix, Names, Probed, WhyNot, names_at, nearest_miss, probe, sub_pattern_at, why_not,
    };
    use offside_query::program::{Documents, Miss, Outcome, Program, Target};
    use offside_query::sample::Node;
    use offside_query::{Budget, Language, Value};
    use smol_str::SmolStr;

    fn values() {
        let _: fn((Language, &str, &dyn Program), usize, &dyn Documents, &Budget) -> Option<Names> =
            names_at;
        let _: fn(&Pattern, &[Value], &Budget) -> Option<Miss> = nearest_miss;
        let _: fn(&dyn Program, &Target, &Pattern, &Outcome, &Budget) -> Probed = probe;
        let _: fn(&[Target], usize) -> Option<(&Target, &Pattern)> = sub_pattern_at;
        let _: fn(
            (Language, &str, &dyn Program),
            usize,
            &Outcome,
            &dyn Documents,
            &Budget,
        ) -> WhyNot = why_not;
    }

    fn fix_type() {
        all_fields! { Fix => title: String, range: Range<usize>, text: String }
        implements! { Fix => Clone + Debug + Eq + Send + Sync }
    }

    fn names_type() {
        all_fields! { Names => are_attributes: bool, found: Vec<(SmolStr, usize)> }
        implements! { Names => Clone + Debug + Default + Eq + Send + Sync }
    }

    fn probed_type() {
        all_fields! { Probed => found: Vec<(Value, Option<Node>)>, is_complete: bool }
        implements! { Probed => Clone + Debug + Default + Send + Sync }
    }

    fn why_not_type() {
        all_fields! { WhyNot =>
            message: String, range: Range<usize>, node: Option<Node>, fix: Option<Fix>
        }
        implements! { WhyNot => Clone + Debug + Send + Sync }
    }
}

mod program {
    use std::fmt::Debug;
    use std::ops::Range;
    use std::sync::Arc;

    use offside_query::pattern::{Pattern, Variables};
    use offside_query::program::{
        Documents, Match, Miss, Outcome, Outline, Program, Query, Reason, Refusal, Remark, Repair,
        Resource, Target,
    };
    use offside_query::sample::{Node, Sample};
    use offside_query::{Budget, Stop, Value};
    use smol_str::SmolStr;

    fn documents_trait() {
        struct Required;
        impl Documents for Required {
            fn find(&self, _: usize, _: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
                unreachable!()
            }
        }

        let _: &dyn Documents = &Required;
    }

    fn match_type() {
        all_fields! { Match =>
            node: Option<Node>, bindings: Vec<(SmolStr, Value)>, results: Range<usize>
        }
        implements! { Match => Clone + Debug + Default + Send + Sync }
    }

    fn miss_type() {
        all_fields! { Miss =>
            reason: Reason, range: Range<usize>, element: Range<usize>, subject: Value
        }
        implements! { Miss => Clone + Debug + Send + Sync }
    }

    fn outcome_type() {
        all_fields! { Outcome =>
            matches: Vec<Match>, results: Vec<Value>, stop: Option<Stop>, error: Option<String>,
            refusal: Option<Refusal>, is_constant: bool, unchecked: usize, notes: Vec<String>,
            writes: Vec<(String, Value)>
        }
        implements! { Outcome => Clone + Debug + Default + Send + Sync }
    }

    fn outline_type() {
        all_fields! { Outline =>
            queries: Vec<Query>, comments: Vec<Range<usize>>, resources: Vec<Resource>,
            errors: Vec<Remark>
        }
        implements! { Outline => Clone + Debug + Default + Send + Sync }
    }

    fn program_trait() {
        struct Required;
        impl Program for Required {
            fn outline(&self) -> &Outline {
                unreachable!()
            }
            fn run(&self, _: usize, _: &dyn Documents, _: &Budget) -> Outcome {
                unreachable!()
            }
            fn targets(&self, _: usize, _: &dyn Documents, _: &Budget) -> Vec<Target> {
                unreachable!()
            }
            fn repairs(&self, _: usize, _: &Miss) -> Vec<Repair> {
                unreachable!()
            }
        }

        struct Overridden;
        impl Program for Overridden {
            fn outline(&self) -> &Outline {
                unreachable!()
            }
            fn run(&self, _: usize, _: &dyn Documents, _: &Budget) -> Outcome {
                unreachable!()
            }
            fn targets(&self, _: usize, _: &dyn Documents, _: &Budget) -> Vec<Target> {
                unreachable!()
            }
            fn repairs(&self, _: usize, _: &Miss) -> Vec<Repair> {
                unreachable!()
            }
            fn present(&self, _: Value) -> Value {
                unreachable!()
            }
            fn interpolate(
                &self,
                _: &str,
                _: usize,
                _: &dyn Documents,
                _: &Budget,
            ) -> Result<Value, String> {
                unreachable!()
            }
            fn constant(&self, _: &str, _: &Budget) -> Option<Result<Vec<Arc<Sample>>, String>> {
                unreachable!()
            }
        }

        let _: &dyn Program = &Required;
    }

    fn query_type() {
        all_fields! { Query =>
            name: String, range: Range<usize>, head: Range<usize>,
            variables: Vec<(SmolStr, Range<usize>)>
        }
        implements! { Query => Clone + Debug + Send + Sync }
    }

    fn reason_type() {
        variants! { Reason =>
            MoreAttributes, AttributeOrder, MoreChildren, ChildOrder, Deeper,
            NoSuchElement { name: SmolStr, similar: Option<SmolStr> },
            NoSuchAttribute { name: SmolStr, similar: Option<SmolStr> },
            OtherText { found: SmolStr }, TooFew, Excluded, Unequal, OtherKind
        }
        implements! { Reason => Clone + Debug + Eq + Send + Sync }
    }

    fn refusal_type() {
        all_fields! { Refusal => message: String, range: Range<usize>, node: Option<Node> }
        implements! { Refusal => Clone + Debug + Send + Sync }
    }

    fn remark_type() {
        all_fields! { Remark => message: String, range: Range<usize> }
        implements! { Remark => Clone + Debug + Eq + Send + Sync }
    }

    fn repair_type() {
        all_fields! { Repair => title: String, edits: Vec<(Range<usize>, String)> }
        implements! { Repair => Clone + Debug + Eq + Send + Sync }
    }

    fn resource_type() {
        all_fields! { Resource => name: String, range: Range<usize> }
        implements! { Resource => Clone + Debug + Send + Sync }
    }

    fn target_type() {
        all_fields! { Target => pattern: Pattern, variables: Variables, subjects: Vec<Value> }
        implements! { Target => Clone + Debug + Send + Sync }
    }
}

mod sample {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::ops::Range;
    use std::sync::Arc;

    use encoding_rs::Encoding;
    use offside_query::Value;
    use offside_query::program::Remark;
    use offside_query::sample::{
        Builder, Fault, Loaded, Node, NodeId, Options, Sample, declared_encoding, decode, read,
    };

    fn values() {
        let _: fn(&[u8]) -> Result<&'static Encoding, Fault> = declared_encoding;
        let _: fn(Vec<u8>) -> Result<String, Fault> = decode;
        let _: fn(&str, String, &Options) -> Result<Loaded, Fault> = read;
    }

    fn builder_type() {
        implements! { Builder => Default + Send + Sync }
        let _: fn(&mut Builder, &str, usize) = Builder::open;
        let _: fn(&mut Builder, &str, &str, Range<usize>) = Builder::attribute;
        let _: fn(&mut Builder, &str, Range<usize>) = Builder::text;
        let _: fn(&mut Builder) = Builder::close;
        let _: fn(Builder, &str, String) -> Option<Arc<Sample>> = Builder::finish;
        let _: fn(&mut Builder, &Value, usize) = Builder::value;
    }

    fn fault_type() {
        all_fields! { Fault =>
            message: String, range: Range<usize>, line: usize, columns: Box<[Range<usize>; 3]>
        }
        implements! { Fault => Clone + Debug + Display + Eq + Send + Sync }
        let _: fn(&str, Range<usize>, String) -> Fault = Fault::new;
    }

    fn loaded_type() {
        all_fields! { Loaded =>
            sample: Arc<Sample>, warnings: Vec<Remark>, dropped_cdata: Option<Range<usize>>
        }
        implements! { Loaded => Clone + Debug + Send + Sync }
    }

    fn node_type() {
        implements! { Node => Clone + Debug + Eq + Hash + Send + Sync }
        let _: fn(&Node) -> &Arc<Sample> = Node::sample;
        let _: fn(&Node) -> NodeId = Node::id;
        let _: fn(&Node) -> (usize, NodeId) = Node::identity;
        let _: fn(&Node) -> Range<usize> = Node::range;
        let _: fn(&Node) -> usize = Node::line;
        let _: fn(&Node) -> Vec<Node> = Node::path;
    }

    fn node_id_type() {
        implements! { NodeId => Copy + Debug + Hash + Ord + Send + Sync }
    }

    fn options_type() {
        all_fields! { Options =>
            as_curry: bool, nesting: usize, expansion: usize, expansion_floor: usize
        }
        implements! { Options => Copy + Debug + Default + Eq + Hash + Send + Sync }
    }

    fn sample_type() {
        implements! { Sample => Debug + Send + Sync }
        let _: fn(&Sample) -> &str = Sample::name;
        let _: fn(&Sample) -> &str = Sample::short_name;
        let _: fn(&Sample) -> &str = Sample::source;
        let _: fn(&Arc<Sample>) -> Node = Sample::root;
        let _: fn(&Arc<Sample>, usize) -> Node = Sample::node_at;
        let _: fn(&Sample, usize) -> usize = Sample::line_of;
    }
}

mod spelling {
    use offside_query::spelling::{closest, did_you_mean};

    fn values() {
        let _: fn(Option<&str>) -> String = did_you_mean;
        fn call_closest<'a>(
            word: &str,
            candidates: impl IntoIterator<Item = &'a str>,
        ) -> Option<&'a str> {
            closest(word, candidates)
        }
    }
}

mod syntax {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::ops::Range;

    use offside_query::syntax::{
        Analysis, Capture, Fault, FaultKind, Grammar, Item, Occurrence, Symbol,
    };
    use smol_str::SmolStr;

    fn analysis_type() {
        all_fields! { Analysis =>
            faults: Vec<Fault>, items: Vec<Item>, occurrences: Vec<Occurrence>
        }
        implements! { Analysis => Debug + Default + Send + Sync }
    }

    fn capture_type() {
        all_fields! { Capture => range: Range<usize>, name: &'static str }
        implements! { Capture => Clone + Debug + Eq + Send + Sync }
    }

    fn fault_type() {
        all_fields! { Fault =>
            kind: FaultKind, range: Range<usize>, message: String, replacement: Option<String>
        }
        implements! { Fault => Clone + Debug + Eq + Send + Sync }
    }

    fn fault_kind_type() {
        variants! { FaultKind =>
            Syntax, TooDeep, Misplaced, UnboundVariable, Unstratified, SingletonVariable,
            UnknownPredicate, RedefinedBuiltin
        }
        implements! { FaultKind => Copy + Debug + Eq + Send + Sync }
    }

    fn grammar_type() {
        implements! { Grammar => Send + Sync }
        let _: fn(&'static Grammar, &str, Range<usize>, usize) -> Vec<Capture> = Grammar::highlight;
        let _: fn(&'static Grammar, &str, usize) -> Vec<Range<usize>> = Grammar::fold;
    }

    fn item_type() {
        all_fields! { Item =>
            name: String, role: &'static str, range: Range<usize>, name_range: Range<usize>
        }
        implements! { Item => Clone + Debug + Eq + Send + Sync }
    }

    fn occurrence_type() {
        all_fields! { Occurrence => symbol: Symbol, range: Range<usize>, defines: bool }
        implements! { Occurrence => Clone + Debug + Eq + Send + Sync }
    }

    fn symbol_type() {
        variants! { Symbol =>
            Variable { item: usize, name: SmolStr }, Rule { label: SmolStr },
            Predicate { name: SmolStr, arity: usize }
        }
        implements! { Symbol => Clone + Debug + Eq + Hash + Send + Sync }
    }
}

mod write {
    use offside_query::Language;
    use offside_query::sample::Node;
    use offside_query::write::{name_pattern, query_for};

    fn values() {
        let _: fn(Language, &str, bool) -> (String, usize) = name_pattern;
        let _: fn(Language, &Node, &str, &str) -> String = query_for;
    }
}

mod xcerpt {
    use offside_query::Limits;
    use offside_query::program::Program;
    use offside_query::syntax::{Analysis, Grammar};
    use offside_query::xcerpt::{GRAMMAR, Rules, is_name, parse, spell_label};

    fn values() {
        let _: &Grammar = &GRAMMAR;
        let _: fn(&str) -> bool = is_name;
        let _: fn(&str, &Limits) -> Rules = parse;
        let _: fn(&str) -> String = spell_label;
    }

    fn rules_type() {
        implements! { Rules => Program + Send + Sync }
        let _: fn(Rules) -> Analysis = Rules::into_analysis;
    }
}

mod xcuery {
    use offside_query::Limits;
    use offside_query::program::Program;
    use offside_query::xcuery::{Module, may_have_queries, parse, string_literal};

    fn values() {
        let _: fn(&str) -> bool = may_have_queries;
        let _: fn(&str, bool, &Limits) -> Module = parse;
        let _: fn(&str) -> String = string_literal;
    }

    fn module_type() {
        implements! { Module => Program + Send + Sync }
    }
}
