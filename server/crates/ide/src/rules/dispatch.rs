//! Which rules look at which token. A token that is misread gets one diagnosis, not its aftermath.

use offside_markup::{
    At, Attribute, AttributeForm, Element, FaultKind, HostFaultKind, Kind, Part, Span, is_void,
    text,
};

use super::*;
use crate::check::{Report, Site};
use crate::{Context, html};

/// Checks a node itself. The walk visits its children.
pub(crate) fn check_node(site: Site, report: &mut Report) {
    if matches!(site.at.kind(), Kind::Text(_) | Kind::Verbatim(_)) {
        bad_suppression::check(site, report);
    }
    if site.dialect.is_hamlet() {
        return hamlet_node(site, report);
    }
    if report_broken_token(site, report) {
        return;
    }
    if site.above.is_swallowed && !stray_end_tag::crashes(site.at) {
        return;
    }
    match site.at.node.kind() {
        Kind::Element(element) => start_tag(site, element, report),
        Kind::EndTag(tag) => end_tag(site, tag.closes, report),
        Kind::Text(parts) if site.is_currypp() => currypp_text(site, parts, report),
        Kind::Text(parts) => {
            report_faults(site, report);
            literal_text(site, parts, report);
        }
        Kind::Root | Kind::Verbatim(_) | Kind::Control(_) | Kind::End => {}
    }
    if site.is_currypp() {
        readings_differ::check(site, report);
    }
}

/// Checks how a node stands to the sibling before it, whose subtree the rules may read too.
pub(crate) fn check_after(previous: Option<At>, site: Site, report: &mut Report) {
    if site.dialect.is_hamlet() {
        return hamlet::check_after(previous, site, report);
    }
    if site.above.is_strict {
        return;
    }
    if site.at.starts_line() {
        mixed_indent::check(previous, site, report);
    }
    let Some(previous) = previous else { return };
    if site.at.starts_line() {
        misleading_indent::check(previous, site, report);
    }
    if site.is_currypp() {
        lost_space::check(previous, site, report);
        readings_differ::check_after(previous, site, report);
    }
}

/// Checks how a host file holds its blocks.
pub(crate) fn check_host(cx: Context, report: &mut Report) {
    hamlet::check_host(cx, report);
    let document = cx.document;
    let faults = document.source().map(|source| source.host_faults()).unwrap_or_default();
    let mut left_of_edge = Vec::new();
    for fault in &faults {
        match fault.kind {
            HostFaultKind::UnterminatedBlock | HostFaultKind::BackticksInBlock => {
                unclosed_block::report(document, fault, report)
            }
            HostFaultKind::MissingLanguageTag
            | HostFaultKind::UnknownLanguageTag
            | HostFaultKind::NeedsCurrypp => {
                bad_language_tag::report(document, fault, report);
            }
            HostFaultKind::LineLeftOfBlock { edge } => left_of_edge.push((fault, edge)),
            HostFaultKind::UnterminatedComment | HostFaultKind::UnterminatedString => {
                unclosed_in_module::report(document, fault, report);
            }
            HostFaultKind::UnterminatedQuasiQuote => {}
            HostFaultKind::CarriageReturn => carriage_return::report(document, fault, report),
        }
    }
    let block = |fault: &offside_markup::HostFault| {
        document.block_at(fault.range.start).map(|block| block.range.start)
    };
    for lines in
        left_of_edge.chunk_by(|(a, a_edge), (b, b_edge)| a_edge == b_edge && block(a) == block(b))
    {
        let faults: Vec<_> = lines.iter().map(|&(fault, _)| fault).collect();
        left_of_block::report(document, &faults, lines[0].1, report);
    }
}

fn hamlet_node(site: Site, report: &mut Report) {
    if has_fault(site.at, &[FaultKind::NestingTooDeep]) {
        return nesting_too_deep::report(site, report);
    }
    let is_sound = hamlet::check_node(site, report);
    match site.at.node.kind() {
        _ if !is_sound => {}
        Kind::Element(element) => sound_tag(site, element, report),
        Kind::Text(parts) => literal_text(site, parts, report),
        _ => {}
    }
}

/// Whether the token has a fault after which nothing else can be said of it.
fn report_broken_token(site: Site, report: &mut Report) -> bool {
    let at = site.at;
    at.faults().iter().any(|fault| {
        let range = at.locate(fault.span);
        match fault.kind {
            FaultKind::NestingTooDeep => nesting_too_deep::report(site, report),
            FaultKind::UnclosedTag if at.text().ends_with('=') => {
                report.revisit(at, quotes_end_block::revisit)
            }
            FaultKind::UnclosedTag => {
                unclosed_tag::report_tag(at, range, site.is_currypp(), report)
            }
            FaultKind::UnclosedQuote => {
                unclosed_tag::report_quote(range, site.is_currypp(), report)
            }
            FaultKind::UnclosedVerbatim(terminator) => {
                unclosed_comment::report(at, range, terminator, report)
            }
            _ => return false,
        }
        true
    })
}

