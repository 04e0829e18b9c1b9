//! Two routes that can match the same URL.

use offside_project::routes::{Conflict, RouteTable};
use offside_text::display::{count, quoted};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// Two routes can match the same URL.
    ///
    /// ## Why
    ///
    /// Yesod rejects that, whatever their methods and the types of their pieces. A `#` piece matches
    /// any segment. A multi-piece or a subsite matches any remainder, even an empty one.
    ///
    /// A `!` before the path exempts a route, and the first match then wins. A table that is loaded
    /// with `parseRoutesNoCheck` or `parseRoutesFileNoCheck` is not checked.
    ///
    /// ## Bad
    ///
    /// ```yesodroutes
    /// /jar/new NewJarR GET
    /// /jar/#JarId JarR GET
    /// ```
    ///
    /// ## Good
    ///
    /// ```yesodroutes
    /// /jar/new NewJarR GET
    /// !/jar/#JarId JarR GET
    /// ```
    pub(crate) static RULE = "overlapping-routes", Error;
}

/// Reports each route once, at the later one of a pair.
pub(crate) fn report(table: &RouteTable, overlaps: &[Conflict], report: &mut Report) {
    for conflicts in overlaps.chunk_by(|a, b| a.later == b.later) {
        let Conflict { earlier, later } = conflicts[0];
        let route = &table.routes[later];
        let mut message = format!(
            "{} overlaps {} at {}",
            quoted(&route.name),
            quoted(&table.routes[earlier].name),
            quoted(&table.path(earlier))
        );
        if conflicts.len() > 1 {
            message += &format!(", and {}", count(conflicts.len() - 1, "other route"));
        }
        let mut added = report.add(&RULE, route.path_range.clone(), message);
        for conflict in conflicts {
            let other = &table.routes[conflict.earlier];
            let note = format!("{} can match the same URL", quoted(&other.name));
            added = added.related(other.path_range.clone(), note);
        }
        added.document_fix(|| {
            Fix::guess("Allow the overlap with `!`", [TextEdit::insert(route.range.start, "!")])
        });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness;
    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- config/routes\n/jar/new NewR\n/jar/old OldR\n/jar/#Int JarR\n",
                "//- undeclared.yesodroutes\n/staff StaffR:\n  / DeskR\n/staff/*Texts AllR\n",
            ],
            expect![[r#"
                error overlapping-routes "/jar/#Int": `JarR` overlaps `NewR` at `/jar/new`, and 1 other route
                  Allow the overlap with `!`: "//- config/routes\n/jar/new NewR\n/jar/old OldR\n!/jar/#Int JarR\n"
                error overlapping-routes "/staff/*Texts": `AllR` overlaps `DeskR` at `/staff`
                  Allow the overlap with `!`: "//- undeclared.yesodroutes\n/staff StaffR:\n  / DeskR\n!/staff/*Texts AllR\n"
            "#]],
        );
    }

    #[test]
    fn exempt_tables() {
        quiet(&[
            "//- config/routes\n/jar/new NewR\n!/jar/#Int JarR\n",
            "//- src/Foundation.hs\nmkYesodData \"App\" $(parseRoutesFileNoCheck \"config/routes\")\n//- config/routes\n/jar/new NewR\n/jar/#Int JarR\n",
        ]);
    }

    #[test]
    fn a_quote_says_whether_it_is_checked() {
        let module = "mkYesod \"App\" [parseRoutes|\n/jar/new NewR\n/jar/#Int JarR\n|]\n";
        assert_eq!(harness::lines_of("hs", module), [3]);
        harness::quiet("hs", &[&module.replace("parseRoutes", "parseRoutesNoCheck")]);
    }
}
