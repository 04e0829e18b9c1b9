//! A route that no request reaches.

use offside_project::routes::{Conflict, RouteKind, RouteTable};
use offside_text::display::quoted;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// An earlier route takes every URL of this one.
    ///
    /// ## Why
    ///
    /// The first match wins, whatever the method. A piece that fails to parse lets the next route
    /// try, but `#Text` never fails. Before yesod-core 1.7, neither does a parent: it answers 404
    /// if none of its children match.
    ///
    /// ## Bad
    ///
    /// ```yesodroutes
    /// !/jar/#Text JarR GET
    /// /jar/new NewJarR GET
    /// ```
    ///
    /// ## Good
    ///
    /// ```yesodroutes
    /// /jar/new NewJarR GET
    /// !/jar/#Text JarR GET
    /// ```
    pub(crate) static RULE = "unreachable-route", Warning;
}

/// `overlaps` have been reported as errors, and are ordered by their later route.
pub(crate) fn check(table: &RouteTable, overlaps: &[Conflict], report: &mut Report) {
    let mut is_unreachable = vec![false; table.routes.len()];
    for Conflict { earlier, later } in table.unreachable() {
        is_unreachable[later] = true;
        let route = &table.routes[later];
        if route.parent.is_some_and(|parent| is_unreachable[parent])
            || overlaps.binary_search_by_key(&later, |overlap| overlap.later).is_ok()
        {
            continue;
        }
        let other = &table.routes[earlier];
        let remedy = if other.kind == RouteKind::Parent { "into or above" } else { "above" };
        let message = format!(
            "{} is unreachable, because {} takes all of its URLs; move it {remedy} that route",
            quoted(&route.name),
            quoted(&other.name)
        );
        report
            .add(&RULE, route.path_range.clone(), message)
            .related(other.path_range.clone(), "this matches first");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- config/routes\n!/jar/#Text JarR\n/jar/new NewR:\n  / FormR\n!/jar/#Text/*Texts RestR\n/jar/old/lid LidR\n",
                "//- config/routes\n/staff StaffR:\n  /rota RotaR\n/staff/pay PayR\n",
                "//- src/Foundation.hs\nmkYesodData \"App\" $(parseRoutesFileNoCheck \"config/routes\")\n//- config/routes\n/jar JarR GET\n/jar AddR POST\n",
            ],
            expect![[r#"
                warning unreachable-route "/": `FormR` is unreachable, because `JarR` takes all of its URLs; move it above that route
                warning unreachable-route "/jar/old/lid": `LidR` is unreachable, because `RestR` takes all of its URLs; move it above that route
                warning unreachable-route "/staff/pay": `PayR` is unreachable, because `StaffR` takes all of its URLs; move it into or above that route
                warning unreachable-route "/jar": `AddR` is unreachable, because `JarR` takes all of its URLs; move it above that route
            "#]],
        );
    }

    #[test]
    fn a_piece_that_may_fail_lets_later_routes_match() {
        quiet(&[
            "//- config/routes\n!/jar/#Int JarR\n/jar/new NewR\n",
            "//- config/routes\n!/*Slugs PageR\n/jar JarR\n",
        ]);
    }
}
