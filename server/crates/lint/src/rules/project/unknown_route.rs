use offside_project::library;
use offside_project::routes::RouteKind;
use offside_project::template::{Name, Position};
use offside_project::{RouteRef, View};

use super::names::{Certainty, TemplateNames, Unknown, is_defined_in_haskell};
use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A template uses a route that the site does not have.
    ///
    /// ## Why
    ///
    /// GHC rejects it, but names only the splice in the handler.
    ///
    /// In a widget every route must be the site's own. Elsewhere a library may supply the name, so it
    /// is reported only if it is a near miss of a route of the project. The same holds while the
    /// route table has errors. The routes of a library's subsite, as in `AuthR LoginR`, are not
    /// checked.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <a href=@{HoemR}>Home
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <a href=@{HomeR}>Home
    /// ```
    pub(crate) static RULE = "unknown-route", Warning;
}

pub(crate) fn check(template: &TemplateNames, name: &Name, report: &mut Report) {
    let view = &template.view;
    let may_be_route = name.position == Position::Route || name.text.ends_with('R');
    if !may_be_route || name.qualifier.is_some() || !view.route(None, &name.text).is_empty() {
        return;
    }
    let (candidates, certainty) = expected_routes(template, name);
    let known = candidates.iter().map(|route| route.route().name.as_str());
    let Some(unknown) = Unknown::judge(&name.text, certainty, known) else { return };
    if is_defined_in_haskell(view, &name.text)
        || (certainty == Certainty::MayBeInLibrary && exists_elsewhere(view, &name.text))
    {
        return;
    }
    unknown.report(&RULE, "route", name, report);
}

/// Returns the routes that could be in the name's position, and whether there can be no others.
fn expected_routes(template: &TemplateNames, name: &Name) -> (Vec<RouteRef>, Certainty) {
    let view = &template.view;
    let mut routes = view.routes();
    let are_all_known = view.visible_packages().iter().all(|package| !package.has_unknown_routes);
    let mut must_be_listed = false;
    match &name.position {
        Position::Route => {
            must_be_listed = template.has_known_route() || (template.is_widget() && has_site(view));
        }
        Position::LastArgumentOf(outer) => {
            if let [outer] = &view.route(None, outer)[..] {
                must_be_listed = outer.route().kind == RouteKind::Parent;
                routes.retain(|route| route.is_inside(outer));
            }
        }
        Position::Message | Position::Other => {}
    }
    let is_missing = must_be_listed && are_all_known;
    (routes, if is_missing { Certainty::Missing } else { Certainty::MayBeInLibrary })
}

fn has_site(view: &View) -> bool {
    let mut sites = view.visible_packages().into_iter().flat_map(|package| &package.sites);
    sites.any(|site| !site.is_subsite && view.reaches(site.module.as_ref()))
}

fn exists_elsewhere(view: &View, name: &str) -> bool {
    let index = view.index();
    let mut sites = index.packages().iter().flat_map(|package| &package.sites);
    library::has_route(name)
        || sites.any(|site| site.find(name).is_some())
        || index.is_used_in_haskell(name)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn a_widget_has_only_the_routes_of_its_site() {
        check(
            &[
                "//- templates/home.hamlet\n@{HoemR} @{Checkout}\n",
                "//- templates/home.hamlet\n@{ShelfR 1 LableR} @{ShelfR 1 PriceR}\n",
                "//- src/A.hs\nimport Foundation\na = [whamlet|@?{(PantryR, [])}|]\n",
            ],
            expect![[r#"
                warning unknown-route "HoemR": unknown route `HoemR`; did you mean `HomeR`?
                  Change to `HomeR`: "//- templates/home.hamlet\n@{HomeR} @{Checkout}\n"
                warning unknown-route "Checkout": unknown route `Checkout`
                warning unknown-route "LableR": unknown route `LableR`; did you mean `LabelR`?
                  Change to `LabelR`: "//- templates/home.hamlet\n@{ShelfR 1 LabelR} @{ShelfR 1 PriceR}\n"
                warning unknown-route "PriceR": unknown route `PriceR`
                warning unknown-route "PantryR": unknown route `PantryR`
            "#]],
        );
    }

    #[test]
    fn elsewhere_only_a_near_miss_is_reported() {
        check(
            &[
                "//- templates/lone.hamlet\n$# offside-ignore-file unused-template\n@{HomR} @{PantryR}\n",
                "//- src/A.hs\nimport Foundation\na = [hamlet|@{HomeR} @{PantryR}|]\n",
                "//- templates/home.hamlet\n#{isCurrent HomR} #{isCurrent PantryR}\n",
            ],
            expect![[r#"
                warning unknown-route "HomR": unknown route `HomR`; did you mean `HomeR`?
                  Change to `HomeR`: "//- templates/lone.hamlet\n$# offside-ignore-file unused-template\n@{HomeR} @{PantryR}\n"
                warning unknown-route "PantryR": unknown route `PantryR`
                warning unknown-route "HomR": unknown route `HomR`; did you mean `HomeR`?
                  Change to `HomeR`: "//- templates/home.hamlet\n#{isCurrent HomeR} #{isCurrent PantryR}\n"
            "#]],
        );
    }

    #[test]
    fn names_from_libraries_and_other_types_are_left_alone() {
        quiet(&[
            "//- templates/home.hamlet\n@{AuthR LoginR} @{AuthR HomsR} @{Other.HomR} @{toParent LoginR}\n",
            "//- src/A.hs\nimport Foundation\ndata Page = HomR\na = [hamlet|@{HomR}|]\n",
            "//- src/A.hs\nimport Foundation\nimport Blog (HomR)\na = [hamlet|@{HomR}|]\n",
            "//- config/routes\n/broken\n//- templates/home.hamlet\n@{PantryR}\n",
        ]);
    }

    #[test]
    fn each_package_sees_its_own_site_and_those_that_it_imports() {
        let admin = "//- admin/admin.cabal\n//- admin/Site.hs\nmodule Site where\n\
            mkYesod \"Admin\" [parseRoutes|\n/ PanelR GET\n|]\n";
        quiet(&[&format!("{admin}//- admin/A.hs\nimport Foundation\na = [whamlet|@{{HomeR}}|]\n")]);
        check(
            &[&format!(
                "{admin}//- admin/A.hs\nimport Site\na = [whamlet|@{{PanelR}} @{{HomeR}}|]\n"
            )],
            expect![[r#"
                warning unknown-route "HomeR": unknown route `HomeR`
            "#]],
        );
    }
}
