use offside_markup::Span;

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// A tag holds a line break or a tab, which currypp takes for part of a name.
    ///
    /// ## Why
    ///
    /// Only spaces separate attributes for currypp. Any other white space gives a junk attribute,
    /// or runs two names together.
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
    let attributes = at.element().into_iter().flat_map(|element| &element.attributes);
    let quoted = attributes
        .filter_map(|it| it.value.as_ref())
        .filter(|value| value.quote.is_some())
        .map(|value| value.span);
    let (mut start, end) = (at.lead().len() as u32, at.source().len() as u32);
    let mut between = quoted.chain([Span { start: end, end }]).map(|value| {
        at.node.slice(Span { start: std::mem::replace(&mut start, value.end), end: value.start })
    });
    let Some(blank) = between.find_map(|text| text.matches(['\t', '\n', '\r']).next()) else {
        return;
    };
    let (what, title) = if blank == "\t" {
        ("tab", "Separate by spaces")
    } else {
        ("line break", "Put the tag on one line")
    };
    report
        .add(
            &RULE,
            at.token_range(),
            format!("currypp takes the {what} in this tag for part of a name or value"),
        )
        .fix(|cx| tag_edits::rewrite_tag(cx, at, title));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn breaks_and_tabs_outside_quotes() {
        check(
            "html",
            &["<p\tid=a>b", "<input\n  name=a\n  required\n>"],
            expect![[r#"
            warning split-tag "<p\tid=a>": currypp takes the tab in this tag for part of a name or value
              safe Separate by spaces: "<p id=\"a\">b"
            warning split-tag "<input\n    name=a\n    required\n  >": currypp takes the line break in this tag for part of a name or value
              safe Put the tag on one line: "<input name=\"a\" required />"
        "#]],
        );
        quiet("html", &["<p title=\"a\tb\">"]);
    }
}
