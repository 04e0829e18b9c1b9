use offside_markup::{At, Kind, PartKind};

use super::rule;
use crate::check::{Fix, Report, Site};
use crate::{TextEdit, html};

rule! {
    /// currypp drops white space that would show.
    ///
    /// ## Why
    ///
    /// It drops all white space after a tag, and in `xml` the line break between two lines of
    /// text. Words then run together.
    ///
    /// A line break between two elements is only a hint, since the gap may not be wanted.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p><b>Rye</b> and spelt''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p><b>Rye</b>&#32;and spelt''
    /// ```
    pub(crate) static RULE = "lost-space", Warning;
}

/// Spaces that currypp keeps.
pub(crate) const HTML_SPACE: &str = "&#32;";
pub(crate) const XML_SPACE: &str = "{\" \"}";

/// Whether white space beside an HTML element of this name shows.
pub(super) fn is_inline(name: &str) -> bool {
    const UNSEEN: [&str; 7] = ["area", "br", "datalist", "link", "meta", "script", "template"];
    const OLD_BLOCKS: [&str; 2] = ["center", "dir"];
    match html::element(name) {
        Some(known) if known.is_obsolete() => !OLD_BLOCKS.contains(&known.name),
        Some(known) => known.is_phrasing() && !UNSEEN.contains(&known.name),
        None => name.eq_ignore_ascii_case("svg") || !html::Place::UNKNOWN.is_foreign(name),
    }
}

pub(super) fn check(previous: At, site: Site, report: &mut Report) {
    let at = site.at;
    let is_words = |at: At| match at.kind() {
        Kind::Text(parts) => {
            !at.text().starts_with('<') && parts.iter().any(|part| part.kind != PartKind::Node)
        }
        _ => false,
    };
    let is_seen = |at: At| match at.kind() {
        Kind::Element(element) => !site.is_html() || is_inline(&element.name),
        Kind::Text(_) => !at.text().starts_with('<'),
        _ => false,
    };
    let has_words = is_words(previous) || is_words(at);
    if !is_seen(previous) || !is_seen(at) || !(site.is_html() || has_words) {
        return;
    }
    let last = previous.last_token();
    let last_is_text = matches!(last.kind(), Kind::Text(_));
    let is_lost = match site.is_html() {
        true => !last_is_text && !at.lead().is_empty(),
        // Beside an element, a line break is taken for layout.
        false if at.starts_line() => {
            is_words(previous)
                && is_words(at)
                && ![" ", XML_SPACE]
                    .iter()
                    .any(|space| last.text().trim_end_matches(['\n', '\r']).ends_with(space))
        }
        false => !at.lead().is_empty(),
    };
    if !is_lost || (site.is_html() && ends_in_space(previous)) {
        return;
    }
    let gap = last.token_range().end..at.token_range().start;
    let (what, range) = if at.starts_line() {
        ("the line break before this", at.token_range())
    } else {
        ("this space", gap.clone())
    };
    let is_closed = last_is_text || last.element().is_none_or(|element| element.self_closing);
    report
        .add(&RULE, range, format!("currypp drops {what}, so the two sides run together"))
        .hint_if(at.starts_line() && !has_words)
        .fix(|_| {
            let space = if site.is_html() { HTML_SPACE } else { XML_SPACE };
            let edit = if at.starts_line() {
                TextEdit::insert(gap.start, space)
            } else {
                TextEdit::replace(gap, space)
            };
            let is_safe = has_words || !at.starts_line();
            is_closed.then(|| Fix {
                title: format!("Write the space as `{space}`"),
                edits: vec![edit],
                is_safe,
            })
        });
}

/// Whether the last thing that shows in the node is white space, or the edge of a block.
fn ends_in_space(at: At) -> bool {
    let mut last =
        std::iter::successors(Some(at), |at| at.children_back().find(|child| child.is_content()));
    last.any(|at| match at.kind() {
        Kind::Element(element) => !is_inline(&element.name),
        _ => {
            at.text().ends_with(|c: char| c.is_ascii_whitespace())
                || at.text().ends_with(HTML_SPACE)
        }
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn spaces_and_line_breaks() {
        check(
            "html",
            &["<p><b>a</b> <i>b</i>", "<p><b>a</b>\n   and", "<p><input/>\n   <input/>"],
            expect![[r#"
                warning lost-space " ": currypp drops this space, so the two sides run together
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b</i>"
                warning lost-space "and": currypp drops the line break before this, so the two sides run together
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;\n   and"
                hint lost-space "<input/>": currypp drops the line break before this, so the two sides run together
                  guess Write the space as `&#32;`: "<p><input/>&#32;\n   <input/>"
            "#]],
        );
        check(
            "xml",
            &["<a><b>c</b> d", "<a>b\n   c"],
            expect![[r#"
            warning lost-space " ": currypp drops this space, so the two sides run together
              safe Write the space as `{" "}`: "<a><b>c</b>{\" \"}d"
            warning lost-space "c": currypp drops the line break before this, so the two sides run together
              safe Write the space as `{" "}`: "<a>b{\" \"}\n   c"
        "#]],
        );
    }

    #[test]
    fn white_space_that_is_kept_or_would_not_show() {
        quiet(
            "html",
            &[
                "<p>a <b>b </b> c",
                "<p><b>a\n   and",
                "<p>a<br/> b",
                "<p>a</p> <p>b</p>",
                "<svg>\n  <g/>\n  <g/>",
            ],
        );
        quiet("xml", &["<a><b/> <c/>\n   d"]);
    }
}
