//! The public items of `offside-markup` 0.1.0.

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Deref, Range};
use std::sync::Arc;

use offside_markup::hamlet::{Quoter, Refusal};
use offside_markup::{
    At, Attribute, AttributeForm, Block, Children, Clause, Control, DEFAULT_MAX_DEPTH, Dialect,
    Element, EndTag, Fault, FaultKind, FileKind, Generated, GeneratedAttribute, GeneratedControl,
    GeneratedElement, HostFault, HostFaultKind, Items, Keyword, Kind, Language, Memo, Node, Part,
    PartKind, Piece, Reading, Rendered, Source, Span, Template, TemplateFile, Unfilled, Value,
    Verbatim, expand, generate, is_void, reference_character, render, template_files, translate,
};
use ropey::Rope;
use serde_json::Value as Json;
use smol_str::SmolStr;

fn values() {
    const _: usize = DEFAULT_MAX_DEPTH;
    let _: fn(&Source) -> String = expand;
    let _: fn(At, Dialect, usize) -> Vec<Generated> = generate;
    let _: fn(&str) -> bool = is_void;
    let _: fn(&str) -> Option<char> = reference_character;
    let _: fn(&[Generated], Dialect, &mut dyn FnMut(&Piece) -> Result<Json, String>) -> Rendered =
        render;
    let _: fn(&str) -> Vec<TemplateFile> = template_files;
    let _: fn(&[Generated], Dialect) -> String = translate;
}

fn at_type<'a>() {
    all_fields! { At<'a> => node: &'a Node, start: usize, index: usize }
    implements! { At<'a> => Copy + Debug + Deref<Target = Node> + Send + Sync }
    let _: fn(&'a Node, usize) -> At<'a> = At::new;
    let _: fn(At<'a>, Span) -> Range<usize> = At::locate;
    let _: fn(At<'a>) -> Range<usize> = At::token_range;
    let _: fn(At<'a>) -> Range<usize> = At::range;
    let _: fn(At<'a>) -> At<'a> = At::last_token;
    let _: fn(At<'a>, usize) -> Option<At<'a>> = At::child;
    let _: fn(At<'a>) -> Option<At<'a>> = At::end_tag;
    let _: fn(At<'a>, usize) -> Option<At<'a>> = At::child_at;
    let _: fn(At<'a>, usize) -> Vec<At<'a>> = At::path_to;
    let _: fn(At<'a>) -> bool = At::is_content;
    fn child_nodes<'a>(it: At<'a>) -> impl Iterator<Item = At<'a>> {
        At::child_nodes(it)
    }
    fn children_from<'a>(it: At<'a>, first: usize) -> impl Iterator<Item = At<'a>> {
        At::children_from(it, first)
    }
    fn children_back<'a>(it: At<'a>) -> impl Iterator<Item = At<'a>> {
        At::children_back(it)
    }
    fn descendants<'a>(it: At<'a>) -> impl Iterator<Item = At<'a>> {
        At::descendants(it)
    }
    fn descendants_in<'a>(it: At<'a>, range: Range<usize>) -> impl Iterator<Item = At<'a>> {
        At::descendants_in(it, range)
    }
}

fn attribute_type() {
    all_fields! { Attribute =>
        name: SmolStr, name_span: Span, value: Option<Value>, form: AttributeForm,
        condition: Option<Part>
    }
    implements! { Attribute => Clone + Debug + Default + Eq + Send + Sync }
    let _: fn(&Attribute) -> Span = Attribute::span;
}

fn attribute_form_type() {
    variants! { AttributeForm => Named, Shortcut, Spread }
    implements! { AttributeForm => Copy + Debug + Default + Eq + Send + Sync }
}

fn block_type() {
    all_fields! { Block =>
        range: Range<usize>, opener: Range<usize>, body: Range<usize>, template: Template
    }
    implements! { Block => Clone + Debug + PartialEq + Send + Sync }
    let _: fn(&Block) -> At = Block::root;
    let _: fn(&Block) -> Dialect = Block::dialect;
}

