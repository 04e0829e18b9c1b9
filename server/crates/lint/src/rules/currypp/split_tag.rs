//! Reports a line break or tab between the parts of a tag.

use offside_markup::{At, Span};

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// A tag contains a line break or a tab, which currypp reads as part of a name.
    ///
    /// ## Why
    ///
    /// currypp accepts only spaces between attributes. Any other whitespace produces an unintended
    /// attribute, or joins two names.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <a href="/menu"
    ///      class="big">Menu''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <a href="/menu" class="big">Menu''
    /// ```
    pub(crate) static RULE = "split-tag", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    let (whitespace, title) = match first_unquoted_tab_or_break(at) {
        None => return,
        Some('\t') => ("tab", "Replace the tabs in the tag with spaces"),
        Some(_) => ("line break", "Put the tag on one line"),
    };
    let message = format!("currypp reads the {whitespace} in this tag as part of a name or value");
    report.add(&RULE, at.token_range(), message).fix(|cx| tag_edits::rewrite_tag(cx, at, title));
}

fn first_unquoted_tab_or_break(at: At) -> Option<char> {
    let attributes = at.element().map_or(&[][..], |element| &element.attributes);
    let values = attributes.iter().filter_map(|attribute| attribute.value.as_ref());
    let mut start = at.lead().len() as u32;
    for quoted in values.filter(|value| value.quote.is_some()) {
        let before = at.slice(Span { start, end: quoted.span.start });
        if let Some(found) = first_tab_or_break(before) {
            return Some(found);
        }
        start = quoted.span.end;
    }
    first_tab_or_break(&at.source()[start as usize..])
}

fn first_tab_or_break(text: &str) -> Option<char> {
    text.chars().find(|c| matches!(c, '\t' | '\n' | '\r'))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_line_breaks_and_tabs_outside_quotes() {
        check(
            "html",
            &["<p\tid=a>b", "<input\n  name=a\n  required\n>"],
            expect![[r#"
                warning split-tag "<p\tid=a>": currypp reads the tab in this tag as part of a name or value
                  safe Replace the tabs in the tag with spaces: "<p id=\"a\">b"
                warning split-tag "<input\n    name=a\n    required\n  >": currypp reads the line break in this tag as part of a name or value
                  safe Put the tag on one line: "<input name=\"a\" required />"
            "#]],
        );
        quiet("html", &["<p title=\"a\tb\">"]);
    }
}
