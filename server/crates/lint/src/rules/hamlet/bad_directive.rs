use offside_base::edits::delete_with_line;
use offside_markup::Span;
use offside_markup::hamlet::{DOCTYPES, Newlines, Refusal};
use offside_text::edit::TextEdit;
use offside_text::spelling::closest;

use super::neighbours::token_end;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `$doctype` or `$newline` line is not exactly as Hamlet wants it.
    ///
    /// ## Why
    ///
    /// Each takes one space, one of its names and nothing else, not even a blank. `$doctype` knows
    /// `5`, `html`, `1.1` and `strict`. `$newline` knows `always`, `never` and `text`; only empty
    /// lines may precede it, and a line break must follow.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $doctype html5
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $doctype 5
    /// ```
    pub(crate) static RULE = "bad-directive", Error;
}

pub(crate) fn report(node: NodeContext, refusal: Refusal, span: Span, report: &mut Report) {
    let (at, range) = (node.at, node.at.locate(span));
    if refusal == Refusal::MisplacedNewline {
        report.add(&RULE, range, "`$newline` must be the template's first line").fix(|cx| {
            let first = cx.block.root().child(0)?;
            let line_break = cx.document.line_break();
            let line = format!("{}{line_break}", at.text().trim_end());
            if first.start == at.start {
                let lead = first.start..token_end(at) - at.text().len();
                return Fix::safe("Remove the blanks before it", [TextEdit::delete(lead)]);
            }
            let opening = if cx.block.opener.is_empty() { "" } else { line_break };
            let line = if first.follows_line_break() { line.trim_end() } else { &line };
            let moved = [
                TextEdit::insert(first.start, format!("{opening}{line}")),
                delete_with_line(cx, at.token_range()),
            ];
            Fix::guess("Move it to the top", moved)
                .filter(|_| !first.text().starts_with("$newline"))
        });
        return;
    }
    let (keyword, names) = match refusal {
        Refusal::UnknownDoctype => ("$doctype", DOCTYPES.map(|doctype| doctype.0).to_vec()),
        _ => ("$newline", Newlines::NAMES.to_vec()),
    };
    let (written, end) = (&at.text()[keyword.len()..], token_end(at));
    let exact = names.iter().copied().find(|name| *name == written.trim());
    let message = match exact {
        Some(name) if written.strip_prefix(' ') == Some(name) => {
            report.add(&RULE, range, "a line break must follow `$newline`").fix(|cx| {
                Fix::safe("End the line", [TextEdit::insert(end, cx.document.line_break())])
            });
            return;
        }
        Some(_) => format!("`{keyword}` allows one space before its name and no blank after it"),
        None => format!("`{keyword}` takes one of `{}`", names.join("`, `")),
    };
    report.add(&RULE, range, message).fix(|_| {
        let default = names.first().copied().filter(|_| refusal == Refusal::UnknownDoctype);
        let name = exact.or_else(|| closest(written.trim(), names.iter().copied())).or(default)?;
        let edits = vec![TextEdit::replace(end - written.len()..end, format!(" {name}"))];
        Fix::safe_if(exact.is_some(), format!("Write `{keyword} {name}`"), edits)
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &[
                "$doctype 5 \n",
                "$doctype\n",
                "$doctype Strict",
                "$newline nevr\n",
                "$newline never",
                "$# a\n$newline never\nb",
                " \n$newline text\n",
            ],
            expect![[r#"
                error bad-directive "5 ": `$doctype` allows one space before its name and no blank after it
                  safe Write `$doctype 5`: "$doctype 5\n"
                error bad-directive "$doctype": `$doctype` takes one of `5`, `html`, `1.1`, `strict`
                  guess Write `$doctype 5`: "$doctype 5\n"
                error bad-directive "Strict": `$doctype` takes one of `5`, `html`, `1.1`, `strict`
                  guess Write `$doctype strict`: "$doctype strict"
                error bad-directive "nevr": `$newline` takes one of `always`, `never`, `text`
                  guess Write `$newline never`: "$newline never\n"
                error bad-directive "$newline": a line break must follow `$newline`
                  safe End the line: "$newline never\n"
                error bad-directive "$newline": `$newline` must be the template's first line
                  guess Move it to the top: "$newline never\n$# a\nb"
                error bad-directive "$newline": `$newline` must be the template's first line
                  safe Remove the blanks before it: "$newline text\n"
            "#]],
        );
    }
}