/// Reports the lesser faults of a token. Whether its attributes can be trusted all the same.
fn report_faults(site: Site, report: &mut Report) -> bool {
    let (at, mut is_sound) = (site.at, true);
    let mut has_name_fault = false;
    for fault in at.faults() {
        let range = at.locate(fault.span);
        match &fault.kind {
            FaultKind::BadNameCharacter | FaultKind::DigitStartsName if site.is_currypp() => {
                if !has_name_fault {
                    mangled_name::report(site, name_span(at).unwrap_or(fault.span), report);
                }
                has_name_fault = true;
            }
            FaultKind::NeedlessSeparatorWarning if is_sound => {
                unquoted_value::report(range, report)
            }
            FaultKind::UnclosedInterpolation if site.is_currypp() => {
                report.revisit(at, cut_interpolation::revisit_text)
            }
            FaultKind::UnclosedInterpolation => {
                bad_interpolation::report_unclosed(
                    range,
                    end_of_text(at, fault.span),
                    false,
                    report,
                );
            }
            FaultKind::EmptyInterpolation => {
                bad_interpolation::report_empty(range, site.is_currypp(), report)
            }
            FaultKind::NodeInAttribute => {
                bad_interpolation::report_node_in_attribute(range, report)
            }
            FaultKind::WrongEndTagInStrict(innermost) => {
                unclosed_in_strict::report(at, innermost, report)
            }
            FaultKind::BadNameCharacter
            | FaultKind::JunkAtTagEnd
            | FaultKind::EmptyUnquotedValue
            | FaultKind::BadCharacterInUnquotedValue
            | FaultKind::UnseparatedAttributes => {
                if is_sound {
                    malformed_tag::report(site, fault, report);
                }
                is_sound = false;
            }
            _ => {}
        }
    }
    is_sound
}

fn name_span(at: At) -> Option<Span> {
    match at.kind() {
        Kind::Element(element) => Some(element.name_span),
        Kind::EndTag(tag) => Some(tag.name_span),
        _ => None,
    }
}

/// Where the text or the attribute's value that holds `span` ends, before any quote.
fn end_of_text(at: At, span: Span) -> usize {
    let attributes = at.element().map_or(&[][..], |element| &element.attributes);
    let attribute =
        attributes.get(attributes.partition_point(|attribute| attribute.span().end < span.end));
    match attribute.and_then(|attribute| attribute.value.as_ref()) {
        Some(value) => at.locate(value.span).end - usize::from(value.quote.is_some()),
        None => at.token_range().end,
    }
}

fn has_fault(at: At, kinds: &[FaultKind]) -> bool {
    at.faults().iter().any(|fault| kinds.contains(&fault.kind))
}

fn has_bad_name(at: At) -> bool {
    has_fault(at, &[FaultKind::BadNameCharacter, FaultKind::DigitStartsName])
}

fn start_tag(site: Site, element: &Element, report: &mut Report) {
    let at = site.at;
    if site.is_currypp() && site.above.place.is_raw() {
        return report.revisit(at, bare_less_than::in_script);
    }
    let is_misread = site.is_currypp() && misread_tag(site, element, report);
    let is_sound = !is_misread && report_faults(site, report);
    if site.is_currypp() && !is_misread {
        if site.is_html() && is_void(&element.name) {
            content_in_void::check(site, element, report);
        } else if site.above.is_top_level {
            top_level_swallows::check(site, element, report);
        }
    }
    match at.end_tag() {
        _ if element.self_closing || site.above.is_strict => {}
        _ if element.strict && !site.is_html() => strict_in_xml::check(site, element, report),
        None if element.strict => missing_end_tag::check(site, element, report),
        // An end tag that is right of its start tag may be meant for an inner element.
        Some(tag) if !element.strict && tag.starts_line() && tag.column() > at.column() => {
            report.revisit(tag, stray_end_tag::revisit);
        }
        _ => {}
    }
    if is_sound {
        sound_tag(site, element, report);
    }
}

/// Checks the name and the attributes of a tag that is read as it is written.
fn sound_tag(site: Site, element: &Element, report: &mut Report) {
    for value in element.attributes.iter().filter_map(|attribute| attribute.value.as_ref()) {
        if site.is_currypp() {
            currypp_parts(site, &value.parts, report);
        }
        entities(site, &value.parts, report);
    }
    duplicate_attribute::check(site, element, report);
    if site.is_html() && !has_bad_name(site.at) {
        html_element(site, element, report);
    }
}

