use offside_base::Severity;
use offside_base::edits::delete_with_line;
use offside_markup::hamlet::is_name_char;
use offside_markup::{Keyword, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A line starts with `$` and a word that is none of Hamlet's commands.
    ///
    /// ## Why
    ///
    /// Text that starts with a dollar sign needs a backslash before it.
    ///
    /// Hamlet needs no space after a keyword, so some slips compile: `$iffy` tests the variable
    /// `fy`. Those are warnings.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $foralll loaf <- loaves
    ///   <p>#{loaf}
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $forall loaf <- loaves
    ///   <p>#{loaf}
    /// ```
    pub(crate) static RULE = "unknown-command", Error;
}

/// What other template languages call Hamlet's commands.
const FOREIGN: [(&str, &str); 8] = [
    ("$elif", "$elseif"),
    ("$elsif", "$elseif"),
    ("$for", "$forall"),
    ("$foreach", "$forall"),
    ("$each", "$forall"),
    ("$let", "$with"),
    ("$when", "$if"),
    ("$switch", "$case"),
];

pub(crate) fn report(node: NodeContext, span: Span, report: &mut Report) {
    let (word, range) = (node.at.slice(span), node.at.locate(span));
    if word.starts_with("$end") {
        let message = format!("Hamlet has no {}: a block ends with its indentation", quoted(word));
        report.add(&RULE, range, message).fix(|cx| {
            let line = delete_with_line(cx, node.at.token_range());
            Fix::guess("Remove the line", [line])
        });
        return;
    }
    let known = Keyword::ALL.map(Keyword::name).into_iter().chain(["$doctype"]);
    let foreign = FOREIGN.iter().find(|names| names.0 == word).map(|names| names.1);
    let meant = foreign.or_else(|| closest(word, known).filter(|_| word.len() > 2));
    let advice = match meant {
        Some(_) => did_you_mean(meant),
        None => "; text that starts with `$` needs a `\\` before it".into(),
    };
    let message = format!("{} is no Hamlet command{advice}", quoted(word));
    report.add(&RULE, range.clone(), message).fix(|_| match meant {
        Some(meant) => Fix::guess(format!("Write `{meant}`"), [TextEdit::replace(range, meant)]),
        None => Fix::guess("Keep it as text", [TextEdit::insert(range.start, "\\")]),
    });
}

pub(crate) fn check_glued(node: NodeContext, report: &mut Report) {
    let Some(control) = node.at.control() else { return };
    let after = &node.at.source()[control.keyword_span.end as usize..];
    let glued = &after[..after.find(|c| !is_name_char(c)).unwrap_or(after.len())];
    if glued.is_empty() {
        return;
    }
    let (keyword, name) = (node.at.locate(control.keyword_span), control.keyword.name());
    let message = format!("Hamlet reads this as `{name}` followed by {}", quoted(glued));
    report
        .add(&RULE, keyword.start..keyword.end + glued.len(), message)
        .severity(Severity::Warning)
        .fix(|_| Fix::guess("Insert the space", [TextEdit::insert(keyword.end, " ")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &[
                "$foralll x <- xs\n  a",
                "$if a\n  b\n$elif c\n  d\n$else\n  e",
                "$5 each",
                "$if a\n  b\n$endif\n",
                "$iffy\n  a",
            ],
            expect![[r#"
                error unknown-command "$foralll": `$foralll` is no Hamlet command; did you mean `$forall`?
                  guess Write `$forall`: "$forall x <- xs\n  a"
                error unknown-command "$elif": `$elif` is no Hamlet command; did you mean `$elseif`?
                  guess Write `$elseif`: "$if a\n  b\n$elseif c\n  d\n$else\n  e"
                error unknown-command "$5": `$5` is no Hamlet command; text that starts with `$` needs a `\` before it
                  guess Keep it as text: "\\$5 each"
                error unknown-command "$endif": Hamlet has no `$endif`: a block ends with its indentation
                  guess Remove the line: "$if a\n  b\n"
                warning unknown-command "$iffy": Hamlet reads this as `$if` followed by `fy`
                  guess Insert the space: "$if fy\n  a"
            "#]],
        );
        quiet("hamlet", &["$if(a)\n  b"]);
    }
}
