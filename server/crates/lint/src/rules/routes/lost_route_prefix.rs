//! A route that only looks like the child of another.

use std::ops::Range;

use offside_project::routes::{Route, RouteKind, RouteTable};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, line_start};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A route is indented under another, but is not its child.
    ///
    /// ## Why
    ///
    /// The route is then served without the prefix. Indentation matters only under a line that ends
    /// in a colon, and only spaces count. Any line that is not deeper than the parent ends its
    /// block, even a comment.
    ///
    /// ## Bad
    ///
    /// ```yesodroutes
    /// /staff StaffR:
    ///   /rota RotaR GET
    /// -- Managers only
    ///   /pay PayR GET
    /// ```
    ///
    /// ## Good
    ///
    /// ```yesodroutes
    /// /staff StaffR:
    ///   /rota RotaR GET
    ///   -- Managers only
    ///   /pay PayR GET
    /// ```
    pub(crate) static RULE = "lost-route-prefix", Warning;
}

pub(crate) fn check(text: &str, table: &RouteTable, report: &mut Report) {
    // The parents that a reader sees, each with its column.
    let mut parents: Vec<(&Route, u32)> = Vec::new();
    let mut previous: Option<&Route> = None;
    for route in &table.routes {
        // A route on the opening line of a quote has no indentation to go by.
        let Some(indentation) = indentation(text, route.range.start) else { continue };
        let column = column_after(0, &text[indentation.clone()]);
        while parents.last().is_some_and(|&(_, parent_column)| parent_column >= column) {
            parents.pop();
        }
        if let Some(previous) = previous {
            check_colon(text, previous, route, report);
            if let Some(&(parent, _)) = parents.last() {
                if route.indent <= parent.indent {
                    report_tab(parent, previous, indentation, report);
                } else {
                    let comments = comments_in(table, previous.range.end..route.range.start);
                    check_comments(text, comments, parent, route, report);
                }
            }
        }
        if route.kind == RouteKind::Parent {
            parents.push((route, column));
        }
        previous = Some(route);
    }
}

/// Returns what precedes `offset` on its line, if that is all whitespace.
fn indentation(text: &str, offset: usize) -> Option<Range<usize>> {
    let before = &text[line_start(text, offset)..offset];
    let before = before.trim_start_matches('\u{feff}');
    before.trim().is_empty().then(|| offset - before.len()..offset)
}

fn comments_in(table: &RouteTable, range: Range<usize>) -> &[Range<usize>] {
    let first = table.comments.partition_point(|comment| comment.start < range.start);
    let end = table.comments.partition_point(|comment| comment.start < range.end);
    &table.comments[first..end]
}

/// Some tables indent related routes for the reader. Those have methods, or repeat the prefix.
fn check_colon(text: &str, route: &Route, next: &Route, report: &mut Report) {
    let takes_all_methods =
        matches!(&route.kind, RouteKind::Handlers { methods } if methods.is_empty());
    // A space may line a path up with one that starts with `!`.
    let path_column = route.indent + usize::from(text[route.range.clone()].starts_with('!'));
    let repeats_prefix = route.pieces.len() <= next.pieces.len()
        && route.pieces.iter().zip(&next.pieces).all(|(own, other)| own.text == other.text);
    if !takes_all_methods || next.indent <= path_column || repeats_prefix {
        return;
    }
    let message = format!(
        "missing colon: the routes indented under {} do not get its path",
        quoted(&route.name)
    );
    report
        .add(&RULE, route.name_range.clone(), message)
        .document_fix(|| Fix::guess("Add the colon", [TextEdit::insert(route.range.end, ":")]));
}

fn report_tab(parent: &Route, previous: &Route, indentation: Range<usize>, report: &mut Report) {
    let message = format!(
        "only spaces count as indentation, so this line is outside {}",
        quoted(&parent.name)
    );
    let is_sibling = previous.indent > parent.indent && previous.kind != RouteKind::Parent;
    let width = if is_sibling { previous.indent } else { parent.indent + 2 };
    report.add(&RULE, indentation.clone(), message).document_fix(|| {
        Fix::guess("Indent with spaces", [TextEdit::replace(indentation, " ".repeat(width))])
    });
}

/// Checks the comments directly above `route`, which is indented under `parent`.
fn check_comments(
    text: &str,
    comments: &[Range<usize>],
    parent: &Route,
    route: &Route,
    report: &mut Report,
) {
    let mut outdented = Vec::new();
    for comment in comments {
        let Some(indentation) = indentation(text, comment.start) else { continue };
        let spaces = text[indentation.clone()].bytes().take_while(|&byte| byte == b' ').count();
        if spaces <= parent.indent {
            outdented.push((comment, indentation));
        }
    }
    let Some((first, _)) = outdented.first() else { return };
    let message = format!(
        "this comment ends the block of {}, so {} does not get its path",
        quoted(&parent.name),
        quoted(&route.name)
    );
    report.add(&RULE, (*first).clone(), message).document_fix(|| {
        let spaces = " ".repeat(route.indent);
        let edits = outdented.iter().map(|(_, range)| TextEdit::replace(range.clone(), &spaces));
        Fix::guess("Indent the comment", edits.collect::<Vec<_>>())
    });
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
                "/staff StaffR !staff -- all\n  /pay PayR GET",
                "/staff StaffR:\n    /pay PayR GET\n\t/rota RotaR GET",
                "/staff StaffR:\n  /pay PayR GET -- a\n-- b\n-- c\n  /rota RotaR GET",
            ],
            expect![[r#"
                warning lost-route-prefix "StaffR": missing colon: the routes indented under `StaffR` do not get its path
                  guess Add the colon: "/staff StaffR !staff: -- all\n  /pay PayR GET"
                warning lost-route-prefix "\t": only spaces count as indentation, so this line is outside `StaffR`
                  guess Indent with spaces: "/staff StaffR:\n    /pay PayR GET\n    /rota RotaR GET"
                warning lost-route-prefix "-- b": this comment ends the block of `StaffR`, so `RotaR` does not get its path
                  guess Indent the comment: "/staff StaffR:\n  /pay PayR GET -- a\n  -- b\n  -- c\n  /rota RotaR GET"
            "#]],
        );
    }

    #[test]
    fn indentation_for_the_reader() {
        quiet(
            "yesodroutes",
            &[
                "/staff StaffR\n  /staff/pay PayR GET",
                "/staff StaffR GET\n  /pay PayR GET",
                "!/staff StaffR\n /pay PayR GET",
                "/staff StaffR:\n  /pay PayR GET\n-- Jars\n/jar JarR GET",
            ],
        );
    }
}
