//! Rules for Yesod's route tables, in files and in `parseRoutes` quotes.

pub(crate) mod bad_route;
pub(crate) mod lost_route_prefix;
pub(crate) mod misread_route;
pub(crate) mod overlapping_routes;
pub(crate) mod unreachable_route;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &bad_route::RULE,
    &lost_route_prefix::RULE,
    &misread_route::RULE,
    &overlapping_routes::RULE,
    &unreachable_route::RULE,
];