fn children_type() {
    implements! { Children => Clone + Default + Send + Sync }
    let _: fn(&Children) -> usize = Children::len;
    let _: fn(&Children) -> bool = Children::is_empty;
    let _: fn(&Children) -> usize = Children::text_len;
    let _: fn(&Children) -> Option<&Memo> = Children::memo;
    let _: fn(&Children) -> Items = Children::items;
    let _: fn(&Children) -> Option<&Node> = Children::first;
    let _: fn(&Children) -> Option<&Node> = Children::last;
    fn iter(it: &Children) -> impl Iterator<Item = &Node> {
        Children::iter(it)
    }
}

fn clause_type() {
    all_fields! { Clause => pattern: Option<Span>, expression: Option<Span> }
    implements! { Clause => Copy + Debug + Eq + Send + Sync }
}

fn control_type() {
    all_fields! { Control => keyword: Keyword, keyword_span: Span, clauses: Box<[Clause]> }
    implements! { Control => Clone + Debug + Eq + Send + Sync }
}

fn dialect_type() {
    all_fields! { Dialect =>
        language: Language, reading: Reading, margin: u32, max_depth: usize, quoter: Quoter
    }
    implements! { Dialect => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(Language, Reading) -> Dialect = Dialect::new;
    let _: fn(&Dialect) -> bool = Dialect::is_hamlet;
    let _: fn(&Dialect, &str, &str) -> bool = Dialect::same_name;
    let _: fn(&Dialect, &str) -> usize = Dialect::margin_len;
    let _: for<'a> fn(&Dialect, &'a str) -> Cow<'a, str> = Dialect::dedent;
}

fn element_type() {
    all_fields! { Element =>
        name: SmolStr, name_span: Span, attributes: Vec<Attribute>, self_closing: bool, void: bool,
        strict: bool, raw: bool, inline: Option<Box<[Part]>>
    }
    implements! { Element => Clone + Debug + Default + Eq + Send + Sync }
    let _: fn(&Element) -> bool = Element::is_inline;
}

fn end_tag_type() {
    all_fields! { EndTag => name: SmolStr, name_span: Span, closes: bool }
    implements! { EndTag => Clone + Debug + Eq + Send + Sync }
}

fn fault_type() {
    all_fields! { Fault => kind: FaultKind, span: Span }
    implements! { Fault => Clone + Debug + Eq + Send + Sync }
}

