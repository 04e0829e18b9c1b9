//! A line that starts with `$` and an unknown word.

use offside_base::Severity;
use offside_base::edits::delete_with_line;
use offside_markup::hamlet::is_name_char;
use offside_markup::{Keyword, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use super::token::source_after;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A line starts with `$` and a word that is not a Hamlet command.
    ///
    /// ## Why
    ///
    /// Hamlet parses a line that starts with `$` as a command. To start a line of text with a
    /// dollar sign, write `\$`.
    ///
    /// Hamlet does not require a space after a keyword, so some typos compile: `$iffy` tests the
    /// variable `fy`. These are reported as warnings.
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

/// The keywords of other template languages, each with its Hamlet equivalent.
const FOREIGN_KEYWORDS: [(&str, &str); 8] = [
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
    let word = node.at.slice(span);
    let range = node.at.locate(span);
    let unknown = format!("unknown command {}", quoted(word));
    if word.starts_with("$end") {
        let message = format!("{unknown}: a block ends where its indentation ends");
        report
            .add(&RULE, range, message)
            .fix(|cx| Fix::guess("Remove the line", [delete_with_line(cx, node.at.token_range())]));
    } else if let Some(command) = intended_command(word) {
        report.add(&RULE, range.clone(), unknown + &did_you_mean(Some(command))).fix(|_| {
            Fix::guess(format!("Replace with `{command}`"), [TextEdit::replace(range, command)])
        });
    } else {
        let message = format!("{unknown}; write `\\$` to start a line with a dollar sign");
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::guess("Escape the dollar sign", [TextEdit::insert(range.start, "\\")]));
    }
}

/// Checks for a name directly after a keyword, as in `$iffy`.
pub(crate) fn check_missing_space(node: NodeContext, report: &mut Report) {
    let Some(control) = node.at.control() else { return };
    let after = source_after(node.at, control.keyword_span);
    let name = &after[..after.find(|c| !is_name_char(c)).unwrap_or(after.len())];
    if name.is_empty() {
        return;
    }
    let range = node.at.locate(control.keyword_span);
    let keyword = control.keyword.name();
    let message = format!("this is parsed as `{keyword}` followed by {}", quoted(name));
    report
        .add(&RULE, range.start..range.end + name.len(), message)
        .severity(Severity::Warning)
        .fix(|_| {
            let title = format!("Insert a space after `{keyword}`");
            Fix::guess(title, [TextEdit::insert(range.end, " ")])
        });
}

fn intended_command(word: &str) -> Option<&'static str> {
    if let Some((_, command)) = FOREIGN_KEYWORDS.iter().find(|(foreign, _)| *foreign == word) {
        return Some(command);
    }
    // One character is too little to guess from.
    if word.len() <= "$x".len() {
        return None;
    }
    closest(word, Keyword::ALL.map(Keyword::name).into_iter().chain(["$doctype"]))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn suggests_what_was_meant() {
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
                error unknown-command "$foralll": unknown command `$foralll`; did you mean `$forall`?
                  guess Replace with `$forall`: "$forall x <- xs\n  a"
                error unknown-command "$elif": unknown command `$elif`; did you mean `$elseif`?
                  guess Replace with `$elseif`: "$if a\n  b\n$elseif c\n  d\n$else\n  e"
                error unknown-command "$5": unknown command `$5`; write `\$` to start a line with a dollar sign
                  guess Escape the dollar sign: "\\$5 each"
                error unknown-command "$endif": unknown command `$endif`: a block ends where its indentation ends
                  guess Remove the line: "$if a\n  b\n"
                warning unknown-command "$iffy": this is parsed as `$if` followed by `fy`
                  guess Insert a space after `$if`: "$if fy\n  a"
            "#]],
        );
    }

    #[test]
    fn allows_a_parenthesis_directly_after_the_keyword() {
        quiet("hamlet", &["$if(a)\n  b"]);
    }
}
