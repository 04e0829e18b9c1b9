//! A route that Yesod reads differently from how it looks.

use std::ops::Range;

use offside_markup::hamlet::{is_name_char, is_upper};
use offside_project::routes::{
    Piece, PieceKind, Route, RouteErrorKind, RouteKind, RouteTable, is_http_method,
};
use offside_text::display::{capitalized, quoted};
use offside_text::edit::TextEdit;
use rustc_hash::FxHashSet;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// Yesod accepts a line of a route table, but reads it differently from how it looks.
    ///
    /// ## Why
    ///
    /// | Written | Yesod reads |
    /// |---|---|
    /// | `/jar GET` | A route named `GET`, for all methods |
    /// | `/jar/:id`, `/jar/{id}`, `/jar-#Int` | Literal segments |
    /// | A comment that ends in `\` | The next route as part of the comment |
    /// | Two spaces at the end of a line | A method without a name, on which the dispatch splice fails |
    /// | `/shop ShopR Kiosk GET` | A subsite whose getter is `GET` |
    ///
    /// ## Bad
    ///
    /// ```yesodroutes
    /// /jar/:id JarR GET
    /// ```
    ///
    /// ## Good
    ///
    /// ```yesodroutes
    /// /jar/#JarId JarR GET
    /// ```
    pub(crate) static RULE = "misread-route", Warning;
}

pub(crate) fn check(text: &str, table: &RouteTable, report: &mut Report) {
    let blanks = table.errors.iter().filter(|error| error.kind == RouteErrorKind::TrailingBlanks);
    let rejected_blanks: FxHashSet<usize> = blanks.map(|error| error.range.start).collect();
    for route in &table.routes {
        check_name(route, report);
        for piece in route.pieces.iter().filter(|piece| piece.kind == PieceKind::Literal) {
            check_literal(text, piece, report);
        }
        if route.dispatch.last().is_some_and(|last| !rejected_blanks.contains(&last.range.start)) {
            check_dispatch(route, report);
        }
    }
    for comment in &table.comments {
        check_comment(text, comment, report);
    }
}

fn check_name(route: &Route, report: &mut Report) {
    if !is_http_method(&route.name) || !route.name.chars().all(is_upper) {
        return;
    }
    let message = format!("missing route name: this declares a route named `{}`", route.name);
    report.add(&RULE, route.name_range.clone(), message).document_fix(|| {
        let literals = route.pieces.iter().filter(|piece| piece.kind == PieceKind::Literal);
        let words = literals.flat_map(|piece| piece.text.split(|c: char| !c.is_alphanumeric()));
        let stem: String = words.map(capitalized).collect();
        let name = if route.pieces.is_empty() { "HomeR".to_owned() } else { format!("{stem}R") };
        if !name.starts_with(is_upper) || name == "R" {
            return None;
        }
        let edit = TextEdit::insert(route.name_range.start, format!("{name} "));
        Fix::guess(format!("Name the route {}", quoted(&name)), [edit])
    });
}

fn check_literal(text: &str, piece: &Piece, report: &mut Report) {
    let shown = quoted(&piece.text);
    let written = &text[piece.range.clone()];
    let replace = |new: String| Fix::change_to(piece.range.clone(), &new);
    if let Some(name) = foreign_parameter(&piece.text) {
        let message = format!("{shown} is a literal segment; a dynamic piece is written `#Type`");
        let bang = if written.starts_with('!') { "!" } else { "" };
        let type_name = if name.starts_with(is_upper) { name } else { "Text" };
        report
            .add(&RULE, piece.range.clone(), message)
            .document_fix(|| replace(format!("{bang}#{type_name}")));
    } else if let Some((before, after)) = written.split_once('#')
        && after.starts_with(|c| is_upper(c) || c == '{')
    {
        let message = format!("{shown} is a literal segment; a dynamic piece must follow a `/`");
        report.add(&RULE, piece.range.clone(), message).document_fix(|| {
            if !after.chars().all(is_name_char) {
                return None;
            }
            replace(format!("{}/#{after}", before.trim_end_matches(['-', '_', '.'])))
        });
    }
}