fn fault_kind_type() {
    variants! { FaultKind =>
        BadNameCharacter, DigitStartsName, JunkAtTagEnd, EmptyUnquotedValue,
        BadCharacterInUnquotedValue, UnseparatedAttributes, NeedlessSeparatorWarning, StrayEndTag,
        WrongEndTagInStrict(SmolStr), UnmatchedEndTagInStrict, UnclosedTag, UnclosedQuote,
        UnclosedVerbatim(&'static str), UnclosedInterpolation, EmptyInterpolation, NodeInAttribute,
        NestingTooDeep, Hamlet(Refusal)
    }
    implements! { FaultKind => Clone + Debug + Eq + Send + Sync }
    let _: fn(&FaultKind, Reading) -> bool = FaultKind::is_fatal;
}

fn file_kind_type() {
    variants! { FileKind => Layout(Language), Curry, LiterateCurry, Hamlet, Haskell }
    implements! { FileKind => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(FileKind) -> bool = FileKind::is_host;
    let _: fn(FileKind) -> bool = FileKind::is_curry;
}

fn generated_type() {
    variants! { Generated =>
        Element(GeneratedElement), Content(Vec<Piece>),
        Verbatim { kind: Verbatim, text: String, range: Range<usize> }, Control(GeneratedControl),
        Cut
    }
    implements! { Generated => Clone + Debug + PartialEq + Send + Sync }
    let _: fn(&Generated) -> Json = Generated::to_json;
}

fn generated_attribute_type() {
    all_fields! { GeneratedAttribute =>
        name: String, condition: Option<String>, value: Option<Vec<Piece>>
    }
    implements! { GeneratedAttribute => Clone + Debug + PartialEq + Send + Sync }
}

fn generated_control_type() {
    all_fields! { GeneratedControl =>
        keyword: String, arguments: String, children: Vec<Generated>, range: Range<usize>
    }
    implements! { GeneratedControl => Clone + Debug + PartialEq + Send + Sync }
}

fn generated_element_type() {
    all_fields! { GeneratedElement =>
        name: String, attributes: Vec<GeneratedAttribute>, children: Vec<Generated>,
        range: Range<usize>
    }
    implements! { GeneratedElement => Clone + Debug + PartialEq + Send + Sync }
}

fn host_fault_type() {
    all_fields! { HostFault => kind: HostFaultKind, range: Range<usize> }
    implements! { HostFault => Clone + Debug + Eq + Send + Sync }
}

fn host_fault_kind_type() {
    variants! { HostFaultKind =>
        UnterminatedBlock, BackticksInBlock, MissingLanguageTag, UnknownLanguageTag, NeedsCurrypp,
        LineLeftOfBlock { edge: u32 }, UnterminatedComment, UnterminatedString,
        UnterminatedQuasiQuote, CarriageReturn
    }
    implements! { HostFaultKind => Copy + Debug + Eq + Send + Sync }
    let _: fn(HostFaultKind) -> bool = HostFaultKind::is_fatal;
}

fn items_type<'a>() {
    variants! { Items<'a> => Nodes(&'a [Node]), Runs(&'a [Children]) }
    implements! { Items<'a> => Send + Sync }
}

fn keyword_type() {
    variants! { Keyword =>
        If, ElseIf, Else, Maybe, Nothing, Forall, With, Case, Of, Newline, Unknown
    }
    implements! { Keyword => Copy + Debug + Eq + Hash + Send + Sync }
    let _: [Keyword; 10] = Keyword::ALL;
    let _: fn(Keyword) -> &'static str = Keyword::name;
    let _: fn(Keyword, Keyword) -> bool = Keyword::continues;
}

fn kind_type() {
    variants! { Kind =>
        Root, Element(Box<Element>), EndTag(EndTag), Text(Box<[Part]>), Verbatim(Verbatim),
        Control(Box<Control>), End
    }
    implements! { Kind => Clone + Debug + Eq + Send + Sync }
}

fn language_type() {
    variants! { Language => Html, Xml }
    implements! { Language => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(Language) -> &'static str = Language::name;
}

fn memo_type() {
    implements! { Memo => Default + Send + Sync }
    fn get_or_compute<T: Any + Send + Sync>(
        it: &Memo,
        key: u64,
        compute: impl FnOnce() -> Arc<T>,
    ) -> Arc<T> {
        Memo::get_or_compute(it, key, compute)
    }
}

fn node_type() {
    implements! { Node => Clone + Debug + PartialEq + Send + Sync }
    let _: fn(&Node) -> u64 = Node::id;
    let _: fn(&Node) -> &Kind = Node::kind;
    let _: fn(&Node) -> Option<&Element> = Node::element;
    let _: fn(&Node) -> Option<&Control> = Node::control;
    let _: fn(&Node) -> &[Part] = Node::text_parts;
    let _: fn(&Node) -> &str = Node::source;
    let _: fn(&Node) -> &str = Node::lead;
    let _: fn(&Node) -> &str = Node::text;
    let _: fn(&Node, Span) -> &str = Node::slice;
    let _: fn(&Node) -> u32 = Node::column;
    let _: fn(&Node) -> u32 = Node::line_column;
    let _: fn(&Node) -> bool = Node::starts_line;
    let _: fn(&Node) -> bool = Node::follows_line_break;
    let _: fn(&Node) -> Option<u32> = Node::content_column;
    let _: fn(&Node) -> &[Fault] = Node::faults;
    let _: fn(&Node) -> &Children = Node::children;
    let _: fn(&Node) -> bool = Node::closes_parent;
    let _: fn(&Node) -> usize = Node::text_len;
    let _: fn(&Node) -> &Memo = Node::memo;
    fn parts(it: &Node) -> impl Iterator<Item = &Part> {
        Node::parts(it)
    }
}

fn part_type() {
    all_fields! { Part => kind: PartKind, span: Span, value: SmolStr }
    implements! { Part => Clone + Debug + Eq + Send + Sync }
}

fn part_kind_type() {
    variants! { PartKind => Text, String, Node, Url, UrlWithQuery, Message, Attributes, Condition }
    implements! { PartKind => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(PartKind) -> &'static str = PartKind::opener;
}

fn piece_type() {
    all_fields! { Piece => kind: PartKind, value: String, range: Range<usize> }
    implements! { Piece => Clone + Debug + PartialEq + Send + Sync }
    let _: fn(&Piece) -> String = Piece::written;
    let _: fn(&Piece) -> String = Piece::written_in_hamlet;
}

fn reading_type() {
    variants! { Reading => Standard, Currypp, Hamlet }
    implements! { Reading => Copy + Debug + Eq + Hash + Send + Sync }
    let _: fn(Reading) -> &'static str = Reading::name;
}

fn rendered_type() {
    all_fields! { Rendered =>
        text: String, unfilled: Vec<Unfilled>, elements: Vec<(usize, Range<usize>)>
    }
    implements! { Rendered => Debug + Default + PartialEq + Send + Sync }
}

fn source_type() {
    implements! { Source => Clone + Send + Sync }
    let _: fn(FileKind, &str, usize) -> Source = Source::parse;
    let _: fn(FileKind, &str, usize, Option<Reading>) -> Source = Source::parse_as;
    let _: fn(&mut Source, Range<usize>, &str) = Source::edit;
    let _: fn(&Source) -> FileKind = Source::kind;
    let _: fn(&Source) -> Reading = Source::reading;
    let _: fn(&Source) -> &Rope = Source::text;
    let _: fn(&Source) -> &Rope = Source::code;
    let _: fn(&Source) -> &[Block] = Source::blocks;
    let _: fn(&Source, usize) -> Option<&Block> = Source::block_at;
    let _: fn(&Source) -> &[Range<usize>] = Source::foreign_blocks;
    let _: fn(&Source) -> Vec<HostFault> = Source::host_faults;
}

fn span_type() {
    all_fields! { Span => start: u32, end: u32 }
    implements! { Span => Copy + Debug + Default + Eq + Send + Sync }
    let _: fn(Span) -> Range<usize> = Span::range;
}

fn template_type() {
    some_fields! { Template => dialect: Dialect }
    implements! { Template => Clone + Debug + PartialEq + Send + Sync }
    let _: fn(&str, Dialect) -> Template = Template::parse;
    let _: fn(&Template, usize) -> At = Template::root_at;
}

fn template_file_type<'a>() {
    all_fields! { TemplateFile<'a> => is_widget: bool, name: &'a str, range: Range<usize> }
    implements! { TemplateFile<'a> => Clone + Debug + Eq + Send + Sync }
}

fn unfilled_type() {
    all_fields! { Unfilled => range: Range<usize>, reason: String }
    implements! { Unfilled => Clone + Debug + PartialEq + Send + Sync }
}

fn value_type() {
    all_fields! { Value => span: Span, quote: Option<char>, parts: Box<[Part]> }
    implements! { Value => Clone + Debug + Default + Eq + Send + Sync }
    let _: fn(&Value) -> Option<&str> = Value::literal;
}

fn verbatim_type() {
    variants! { Verbatim => Comment, Doctype, Instruction, Cdata, Remark }
    implements! { Verbatim => Copy + Debug + Eq + Hash + Send + Sync }
}

mod hamlet {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::ops::Range;

    use offside_markup::hamlet::{
        Binder, Code, DOCTYPES, Expression, Form, Line, LineKind, Newlines, Occurrence, Overrun,
        Pattern, Quoter, Refusal, Role, Variables, code_of, is_name_char, is_operator_char,
        is_upper, is_void, lines, render, render_part,
    };
    use offside_markup::{At, Control, Dialect, Element, Keyword, PartKind, Rendered};
    use serde_json::Value as Json;

    fn values() {
        const _: [(&str, &str); 4] = DOCTYPES;
        let _: for<'a> fn(At<'a>) -> Vec<Code<'a>> = code_of;
        let _: fn(char) -> bool = is_name_char;
        let _: fn(char) -> bool = is_operator_char;
        let _: fn(char) -> bool = is_upper;
        let _: fn(&str) -> bool = is_void;
        let _: fn(At) -> Vec<Line> = lines;
        let _: fn(At, Dialect, &Json, usize) -> Result<Rendered, Overrun> = render;
        let _: fn(At, At, usize, Dialect, &Json, usize) -> Result<Rendered, Overrun> = render_part;
    }

    fn binder_type<'a>() {
        all_fields! { Binder<'a> => name: &'a str, range: Range<usize>, is_pun: bool }
        implements! { Binder<'a> => Clone + Debug + PartialEq + Send + Sync }
    }

    fn code_type<'a>() {
        all_fields! { Code<'a> => text: &'a str, start: usize, is_pattern: bool }
        implements! { Code<'a> => Copy + Debug + Send + Sync }
        let _: fn(&Code<'a>, &Range<usize>) -> Range<usize> = Code::locate;
        let _: fn(&Code<'a>) -> Range<usize> = Code::range;
    }

    fn expression_type<'a>() {
        all_fields! { Expression<'a> => form: Form<'a>, range: Range<usize> }
        implements! { Expression<'a> => Clone + Debug + PartialEq + Send + Sync }
        let _: fn(&'a str, usize) -> Option<Expression<'a>> = Expression::parse;
        let _: fn(&Expression<'a>) -> Option<&'a str> = Expression::variable;
        fn walk<'a, 's>(it: &'s Expression<'a>) -> impl Iterator<Item = &'s Expression<'a>> {
            Expression::walk(it)
        }
    }

    fn form_type<'a>() {
        variants! { Form<'a> =>
            Name(&'a str), Enclosed(&'a str), Operator(&'a str), Number(&'a str), String(String),
            Apply(Vec<Expression<'a>>), List(Vec<Expression<'a>>), Tuple(Vec<Expression<'a>>),
            Fields(Box<Expression<'a>>, Vec<&'a str>)
        }
        implements! { Form<'a> => Clone + Debug + PartialEq + Send + Sync }
    }

    fn line_type<'a>() {
        all_fields! { Line<'a> =>
            first: At<'a>, rest: Vec<At<'a>>, depth: usize, held: Range<usize>
        }
        implements! { Line<'a> => Clone + Debug + Send + Sync }
        let _: fn(&Line<'a>) -> LineKind<'a> = Line::kind;
        let _: fn(&Line<'a>) -> Option<Keyword> = Line::keyword;
        let _: fn(&Line<'a>) -> At<'a> = Line::last;
        let _: fn(&Line<'a>) -> bool = Line::adds_no_newline;
    }

    fn line_kind_type<'a>() {
        variants! { LineKind<'a> => Tag(&'a Element), Control(&'a Control), Text }
        implements! { LineKind<'a> => Copy + Debug + Send + Sync }
    }

    fn newlines_type() {
        variants! { Newlines => Always, Text, Never }
        implements! { Newlines => Copy + Debug + Eq + Hash + Send + Sync }
        let _: [&str; 3] = Newlines::NAMES;
        let _: fn(At) -> Newlines = Newlines::of;
    }

    fn occurrence_type<'a>() {
        all_fields! { Occurrence<'a> =>
            name: &'a str, range: Range<usize>, role: Role, is_function: bool
        }
        implements! { Occurrence<'a> => Clone + Debug + Send + Sync }
    }

    fn overrun_type() {
        variants! { Overrun => Size, Nesting }
        implements! { Overrun => Copy + Debug + Eq + Send + Sync }
    }

    fn pattern_type<'a>() {
        variants! { Pattern<'a> =>
            Wildcard, Integer(&'a str), Variable(Binder<'a>), As(Binder<'a>, Box<Pattern<'a>>),
            Constructor(&'a str, Vec<Pattern<'a>>),
            Record { constructor: &'a str, fields: Vec<(&'a str, Pattern<'a>)>, has_wildcard: bool },
            Tuple(Vec<Pattern<'a>>), List(Vec<Pattern<'a>>)
        }
        implements! { Pattern<'a> => Clone + Debug + PartialEq + Send + Sync }
        let _: fn(&'a str, usize) -> Option<Pattern<'a>> = Pattern::parse;
        let _: fn(&Pattern<'a>) -> bool = Pattern::binds_unnamed;
        fn walk<'a, 's>(it: &'s Pattern<'a>) -> impl Iterator<Item = &'s Pattern<'a>> {
            Pattern::walk(it)
        }
        fn binders<'a, 's>(it: &'s Pattern<'a>) -> impl Iterator<Item = &'s Binder<'a>> {
            Pattern::binders(it)
        }
    }

    fn quoter_type() {
        variants! { Quoter => File, Shamlet, Xshamlet, Hamlet, Xhamlet, Ihamlet, Ixhamlet, Whamlet }
        implements! { Quoter => Copy + Debug + Default + Eq + Hash + Send + Sync }
        let _: fn(&str) -> Option<Quoter> = Quoter::named;
        let _: fn(Quoter) -> &'static str = Quoter::name;
        let _: fn(Quoter) -> bool = Quoter::is_xhtml;
        let _: fn(Quoter, PartKind) -> bool = Quoter::allows;
    }

    fn refusal_type() {
        variants! { Refusal =>
            TabInIndentation, LoneCarriageReturn, UnclosedComment, UnknownCommand, UnknownDoctype,
            BadNewline, MisplacedNewline, MissingArgument, MissingArrow, TextAfterControl,
            DanglingComma, WithAtEnd, WithReadsOn, BadPattern, ClosingTag, SlashInTagName,
            UnclosedTag, UnclosedQuote, HashInShortcut, StrayEquals, BadSpread, UnclosedCondition,
            DanglingCondition, UnclosedInterpolation, EmptyInterpolation, ForbiddenUrl,
            ForbiddenMessage, LineBreakInExpression, UnclosedBracket, UnclosedString, BadEscape,
            SecondOperator, UnspacedOperator, MissingOperand, AfterLeadingBracket, Backticks,
            NestedInterpolation, TrailingComma, BadExpression, TooDeep
        }
        implements! { Refusal => Copy + Debug + Eq + Send + Sync }
    }

    fn role_type() {
        variants! { Role => Binder { is_pun: bool }, Bound(usize), Free { under_wildcard: bool } }
        implements! { Role => Copy + Debug + Eq + Send + Sync }
    }

    fn variables_type<'a>() {
        some_fields! { Variables<'a> => occurrences: Vec<Occurrence<'a>>, is_incomplete: bool }
        implements! { Variables<'a> => Default + Send + Sync }
        let _: fn(At<'a>, Dialect) -> Variables<'a> = Variables::of;
        let _: for<'s> fn(&'s Variables<'a>) -> Vec<&'s Occurrence<'a>> = Variables::free;
        let _: fn(&Variables<'a>, usize) -> Option<usize> = Variables::index_at;
        let _: fn(&Variables<'a>, usize) -> Option<usize> = Variables::binder_of;
        fn same_as<'a, 's>(
            it: &'s Variables<'a>,
            index: usize,
        ) -> impl Iterator<Item = &'s Occurrence<'a>> {
            Variables::same_as(it, index)
        }
    }
}

mod text {
    use std::ops::Range;

    use offside_markup::text::{
        column_after, difference, is_blank, is_line_break, is_name, is_name_char, is_name_start,
        line_break_len, line_end, line_start, lines, next_column,
    };

    fn values() {
        let _: fn(u32, &str) -> u32 = column_after;
        let _: for<'a> fn(&str, &'a str) -> (Range<usize>, &'a str) = difference;
        let _: fn(u8) -> bool = is_blank;
        let _: fn(u8) -> bool = is_line_break;
        let _: fn(&str) -> bool = is_name;
        let _: fn(char) -> bool = is_name_char;
        let _: fn(char) -> bool = is_name_start;
        let _: fn(&str) -> usize = line_break_len;
        let _: fn(&str, usize) -> usize = line_end;
        let _: fn(&str, usize) -> usize = line_start;
        let _: fn(u32, char) -> u32 = next_column;
        fn call_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
            lines(text)
        }
    }
}
