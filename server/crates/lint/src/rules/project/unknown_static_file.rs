use offside_project::View;
use offside_project::template::Name;

use super::names::{Certainty, Unknown, is_defined_in_haskell};
use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A template links to a static file that does not exist.
    ///
    /// ## Why
    ///
    /// `staticFiles` defines a name for each file: `css/base.css` becomes `css_base_css`. GHC rejects
    /// any other name, but reports only the splice in the handler.
    ///
    /// If the static folder is not a literal in the code, or the project embeds files, only a near
    /// miss of a file's name is reported.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <link rel=stylesheet href=@{StaticR css_bsae_css}>
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <link rel=stylesheet href=@{StaticR css_base_css}>
    /// ```
    pub(crate) static RULE = "unknown-static-file", Warning;
}

/// `name` is the argument of a route such as `StaticR`.
pub(crate) fn check(view: &View, name: &Name, report: &mut Report) {
    if name.qualifier.is_some() || name.is_under_wildcard || !view.resolve(name).is_empty() {
        return;
    }
    // A generated name has an underscore for the dot before the extension.
    let is_missing = name.text.contains('_')
        && view.has_scope()
        && view.static_files().next().is_some()
        && view.visible_packages().iter().all(|package| !package.has_unknown_static_files);
    let certainty = if is_missing { Certainty::Missing } else { Certainty::MayBeInLibrary };
    let known = view.static_files().map(|file| file.name.as_str());
    if let Some(unknown) = Unknown::judge(&name.text, certainty, known)
        && !is_defined_in_haskell(view, &name.text)
    {
        unknown.report(&RULE, "static file", name, report);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    const COMPUTED_FOLDER: &str = "//- src/Files.hs\nstaticFiles (appStaticDir settings)\n";

    #[test]
    fn a_missing_file_is_reported() {
        let template = "//- templates/home.hamlet\n@{StaticR css_bsae_css} @{StaticR js_app_js}\n";
        check(
            &[template, &format!("{COMPUTED_FOLDER}{template}")],
            expect![[r#"
            warning unknown-static-file "css_bsae_css": unknown static file `css_bsae_css`; did you mean `css_base_css`?
              Change to `css_base_css`: "//- templates/home.hamlet\n@{StaticR css_base_css} @{StaticR js_app_js}\n"
            warning unknown-static-file "js_app_js": unknown static file `js_app_js`
            warning unknown-static-file "css_bsae_css": unknown static file `css_bsae_css`; did you mean `css_base_css`?
              Change to `css_base_css`: "//- templates/home.hamlet\n@{StaticR css_base_css} @{StaticR js_app_js}\n"
        "#]],
        );
    }

    #[test]
    fn variables_and_names_written_by_hand_are_left_alone() {
        quiet(&[
            "//- templates/home.hamlet\n@{StaticR css_base_css} @{StaticR owner}\n$forall a_b <- c\n  @{StaticR a_b}\n",
            "//- src/B.hs\njs_app_js = StaticRoute [] []\n//- templates/home.hamlet\n@{StaticR js_app_js}\n",
        ]);
    }
}
