//! A main language without a file.

use std::ops::Range;

use offside_project::Catalog;
use offside_text::display::quoted;
use offside_text::spelling::{closest, did_you_mean};

use super::missing_translation::base_language;
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// The main language that `mkMessage` names has no file.
    ///
    /// ## Why
    ///
    /// The main language defines the messages. For `"en"` the folder needs `en.msg`, or a folder
    /// `en`. The name is case-sensitive.
    ///
    /// ## Bad
    ///
    /// ```text
    /// mkMessage "App" "messages" "en", with only messages/en-GB.msg
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// mkMessage "App" "messages" "en-GB", with messages/en-GB.msg
    /// ```
    pub(crate) static RULE = "missing-main-language", Error;
}

/// `literal` names the catalog's main language. An empty catalog may be one that could not be read.
pub(crate) fn check(catalog: &Catalog, literal: Range<usize>, report: &mut Report) {
    if catalog.files.is_empty() || catalog.main_files().next().is_some() {
        return;
    }
    let main = catalog.main_language.as_str();
    let languages = catalog.files.iter().map(|file| file.language.as_str());
    let is_variant = |language: &&str| base_language(language) == base_language(main);
    let suggestion = languages.clone().find(is_variant).or_else(|| closest(main, languages));
    let message = format!(
        "the message folder has no {}{}",
        quoted(&format!("{main}.msg")),
        did_you_mean(suggestion)
    );
    report
        .add(&RULE, literal.clone(), message)
        .document_fix(|| Fix::change_to(literal, suggestion?));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &["//- src/Foundation.hs\nmkMessage \"App\" \"messages\" \"en-GB\"\n"],
            expect![[r#"
                error missing-main-language "en-GB": the message folder has no `en-GB.msg`; did you mean `en`?
                  Change to `en`: "//- src/Foundation.hs\nmkMessage \"App\" \"messages\" \"en\"\n"
            "#]],
        );
    }

    #[test]
    fn a_folder_is_a_language() {
        quiet(&[
            "//- messages/de/all.msg\n//- src/Foundation.hs\nmkMessage \"App\" \"messages\" \"de\"\n",
        ]);
    }
}