/// Returns the name in a segment that other frameworks read as a parameter.
fn foreign_parameter(segment: &str) -> Option<&str> {
    let name = [(":", ""), ("{", "}"), ("<", ">")]
        .iter()
        .find_map(|(open, close)| segment.strip_prefix(open)?.strip_suffix(close))?;
    (name.starts_with(char::is_alphabetic) && name.chars().all(is_name_char)).then_some(name)
}

fn check_dispatch(route: &Route, report: &mut Report) {
    match (&route.kind, &route.dispatch[..]) {
        (RouteKind::Handlers { .. }, [.., last]) if last.text.is_empty() => {
            let message = "Yesod reads these trailing spaces as a method without a name";
            report.add(&RULE, last.range.clone(), message).document_fix(|| {
                Fix::safe("Remove the whitespace", [TextEdit::delete(last.range.clone())])
            });
        }
        (RouteKind::Subsite { .. }, [_, getter]) if getter.text.is_empty() => {
            let message =
                "missing getter: Yesod reads these trailing spaces as the subsite's getter";
            report.add(&RULE, getter.range.clone(), message);
        }
        (RouteKind::Subsite { site }, [_, getter]) if is_constructor_like(&getter.text) => {
            let message = format!(
                "{} is not a function, but Yesod reads it as the getter of the subsite {}",
                quoted(&getter.text),
                quoted(site)
            );
            report.add(&RULE, getter.range.clone(), message);
        }
        _ => {}
    }
}

fn is_constructor_like(word: &str) -> bool {
    word.rsplit('.').next().is_some_and(|name| name.starts_with(is_upper))
}

/// A commented-out route may continue with its methods, so only a path on the next line counts.
fn check_comment(text: &str, comment: &Range<usize>, report: &mut Report) {
    for (index, _) in text[comment.clone()].match_indices('\\') {
        let backslash = comment.start + index;
        let after = text[backslash + 1..comment.end].trim_start_matches('\r');
        let Some(next_line) = after.strip_prefix('\n') else { continue };
        if next_line.trim_start().trim_start_matches('!').starts_with('/') {
            let range = backslash..backslash + 1;
            let message = "this backslash makes the next route part of the comment";
            let start = text[..backslash].trim_end_matches([' ', '\\']).len();
            report.add(&RULE, range.clone(), message).document_fix(|| {
                Fix::guess("Remove the backslash", [TextEdit::delete(start..range.end)])
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn traps_and_fixes() {
        check(
            "yesodroutes",
            &[
                "/jam-jar/#Int GET POST",
                "/jar/:id JarR",
                "/jar/{JarId} JarR",
                "/jar-#Int JarR",
                "-- old \\\r\n/jar JarR",
                "/jar JarR GET  ",
                "/shop ShopR Kiosk  ",
                "/shop ShopR Kiosk GET",
            ],
            expect![[r#"
                warning misread-route "GET": missing route name: this declares a route named `GET`
                  guess Name the route `JamJarR`: "/jam-jar/#Int JamJarR GET POST"
                warning misread-route ":id": `:id` is a literal segment; a dynamic piece is written `#Type`
                  guess Change to `#Text`: "/jar/#Text JarR"
                warning misread-route "{JarId}": `{JarId}` is a literal segment; a dynamic piece is written `#Type`
                  guess Change to `#JarId`: "/jar/#JarId JarR"
                warning misread-route "jar-#Int": `jar-#Int` is a literal segment; a dynamic piece must follow a `/`
                  guess Change to `jar/#Int`: "/jar/#Int JarR"
                warning misread-route "\\": this backslash makes the next route part of the comment
                  guess Remove the backslash: "-- old\r\n/jar JarR"
                warning misread-route "  ": Yesod reads these trailing spaces as a method without a name
                  safe Remove the whitespace: "/jar JarR GET"
                warning misread-route "  ": missing getter: Yesod reads these trailing spaces as the subsite's getter
                warning misread-route "GET": `GET` is not a function, but Yesod reads it as the getter of the subsite `Kiosk`
            "#]],
        );
    }

    #[test]
    fn deliberate_lines() {
        quiet(
            "yesodroutes",
            &[
                "/jars:export ExportR GET ",
                "/options Options",
                "-- /jar JarR \\\n   GET POST",
                "/shop ShopR Kiosk Shop.getKiosk",
            ],
        );
    }
}
