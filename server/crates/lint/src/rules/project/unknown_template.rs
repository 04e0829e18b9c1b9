use std::path::Path;

use offside_base::{Context, Project};
use offside_project::{Loader, Role, SpliceRef};
use offside_text::display::{printable, quoted};
use offside_text::paths::with_slashes;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A splice loads a template that does not exist.
    ///
    /// ## Why
    ///
    /// The module does not compile. `widgetFile "a/b"` needs at least one of `templates/a/b.hamlet`,
    /// `.cassius`, `.julius` and `.lucius`. Functions such as `hamletFile` take a path from the
    /// package's folder.
    ///
    /// A path that the code computes is not checked. To check a wrapper of your own, list it under
    /// `[yesod.widget-functions]` in `offside.toml`.
    ///
    /// ## Bad
    ///
    /// ```text
    /// getHomeR = defaultLayout $(widgetFile "hoem")
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// getHomeR = defaultLayout $(widgetFile "home")
    /// ```
    pub(crate) static RULE = "unknown-template", Warning;
}

pub(crate) fn check(cx: Context, project: &Project, report: &mut Report) {
    let Some(module) = project.file() else { return };
    let Some(package) = project.index.package_of(&project.path) else { return };
    for splice in SpliceRef::all_in(module) {
        let target = project.index.target_of(&splice);
        let Some(path) = &target.expected else { continue };
        // What is outside the package may also be outside of what the server may read.
        let Ok(relative_path) = path.strip_prefix(&package.folder) else { continue };
        if !target.files.is_empty() || exists_unindexed(cx, &target.loader, path) {
            continue;
        }
        let written = &splice.splice().argument;
        let known = known_arguments(project, &target.loader, &package.folder);
        let suggestion = closest(written, known.iter().map(String::as_str))
            .or_else(|| moved_template(written, &known));
        let advice = match suggestion {
            Some(known) => did_you_mean(Some(&printable(known))),
            None => format!(": found no {}", describe(&target.loader, relative_path)),
        };
        let range = splice.splice().range.clone();
        let message = format!("unknown template {}{advice}", quoted(written));
        report.add(&RULE, range.clone(), message).document_fix(|| {
            let known = suggestion.filter(|known| !known.contains(['"', '\\']))?;
            Fix::change_to(range, known)
        });
    }
}

/// Whether the file exists although the index lacks it: git ignores it, or it has another extension.
fn exists_unindexed(cx: Context, loader: &Loader, path: &Path) -> bool {
    match (loader, path.parent(), path.file_name()) {
        (Loader::Widget { .. }, Some(folder), Some(name)) => {
            !cx.files.glob(folder, &format!("{}.*", name.display())).is_empty()
        }
        _ => cx.files.exists(path),
    }
}

/// Returns each existing template as the loader's argument would name it.
fn known_arguments(project: &Project, loader: &Loader, package_folder: &Path) -> Vec<String> {
    let folder = if let Loader::Widget { folder } = loader { folder } else { package_folder };
    let mut arguments = Vec::new();
    for file in project.index.files_below(folder) {
        let Ok(path) = file.path().strip_prefix(folder) else { continue };
        let argument = match (loader, file.role()) {
            (Loader::Widget { .. }, Role::Hamlet | Role::StyleOrScript) => path.with_extension(""),
            (Loader::Hamlet(_), Role::Hamlet) | (Loader::StyleOrScript, Role::StyleOrScript) => {
                path.to_owned()
            }
            _ => continue,
        };
        arguments.push(with_slashes(&argument));
    }
    arguments
}

/// Returns a template with the same name in another folder.
fn moved_template<'a>(written: &str, known: &'a [String]) -> Option<&'a str> {
    let name = Path::new(written).file_stem()?;
    known.iter().map(String::as_str).find(|known| Path::new(known).file_stem() == Some(name))
}

fn describe(loader: &Loader, path: &Path) -> String {
    let ending = if matches!(loader, Loader::Widget { .. }) { ".*" } else { "" };
    format!("`{}{ending}`", printable(&path.to_string_lossy()))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn a_misspelt_moved_or_missing_template_is_reported() {
        check(
            &[
                "//- src/A.hs\na = $(widgetFile \"hoem\")\nb = $(widgetFile \"pages/home\")\n",
                "//- src/A.hs\na = $(hamletFile \"home.hamlet\")\nb = $(widgetFile \"checkout\")\n",
                "//- offside.toml\n[yesod.widget-functions]\npage = 'pages'\n//- src/A.hs\na = $(page \"home\")\n",
            ],
            expect![[r#"
                warning unknown-template "hoem": unknown template `hoem`; did you mean `home`?
                  Change to `home`: "//- src/A.hs\na = $(widgetFile \"home\")\nb = $(widgetFile \"pages/home\")\n"
                warning unknown-template "pages/home": unknown template `pages/home`; did you mean `home`?
                  Change to `home`: "//- src/A.hs\na = $(widgetFile \"hoem\")\nb = $(widgetFile \"home\")\n"
                warning unknown-template "home.hamlet": unknown template `home.hamlet`; did you mean `templates/home.hamlet`?
                  Change to `templates/home.hamlet`: "//- src/A.hs\na = $(hamletFile \"templates/home.hamlet\")\nb = $(widgetFile \"checkout\")\n"
                warning unknown-template "checkout": unknown template `checkout`: found no `templates/checkout.*`
                warning unknown-template "home": unknown template `home`: found no `pages/home.*`
            "#]],
        );
    }

    #[test]
    fn computed_paths_and_other_languages_are_left_alone() {
        quiet(&[
            "//- src/A.hs\na = $(hamletFile =<< path \"mail\")\nb = $(page \"about\")\n",
            "//- templates/chart.coffee\n//- src/A.hs\na = $(widgetFile \"chart\")\n",
            "//- templates/box.julius\n//- src/A.hs\na = $(widgetFile \"box\")\n",
            "//- src/A.hs\nhamletFile x = load x\na = $(hamletFile \"home\")\n",
        ]);
    }
}
