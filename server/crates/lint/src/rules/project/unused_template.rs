use offside_base::{Document, Project};
use offside_project::SpliceRef;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// No splice of the project loads a template.
    ///
    /// ## Why
    ///
    /// It is probably left over, or its splice names another file. Editing it changes nothing on the
    /// site.
    ///
    /// A template is not reported if a module has its name in a string, because the path may be
    /// computed.
    ///
    /// ## Bad
    ///
    /// ```text
    /// templates/old-home.hamlet
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// templates/home.hamlet, with $(widgetFile "home") in a handler
    /// ```
    pub(crate) static RULE = "unused-template", Hint;
}

pub(crate) fn check(document: &Document, project: &Project, report: &mut Report) {
    let index = &project.index;
    let Some(package) = index.package_of(&project.path) else { return };
    if !index.splices_of(&project.path).is_empty() {
        return;
    }
    // A package that loads no template this way has another way.
    let mut splices = index.files_below(&package.folder).flat_map(SpliceRef::all_in);
    if splices.all(|splice| index.target_of(&splice).files.is_empty()) {
        return;
    }
    let name = project.path.file_stem().unwrap_or_default().display();
    let spellings = [format!("\"{name}\""), format!("/{name}\""), format!("{name}.hamlet\"")];
    if !spellings.iter().any(|spelling| index.may_be_in_haskell(spelling)) {
        report.add(&RULE, document.line_range(0), "no splice loads this template");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn a_template_without_a_splice_is_reported() {
        check(
            &["//- templates/old.hamlet\n<p>Old\n"],
            expect![[r#"
            hint unused-template "<p>Old": no splice loads this template
        "#]],
        );
    }

    #[test]
    fn a_template_that_may_be_loaded_is_left_alone() {
        quiet(&[
            "//- src/A.hs\na = $(page \"about\")\n//- templates/pages/about.hamlet\n<p>\n",
            "//- src/A.hs\npages = [\"about\"]\n//- templates/about.hamlet\n<p>\n",
            "//- src/Home.hs\n//- templates/about.hamlet\n<p>\n",
        ]);
    }
}
