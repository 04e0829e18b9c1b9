//! Hamlet's own rules, and where they join the walk. The HTML rules run besides.

mod around;
mod bad_control_line;
mod bad_directive;
mod bad_expression;
mod bad_tag;
mod closing_tag;
mod commented_interpolation;
mod doubled_end_tag;
mod empty_control;
mod forbidden_interpolation;
mod glued_words;
mod half_commented_block;
mod lone_carriage_return;
mod lost_hash;
mod lost_whitespace;
mod misplaced_branch;
mod misread_tag;
mod misread_value;
mod not_haskell;
mod outdented_comment;
mod swallowed_code;
mod swallowed_text;
mod syntax_as_text;
mod tab_in_indentation;
mod unclosed_quasi_quote;
mod unknown_command;
mod unpaired_inline_tag;
mod void_with_content;
mod wrong_encoding;

use offside_markup::hamlet::Refusal;
use offside_markup::{At, FaultKind, HostFaultKind, Kind, Verbatim};

pub(crate) use around::HamletAbove;
pub(crate) use not_haskell::is_variable_name;

use super::{Rule, unclosed_comment};
use crate::Context;
use crate::check::{Report, Site};

pub(super) static RULES: &[&Rule] = &[
    &bad_control_line::RULE,
    &bad_directive::RULE,
    &bad_expression::RULE,
    &bad_tag::RULE,
    &closing_tag::RULE,
    &commented_interpolation::RULE,
    &doubled_end_tag::RULE,
    &empty_control::RULE,
    &forbidden_interpolation::RULE,
    &glued_words::RULE,
    &half_commented_block::RULE,
    &lone_carriage_return::RULE,
    &lost_hash::RULE,
    &lost_whitespace::RULE,
    &misplaced_branch::RULE,
    &misread_tag::RULE,
    &misread_value::RULE,
    &not_haskell::RULE,
    &outdented_comment::RULE,
    &swallowed_code::RULE,
    &swallowed_text::RULE,
    &syntax_as_text::RULE,
    &tab_in_indentation::RULE,
    &unclosed_quasi_quote::RULE,
    &unknown_command::RULE,
    &unpaired_inline_tag::RULE,
    &void_with_content::RULE,
    &wrong_encoding::RULE,
];

/// Whether the token is read as it is written, so that the HTML rules can judge it.
pub(super) fn check_node(site: Site, report: &mut Report) -> bool {
    let at = site.at;
    report_refusals(site, report);
    misplaced_branch::check(site, report);
    if !at.faults().is_empty() {
        return false;
    }
    not_haskell::check(site, report);
    lost_hash::check(site, report);
    syntax_as_text::check(site, report);
    match at.node.kind() {
        Kind::Element(element) => {
            if swallowed_text::check(site, element, report)
                || misread_value::check(site, element, report)
                || misread_tag::check(site, element, report)
            {
                return false;
            }
            void_with_content::check(site, element, report);
            unpaired_inline_tag::check_start(site, element, report);
        }
        Kind::EndTag(tag) if !tag.closes && !doubled_end_tag::check(site, tag, report) => {
            report.revisit(at, unpaired_inline_tag::revisit_end);
        }
        Kind::Control(control) => unknown_command::check_glued(site, control, report),
        Kind::Verbatim(Verbatim::Remark) => commented_interpolation::check(site, report),
        _ => {}
    }
    // Tag lines in a `textarea` are a way to show HTML for copying.
    site.above.hamlet.content != around::Content::Textarea
}

fn report_refusals(site: Site, report: &mut Report) {
    use Refusal::*;
    for fault in site.at.faults() {
        let (&FaultKind::Hamlet(refusal), range) = (&fault.kind, site.at.locate(fault.span)) else {
            continue;
        };
        match refusal {
            TabInIndentation => tab_in_indentation::report(site, fault.span, report),
            LoneCarriageReturn => report.revisit(site.at, lone_carriage_return::revisit),
            UnclosedComment => unclosed_comment::report(site.at, range, "-->", report),
            UnknownCommand => unknown_command::report(site, fault.span, report),
            UnknownDoctype | BadNewline | MisplacedNewline => {
                bad_directive::report(site, refusal, fault.span, report);
            }
            MissingArgument | MissingArrow | TextAfterControl | DanglingComma | WithAtEnd
            | WithReadsOn | BadPattern => {
                bad_control_line::report(site, refusal, fault.span, report)
            }
            ClosingTag => closing_tag::report(site, range, report),
            SlashInTagName | UnclosedTag | UnclosedQuote | HashInShortcut | StrayEquals
            | BadSpread | UnclosedCondition | DanglingCondition => {
                bad_tag::report(site, refusal, fault.span, report);
            }
            ForbiddenUrl | ForbiddenMessage => {
                forbidden_interpolation::report(site, refusal, range, report);
            }
            TooDeep => {
                let message = format!(
                    "this nests deeper than {} levels; `limits.nesting` in offside.toml sets the limit",
                    site.dialect.max_depth
                );
                report.add(&super::nesting_too_deep::RULE, range, message);
            }
            _ => bad_expression::report(site, refusal, fault.span, report),
        }
    }
}

/// `previous` is the sibling before the node.
pub(super) fn check_after(previous: Option<At>, site: Site, report: &mut Report) {
    misplaced_branch::check_after(previous, site, report);
    let Some(previous) = previous.filter(|_| site.at.starts_line() && *site.at.kind() != Kind::End)
    else {
        return;
    };
    empty_control::check(previous, site, report);
    half_commented_block::check(previous, site, report);
    outdented_comment::check(previous, site, report);
    swallowed_code::check(previous, site, report);
    if !lost_whitespace::check(previous, site, report) {
        glued_words::check(previous, site, report);
    }
}

pub(super) fn check_host(cx: Context, report: &mut Report) {
    wrong_encoding::check(cx.document, report);
    let source = cx.document.source().filter(|source| !source.kind().is_curry());
    for fault in source.iter().flat_map(|source| source.host_faults()) {
        if fault.kind == HostFaultKind::UnterminatedQuasiQuote {
            unclosed_quasi_quote::report(cx.document, fault.range, report);
        }
    }
}

#[test]
fn idioms_of_real_templates_are_left_alone() {
    crate::check::harness::quiet(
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
