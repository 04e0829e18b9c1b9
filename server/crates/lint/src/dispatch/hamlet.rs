//! The checks on the tokens of Hamlet.

use std::sync::LazyLock;

use offside_markup::hamlet::Refusal;
use offside_markup::{At, FaultKind, Kind, Span};

use super::html;
use crate::check::Check::{EndTag, Faults, StartTag, Text, Token, Values};
use crate::check::{Content, Group, NodeContext, Report, Schedule};
use crate::rules::general::{nesting_too_deep, unclosed_comment};
use crate::rules::hamlet::*;
use crate::rules::html::{duplicate_attribute, invalid_nesting, unknown_entity};

pub(super) static SCHEDULE: LazyLock<Schedule> = LazyLock::new(|| {
    Schedule::new(&[
        &SYNTAX_ERRORS,
        &BRANCHES,
        &LINE,
        &SPREADS,
        &START_TAG,
        &UNPAIRED_END_TAG,
        &HTML,
    ])
});

static TOO_DEEP: Group = Group::of(&[Faults(nesting_too_deep::check)]);

static SYNTAX_ERRORS: Group = Group::of(&[Faults(check_syntax_errors)]).hidden_by(&[&TOO_DEEP]);

static BRANCHES: Group = Group::of(&[Token(misplaced_branch::check_case)]).hidden_by(&[&TOO_DEEP]);

static LINE: Group = Group::of(&[
    Token(commented_interpolation::check),
    Token(lost_hash::check),
    Token(not_haskell::check),
    Token(syntax_as_text::check),
    Token(unknown_command::check_missing_space),
])
.hidden_by(&[&SYNTAX_ERRORS]);

// A tag that Hamlet misreads. Its attributes are not the author's.

static SWALLOWED_TEXT: Group =
    Group::of(&[StartTag(swallowed_text::check)]).hidden_by(&[&SYNTAX_ERRORS]);

static MISREAD_VALUE: Group =
    Group::of(&[StartTag(misread_value::check)]).hidden_by(&[&SWALLOWED_TEXT]);

static MISREAD_NAME: Group =
    Group::of(&[StartTag(misread_tag::check_name)]).hidden_by(&[&MISREAD_VALUE]);

static MISREAD_ATTRIBUTE: Group =
    Group::of(&[StartTag(misread_tag::check_attributes)]).hidden_by(&[&MISREAD_NAME]);

// A token that is read as it is written.

static SPREADS: Group =
    Group::of(&[StartTag(duplicate_attribute::check_spreads)]).hidden_by(&[&MISREAD_NAME]);

static START_TAG: Group =
    Group::of(&[StartTag(unpaired_inline_tag::check_start), StartTag(void_with_content::check)])
        .hidden_by(&[&MISREAD_ATTRIBUTE]);

static DOUBLED_END_TAG: Group =
    Group::of(&[EndTag(doubled_end_tag::check)]).hidden_by(&[&SYNTAX_ERRORS]);

static UNPAIRED_END_TAG: Group =
    Group::of(&[EndTag(unpaired_inline_tag::check_end)]).hidden_by(&[&DOUBLED_END_TAG]);

static HTML: Group = Group::of(&[
    StartTag(duplicate_attribute::check),
    StartTag(html::check_element),
    Text(invalid_nesting::check_text),
    Text(unknown_entity::check),
    Values(unknown_entity::check),
])
.only_if(is_outside_textarea)
.hidden_by(&[&MISREAD_ATTRIBUTE]);

/// Tag lines in a `textarea` are a way to show HTML for copying.
fn is_outside_textarea(node: NodeContext) -> bool {
    node.ancestors.hamlet.content != Content::Textarea
}

fn check_syntax_errors(node: NodeContext, report: &mut Report) {
    for fault in node.at.faults() {
        if let FaultKind::Hamlet(error) = fault.kind {
            report_syntax_error(node, error, fault.span, report);
        }
    }
}

/// Hands an error of the parser to the rule that explains it.
fn report_syntax_error(node: NodeContext, error: Refusal, span: Span, report: &mut Report) {
    use Refusal::*;
    let range = node.at.locate(span);
    match error {
        TabInIndentation => tab_in_indentation::report(node, span, report),
        LoneCarriageReturn => report.revisit(node.at, lone_carriage_return::revisit),
        UnclosedComment => unclosed_comment::report(node.at, range, "-->", report),
        UnknownCommand => unknown_command::report(node, span, report),
        UnknownDoctype | BadNewline | MisplacedNewline => {
            bad_directive::report(node, error, span, report);
        }
        MissingArgument | MissingArrow | TextAfterControl | DanglingComma | WithAtEnd
        | WithReadsOn | BadPattern => bad_control_line::report(node, error, span, report),
        ClosingTag => closing_tag::report(node, range, report),
        SlashInTagName | UnclosedTag | UnclosedQuote | HashInShortcut | StrayEquals | BadSpread
        | UnclosedCondition | DanglingCondition => bad_tag::report(node, error, span, report),
        ForbiddenUrl | ForbiddenMessage => {
            forbidden_interpolation::report(node, error, range, report);
        }
        UnclosedInterpolation
        | EmptyInterpolation
        | LineBreakInExpression
        | UnclosedBracket
        | UnclosedString
        | BadEscape
        | SecondOperator
        | UnspacedOperator
        | MissingOperand
        | AfterLeadingBracket
        | Backticks
        | NestedInterpolation
        | TrailingComma
        | BadExpression => {
            bad_expression::report(node, error, span, report);
        }
        TooDeep => nesting_too_deep::report_expression(node, range, report),
    }
}

pub(super) fn check_siblings(previous: Option<At>, node: NodeContext, report: &mut Report) {
    misplaced_branch::check_conditional(previous, node, report);
    let Some(previous) = previous else { return };
    if !node.at.starts_line() || *node.at.kind() == Kind::End {
        return;
    }
    empty_control::check(previous, node, report);
    half_commented_block::check(previous, node, report);
    outdented_comment::check(previous, node, report);
    swallowed_code::check(previous, node, report);
    lost_whitespace::check(previous, node, report);
    glued_words::check(previous, node, report);
}

#[test]
fn idioms_of_real_templates_are_left_alone() {
    crate::tests::harness::quiet(
        "hamlet",
        &[
            "<textarea>\n  <a href=@{BadgeR}>\n    <img src=b.png>",
            "\\<!--[if IE]> <html class=old> <![endif]-->\n\\<!--[if !IE]><!-->\n<html>\n  <!--<![endif]-->",
            "<script type=text/template>\n  <li>{{name}}",
            "<p>\n  <a href=@{HomeR}>Home#\n  , or stay.",
            "<select>\n  $forall a <- b\n    <option :a == c:selected value=#{a}>#{a}",
            "<p>\n  #{n} #\n  $if n == 1\n    loaf\n  $else\n    loaves",
        ],
    );
}
