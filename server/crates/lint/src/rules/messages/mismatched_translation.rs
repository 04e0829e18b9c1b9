//! A translation that does not match a message of the main language.

use offside_project::messages::{Message, Parameter};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};
use rustc_hash::FxHashSet;

use super::CatalogFile;
use super::bad_parameter_type::has_error_in_head;
use super::subject::{Locations, MessagesByName};
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A translation has no message in the main language, or other parameters than that message.
    ///
    /// ## Why
    ///
    /// shakespeare rejects the whole folder, and names neither the file nor the line. Parameters must
    /// have the same names in the same order. Their types are optional, but must be spelt the same.
    ///
    /// ## Bad
    ///
    /// ```text
    /// en.msg    Greet who@Text: Hello, #{who}
    /// sv.msg    Greet vem: Hej, #{vem}
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// en.msg    Greet who@Text: Hello, #{who}
    /// sv.msg    Greet who: Hej, #{who}
    /// ```
    pub(crate) static RULE = "mismatched-translation", Error;
}

/// Each suggestion compares a name with all of the main language's.
const MAX_SUGGESTIONS: usize = 32;

pub(crate) fn check(file: &CatalogFile, report: &mut Report) {
    let main = file.main_messages();
    // A broken line of the main language may be the message that seems to be missing.
    let is_main_complete = file.catalog.is_main_intact();
    let mut locations = Locations::default();
    let mut unknown_count = 0;
    for message in file.messages.messages.iter().filter(|it| !has_error_in_head(file.messages, it))
    {
        let Some(&(main_file, original)) = main.get(message.name.as_str()) else {
            if is_main_complete {
                unknown_count += 1;
                let can_suggest = unknown_count <= MAX_SUGGESTIONS;
                let suggestion = if can_suggest { suggest(file, &main, message) } else { None };
                report_unknown(file, message, suggestion, report);
            }
            continue;
        };
        if parameters_match(&original.parameters, &message.parameters)
            || main_file.messages().is_some_and(|it| has_error_in_head(it, original))
        {
            continue;
        }
        let expected = quoted(&main_file.text()[original.head()]);
        let text = format!("the parameters differ from the main language's {expected}");
        report
            .add(&RULE, message.head(), text)
            .related_elsewhere(
                locations.get(main_file, original.head()),
                "the main language's message",
            )
            .document_fix(|| copy_parameters(original, message));
    }
}

fn parameters_match(original: &[Parameter], translated: &[Parameter]) -> bool {
    original.len() == translated.len()
        && original.iter().zip(translated).all(|(original, translated)| {
            let are_typed = original.type_name.is_some() && translated.type_name.is_some();
            original.name == translated.name
                && (!are_typed || original.type_name == translated.type_name)
        })
}

fn suggest<'a>(
    file: &CatalogFile,
    main: &MessagesByName<'a>,
    message: &Message,
) -> Option<&'a str> {
    let untranslated = main.keys().copied().filter(|name| file.messages.get(name).is_none());
    closest(&message.name, untranslated)
}

fn report_unknown(
    file: &CatalogFile,
    message: &Message,
    suggestion: Option<&str>,
    report: &mut Report,
) {
    let text = format!(
        "the main language {} has no message {}{}",
        quoted(&file.catalog.main_language),
        quoted(&message.name),
        did_you_mean(suggestion)
    );
    report
        .add(&RULE, message.name_range.clone(), text)
        .document_fix(|| {
            let name = suggestion?;
            let edit = TextEdit::replace(message.name_range.clone(), name);
            Fix::guess(format!("Change to `{name}`"), [edit])
        })
        .document_fix(|| {
            Fix::guess("Comment out the translation", [TextEdit::insert(message.range.start, "# ")])
        });
}

/// Also renames the uses of each parameter that has a new name in the same position.
fn copy_parameters(original: &Message, translated: &Message) -> Option<Fix> {
    let list: String = original.parameters.iter().map(|it| format!(" {}", it.name)).collect();
    let mut edits = vec![TextEdit::replace(translated.name_range.end..translated.head().end, list)];
    let names: FxHashSet<&str> = original.parameters.iter().map(|it| &*it.name).collect();
    for (new, old) in original.parameters.iter().zip(&translated.parameters) {
        if !names.contains(old.name.as_str()) {
            edits.extend(old.uses.iter().map(|range| TextEdit::replace(range.clone(), &*new.name)));
        }
    }
    edits.sort_by_key(|edit| edit.range.start);
    Fix::guess("Use the main language's parameters", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- messages/sv.msg\nWelcome: Hej\nStock antal: #{show antal} kvar\n",
                "//- messages/sv.msg\nWelcome: Hej\nStock count@Integer: #{show count}\n",
                "//- messages/sv.msg\nWelcome: Hej\nStock: slut\n",
                "//- messages/sv.msg\nWelcom: Hej\nStock count: #{show count}\n",
            ],
            expect![[r#"
                error mismatched-translation "Stock antal": the parameters differ from the main language's `Stock count@Int`
                  the main language's message: messages/en.msg:2: Stock count@Int
                  Use the main language's parameters: "//- messages/sv.msg\nWelcome: Hej\nStock count: #{show count} kvar\n"
                error mismatched-translation "Stock count@Integer": the parameters differ from the main language's `Stock count@Int`
                  the main language's message: messages/en.msg:2: Stock count@Int
                  Use the main language's parameters: "//- messages/sv.msg\nWelcome: Hej\nStock count: #{show count}\n"
                error mismatched-translation "Stock": the parameters differ from the main language's `Stock count@Int`
                  the main language's message: messages/en.msg:2: Stock count@Int
                  Use the main language's parameters: "//- messages/sv.msg\nWelcome: Hej\nStock count: slut\n"
                error mismatched-translation "Welcom": the main language `en` has no message `Welcom`; did you mean `Welcome`?
                  Change to `Welcome`: "//- messages/sv.msg\nWelcome: Hej\nStock count: #{show count}\n"
                  Comment out the translation: "//- messages/sv.msg\n# Welcom: Hej\nStock count: #{show count}\n"
                hint missing-translation "Welcom": no translation for 1 message: `Welcome`
                  Add the missing messages: "//- messages/sv.msg\nWelcom: Hej\nStock count: #{show count}\nWelcome: Welcome!\n"
            "#]],
        );
    }

    #[test]
    fn a_broken_main_language_may_have_the_message() {
        quiet(&["//- messages/en.msg\nWelcome Hi\n//- messages/sv.msg\nWelcome: Hej\n"]);
    }
}
