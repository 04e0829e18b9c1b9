//! Messages that a language lacks.

use offside_project::File;
use offside_project::messages::Message;
use offside_text::display::{count, quoted};
use offside_text::edit::TextEdit;

use super::CatalogFile;
use super::subject::{by_name, messages_of};
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A language lacks some of the main language's messages.
    ///
    /// ## Why
    ///
    /// Its readers see those in another language. The fix appends them with the main language's
    /// text, ready to translate. A regional variant such as `pt-BR` needs only what `pt` lacks, and a
    /// variant of the main language needs nothing.
    ///
    /// ## Bad
    ///
    /// ```text
    /// en.msg    Hello: Hello
    ///           Bye: Goodbye
    /// sv.msg    Hello: Hej
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// en.msg    Hello: Hello
    ///           Bye: Goodbye
    /// sv.msg    Hello: Hej
    ///           Bye: Hej då
    /// ```
    pub(crate) static RULE = "missing-translation", Hint;
}

const MAX_LISTED_NAMES: usize = 3;

pub(crate) fn check(file: &CatalogFile, report: &mut Report) {
    let missing = missing_messages(file);
    if missing.is_empty() {
        return;
    }
    let listed = missing.iter().take(MAX_LISTED_NAMES).map(|(_, message)| quoted(&message.name));
    let mut names = listed.collect::<Vec<_>>().join(", ");
    if missing.len() > MAX_LISTED_NAMES {
        names += ", …";
    }
    let text = format!("no translation for {}: {names}", count(missing.len(), "message"));
    let first = file.messages.messages.first();
    let range = first.map_or(file.document.line_range(0), |message| message.name_range.clone());
    report.add(&RULE, range, text).document_fix(|| append(file, &missing));
}

/// Returns the untranslated messages that belong in this file.
fn missing_messages<'a>(file: &CatalogFile<'a>) -> Vec<(&'a File, &'a Message)> {
    let catalog = file.catalog;
    let base = base_language(file.language);
    if base == base_language(&catalog.main_language) || file.siblings().any(|it| !it.is_readable())
    {
        return Vec::new();
    }
    let fallbacks = catalog.files.iter().filter(|it| it.language == base && base != file.language);
    let translated = by_name(file.siblings().chain(fallbacks.map(|it| &it.file)));
    let mut missing = Vec::new();
    for main_file in catalog.main_files().filter(|main_file| takes_messages_of(file, main_file)) {
        for message in messages_of(main_file) {
            let name = message.name.as_str();
            if file.messages.get(name).is_none() && !translated.contains_key(name) {
                missing.push((&**main_file, message));
            }
        }
    }
    missing
}

pub(super) fn base_language(language: &str) -> &str {
    language.split('-').next().unwrap_or(language)
}

/// In a language with several files, messages belong in the file that is named like theirs, or else
/// in the first.
fn takes_messages_of(file: &CatalogFile, main_file: &File) -> bool {
    let name = main_file.path().file_name();
    if file.path.file_name() == name {
        return true;
    }
    file.earlier_siblings().next().is_none()
        && file.siblings().all(|sibling| sibling.path().file_name() != name)
}

fn append(file: &CatalogFile, missing: &[(&File, &Message)]) -> Option<Fix> {
    let line_break = file.document.line_break();
    let mut lines = String::new();
    if !file.text.is_empty() && !file.text.ends_with('\n') {
        lines += line_break;
    }
    for (main_file, message) in missing {
        lines += &main_file.text()[message.range.clone()];
        lines += line_break;
    }
    Fix::guess("Add the missing messages", [TextEdit::insert(file.text.len(), lines)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- messages/de.msg\n# German\r\nWelcome: Hallo",
                "//- messages/de/a.msg\n$0//- messages/de/b.msg\nWelcome: Hallo\n",
            ],
            expect![[r#"
                hint missing-translation "Welcome": no translation for 1 message: `Stock`
                  Add the missing messages: "//- messages/de.msg\n# German\r\nWelcome: Hallo\r\nStock count@Int: #{show count} left\r\n"
                hint missing-translation "": no translation for 1 message: `Stock`
                  Add the missing messages: "//- messages/de/a.msg\nStock count@Int: #{show count} left\n"
            "#]],
        );
    }

    #[test]
    fn variants_and_later_files_need_nothing() {
        quiet(&[
            "//- messages/en-GB.msg\n",
            "//- messages/sv-FI.msg\n",
            "//- messages/de/a.msg\n//- messages/de/b.msg\n",
        ]);
    }
}
