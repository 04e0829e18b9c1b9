use offside_markup::Span;
use offside_markup::hamlet::{DOCTYPES, Newlines, Refusal};

use super::around::token_end;
use crate::TextEdit;
use crate::check::{Fix, Report, Site, edits};
use crate::rules::rule;
use crate::spelling::closest;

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

pub(super) fn report(site: Site, refusal: Refusal, span: Span, report: &mut Report) {
    let (at, range) = (site.at, site.at.locate(span));
    if refusal == Refusal::MisplacedNewline {
        report.add(&RULE, range, "`$newline` must be the template's first line").fix(|scene| {
            let first = scene.block.root().child(0)?;
            let line_break = scene.cx.document.line_break();
            let line = format!("{}{line_break}", at.text().trim_end());
            if first.start == at.start {
                let lead = first.start..token_end(at) - at.text().len();
                return Fix::safe("Remove the blanks before it", [TextEdit::delete(lead)]);
            }
            let opening = if scene.block.opener.is_empty() { "" } else { line_break };
            let line = if first.follows_line_break() { line.trim_end() } else { &line };
            let moved = [
                TextEdit::insert(first.start, format!("{opening}{line}")),
                edits::delete_with_line(scene, at.token_range()),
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
            report.add(&RULE, range, "a line break must follow `$newline`").fix(|scene| {
                Fix::safe("End the line", [TextEdit::insert(end, scene.cx.document.line_break())])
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
        Some(Fix { title: format!("Write `{keyword} {name}`"), edits, is_safe: exact.is_some() })
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::check;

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
