//! The checks on route tables.

use offside_base::yesod::route_tables;
use offside_base::{Context, Document};
use offside_project::routes::RouteTable;

use crate::check::Report;
use crate::rules::routes::*;

/// Checks a route file, or the `parseRoutes` quotes of a module.
pub(super) fn check(document: &Document, report: &mut Report) {
    for routes in route_tables(document).iter() {
        let text = document.text();
        bad_route::check(&text, &routes.table, report);
        misread_route::check(&text, &routes.table, report);
        lost_route_prefix::check(&text, &routes.table, report);
        if let Some(checks_overlap) = routes.checks_overlap {
            check_conflicts(&routes.table, checks_overlap, report);
        }
    }
}

/// Checks what depends on how a route file is loaded. Without a splice, Yesod's default applies.
pub(super) fn check_in_project(cx: Context, report: &mut Report) {
    let checks_overlap = cx.project().is_none_or(|project| {
        project.index.sites_in(&project.path).all(|site| site.checks_overlap)
    });
    for routes in route_tables(cx.document).iter() {
        check_conflicts(&routes.table, checks_overlap, report);
    }
}

fn check_conflicts(table: &RouteTable, checks_overlap: bool, report: &mut Report) {
    let overlaps = if checks_overlap { table.overlaps() } else { Vec::new() };
    overlapping_routes::report(table, &overlaps, report);
    unreachable_route::check(table, &overlaps, report);
}