/// Whether currypp reads other attributes than are written.
fn misread_tag(site: Site, element: &Element, report: &mut Report) -> bool {
    if let Some(cut) =
        site.at.faults().iter().find(|fault| fault.kind == FaultKind::UnclosedInterpolation)
    {
        cut_interpolation::report_in_value(site.at, cut.span, report);
        return true;
    }
    split_tag::check(site, report) || slash_in_tag::check(site, element, report)
}

fn end_tag(site: Site, closes: bool, report: &mut Report) {
    let at = site.at;
    let crashes = stray_end_tag::crashes(at);
    let is_misread = site.is_currypp() && !crashes && split_tag::check(site, report);
    if !is_misread {
        report_faults(site, report);
    }
    if !closes && (crashes || !(is_misread || has_bad_name(at))) {
        report.revisit(at, stray_end_tag::revisit);
    }
}

fn currypp_text(site: Site, parts: &[Part], report: &mut Report) {
    let written = site.at.text();
    let after_bracket = written.strip_prefix("</").or(written.strip_prefix('<'));
    let name_len = after_bracket
        .filter(|rest| rest.starts_with(text::is_name_start))
        .map(|rest| rest.find(|c| !text::is_name_char(c)).unwrap_or(rest.len()));
    let is_declaration = ["<?", "<![CDATA[", "<!doctype"].iter().any(|opener| {
        written.get(..opener.len()).is_some_and(|start| start.eq_ignore_ascii_case(opener))
    });
    match after_bracket {
        Some(_) if site.above.place.is_raw() => bare_less_than::check(site, report),
        Some(_) if !site.is_html() && (is_declaration || written.starts_with("<!--")) => {
            markup_as_text::report(site, report)
        }
        Some(_) if written.starts_with("<!--") => cut_comment::check(site, parts, report),
        Some(_) if is_declaration && is_whole_declaration(written) => {}
        Some(rest) => match name_len {
            Some(len) => {
                let start = (site.at.source().len() - rest.len()) as u32;
                mangled_name::report(site, Span { start, end: start + len as u32 }, report);
            }
            None => bare_less_than::check(site, report),
        },
        None if site.above.place.is_raw() => braces_in_script::check(site, parts, report),
        None => {
            report_faults(site, report);
            currypp_parts(site, parts, report);
            literal_text(site, parts, report);
        }
    }
}

/// Whether currypp has passed a doctype, CDATA section or processing instruction through unharmed.
fn is_whole_declaration(written: &str) -> bool {
    let inner = &written[1..];
    let terminator = match inner.as_bytes() {
        [b'?', ..] if !inner[1..].starts_with(text::is_name_start) => return false,
        [b'?', ..] => "?>",
        [_, b'[', ..] => "]]>",
        _ if inner.contains('[') => return false,
        _ => ">",
    };
    !inner.contains(['<', '{'])
        && inner.find(terminator).is_some_and(|end| end + terminator.len() == inner.len())
}

fn currypp_parts(site: Site, parts: &[Part], report: &mut Report) {
    cut_interpolation::check_closed(site, parts, report);
    kept_backslash::check(site, parts, report);
}

fn literal_text(site: Site, parts: &[Part], report: &mut Report) {
    entities(site, parts, report);
    if site.is_html() {
        invalid_nesting::check_text(site, parts, report);
    }
}

fn entities(site: Site, parts: &[Part], report: &mut Report) {
    if site.is_currypp() && !site.is_html() {
        escaped_twice::check(site, parts, report);
    } else if !site.above.place.is_raw() {
        unknown_entity::check(site, parts, report);
    }
}

fn html_element(site: Site, element: &Element, report: &mut Report) {
    let (name, place) = (&element.name, site.above.place);
    if place.is_raw() {
        return;
    }
    duplicate_id::note(site, element, report);
    if site.own_names.has_element(name) || html::is_custom_element(name) {
        return;
    }
    invalid_nesting::check_element(site, element, report);
    match html::element(name) {
        _ if place.is_foreign(name) => {}
        None => unknown_element::check(site, element, report),
        Some(known) if known.is_obsolete() => {
            obsolete_element::check(site, element, known.name, report)
        }
        Some(known) => html_attributes(site, element, known, report),
    }
}

fn html_attributes(site: Site, element: &Element, owner: &html::Element, report: &mut Report) {
    let is_checked = |it: &&Attribute| {
        it.form == AttributeForm::Named && !site.own_names.has_attribute(&it.name)
    };
    for attribute in element.attributes.iter().filter(is_checked) {
        match html::attribute(owner.name, &attribute.name) {
            None => unknown_attribute::check(site, element, attribute, report),
            Some(known) if known.is_obsolete => {
                obsolete_attribute::check(site, element, attribute, report)
            }
            Some(known) => invalid_attribute_value::check(site, attribute, known.values, report),
        }
    }
    if owner.name == "img" {
        missing_alt::check(site, element, report);
    }
}
