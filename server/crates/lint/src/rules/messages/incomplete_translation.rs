//! A translation that shows less than the main language.

use offside_project::messages::{Message, Parameter};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use rustc_hash::FxHashSet;

use super::CatalogFile;
use super::placeholders::placeholders;
use super::subject::Locations;
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A translation is empty, or leaves out a parameter that the main language shows.
    ///
    /// ## Why
    ///
    /// Readers of that language lose the text or the value. Only a message that is left out
    /// altogether falls back to the main language.
    ///
    /// ## Bad
    ///
    /// ```text
    /// en.msg    Stock n@Int: #{show n} left
    /// sv.msg    Stock n: kvar
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// en.msg    Stock n@Int: #{show n} left
    /// sv.msg    Stock n: #{show n} kvar
    /// ```
    pub(crate) static RULE = "incomplete-translation", Warning;
}

pub(crate) fn check(file: &CatalogFile, report: &mut Report) {
    let main = file.main_messages();
    let mut locations = Locations::default();
    for message in &file.messages.messages {
        let Some(&(main_file, original)) = main.get(message.name.as_str()) else { continue };
        let note = "the main language's text";
        if message.text.is_empty() && !original.text.is_empty() {
            let text = "empty translation: it shows nothing, instead of the main language's text";
            report
                .add(&RULE, message.name_range.clone(), text)
                .related_elsewhere(locations.get(main_file, original.text.clone()), note)
                .document_fix(|| {
                    let edit = TextEdit::insert(message.range.start, "# ");
                    Fix::guess("Comment out the translation", [edit])
                });
            continue;
        }
        for parameter in dropped_parameters(file, original, message) {
            let text = format!(
                "this translation does not show {}, but the main language does",
                quoted(&parameter.name)
            );
            let shown = original.text.clone();
            report
                .add(&RULE, parameter.name_range.clone(), text)
                .related_elsewhere(locations.get(main_file, shown), note);
        }
    }
}

/// Leaves out those that other rules report as misspelt or as written in a placeholder.
fn dropped_parameters<'a>(
    file: &CatalogFile,
    original: &Message,
    message: &'a Message,
) -> Vec<&'a Parameter> {
    let errors = &file.messages.errors;
    let index = errors.partition_point(|error| error.range.start < message.range.start);
    if errors.get(index).is_some_and(|error| error.range.start <= message.range.end) {
        return Vec::new();
    }
    let used = original.parameters.iter().filter(|parameter| !parameter.uses.is_empty());
    let mut expected: FxHashSet<&str> = used.map(|parameter| &*parameter.name).collect();
    for name in placeholders(file.text, message).iter().flat_map(|it| it.names()) {
        expected.remove(name);
    }
    let unused = message.parameters.iter().filter(|parameter| parameter.uses.is_empty());
    unused.filter(|parameter| expected.contains(parameter.name.as_str())).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- messages/sv.msg\nWelcome: Hej\nStock count: kvar\n",
                "//- messages/sv.msg\nWelcome: Hej\nStock count:\n",
            ],
            expect![[r#"
                warning incomplete-translation "count": this translation does not show `count`, but the main language does
                  the main language's text: messages/en.msg:2: #{show count} left
                warning incomplete-translation "Stock": empty translation: it shows nothing, instead of the main language's text
                  the main language's text: messages/en.msg:2: #{show count} left
                  Comment out the translation: "//- messages/sv.msg\nWelcome: Hej\n# Stock count:\n"
            "#]],
        );
    }

    #[test]
    fn other_rules_explain_a_misspelt_use() {
        quiet(&[
            "//- messages/sv.msg\nWelcome: Hej\nStock count: #(show count) kvar\n",
            "//- messages/sv.msg\nWelcome: Hej\nStock count: #{show cuont} kvar\n",
            "//- messages/en.msg\nStock count@Int: some\n//- messages/sv.msg\nStock count: några\n",
        ]);
    }
}
