//! A missing or conflicting type in the main language.

use std::collections::hash_map::Entry;

use offside_project::File;
use offside_project::haskell::MessagesKind;
use offside_project::messages::{Message, MessageFile, Parameter};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use rustc_hash::FxHashMap;

use super::CatalogFile;
use super::subject::{Locations, messages_of};
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A parameter in the main language has no type, or another type than in an earlier message.
    ///
    /// ## Why
    ///
    /// The main language defines the message type. Each parameter becomes a record field, such as
    /// `appMessageWho`, so one name has one type in all messages. Translations may leave types out.
    ///
    /// ## Bad
    ///
    /// ```text
    /// Stock n@Int: #{show n} left
    /// Price n@Double: #{show n} each
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// Stock n@Int: #{show n} left
    /// Price price@Double: #{show price} each
    /// ```
    pub(crate) static RULE = "bad-parameter-type", Error;
}

const FIRST_USE: &str = "first used here";

/// The first parameter with a type for one record field.
struct Field<'a> {
    parameter: &'a Parameter,
    type_name: &'a str,
    /// `None` for the file that is being checked.
    file: Option<&'a File>,
}

/// Checks a file of the main language.
pub(crate) fn check(file: &CatalogFile, report: &mut Report) {
    let fields = fields(file);
    let mut locations = Locations::default();
    for message in file.messages.messages.iter().filter(|it| !has_error_in_head(file.messages, it))
    {
        for parameter in &message.parameters {
            let field = fields.get(&parameter.field_suffix());
            let Some(type_name) = &parameter.type_name else {
                report_missing_type(file, message, parameter, field, report);
                continue;
            };
            if let Some(field) = field
                && file.catalog.kind == MessagesKind::Defines
                && canonical(type_name) != canonical(field.type_name)
            {
                let text = format!(
                    "the parameter {} has the type {} in another message; rename one of them",
                    quoted(&parameter.name),
                    quoted(field.type_name)
                );
                let added = report.add(&RULE, parameter.range(), text);
                let first = field.parameter.range();
                match field.file {
                    Some(other) => added.related_elsewhere(locations.get(other, first), FIRST_USE),
                    None => added.related(first, FIRST_USE),
                };
            }
        }
    }
}

fn fields<'a>(file: &CatalogFile<'a>) -> FxHashMap<String, Field<'a>> {
    let earlier = file.earlier_siblings().map(|other| (Some(&**other), messages_of(other)));
    let mut fields = FxHashMap::default();
    for (file, messages) in earlier.chain([(None, &file.messages.messages[..])]) {
        for parameter in messages.iter().flat_map(|message| &message.parameters) {
            if let Some(type_name) = &parameter.type_name
                && let Entry::Vacant(entry) = fields.entry(parameter.field_suffix())
            {
                entry.insert(Field { parameter, type_name, file });
            }
        }
    }
    fields
}

/// Whether the parameters are only a guess, because `bad-message` reports something among them.
pub(super) fn has_error_in_head(file: &MessageFile, message: &Message) -> bool {
    let index = file.errors.partition_point(|error| error.range.start < message.range.start);
    file.errors.get(index).is_some_and(|error| error.range.start < message.text.start)
}

/// Removes the differences in spelling that the compiler is known to look through.
fn canonical(type_name: &str) -> &str {
    match type_name.rsplit('.').next().unwrap_or(type_name) {
        "FilePath" => "String",
        "Lang" => "Text",
        name => name,
    }
}

fn report_missing_type(
    file: &CatalogFile,
    message: &Message,
    parameter: &Parameter,
    field: Option<&Field>,
    report: &mut Report,
) {
    let name = quoted(&parameter.name);
    let end = parameter.name_range.end;
    if file.text[end..message.range.end].trim_start().starts_with("::") {
        let text = format!("the type of {name} follows an `@`, not `::`");
        report.add(&RULE, parameter.range(), text);
        return;
    }
    let text = format!("missing type: in the main language, {name} needs one, as in `name@Text`");
    report.add(&RULE, parameter.range(), text).document_fix(|| {
        let type_name = field.map_or("Text", |field| field.type_name);
        let title = format!("Add the type {}", quoted(type_name));
        Fix::guess(title, [TextEdit::insert(end, format!("@{type_name}"))])
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn findings_and_fixes() {
        check(
            &[
                "//- src/Uses.hs\nuses = (MsgA, MsgB, MsgC, MsgD)\n\
                //- messages/en/more.msg\nA n@Int: a\nB n: b\nC n::Int: c\nD n@Text: d\n",
                "//- messages/en.msg\n$0Stock count@Int: s\n//- messages/en/a.msg\nB count@Text: b\n",
            ],
            expect![[r#"
                error bad-parameter-type "n": missing type: in the main language, `n` needs one, as in `name@Text`
                  Add the type `Int`: "//- messages/en/more.msg\nA n@Int: a\nB n@Int: b\nC n::Int: c\nD n@Text: d\n"
                error bad-parameter-type "n": the type of `n` follows an `@`, not `::`
                error bad-parameter-type "n@Text": the parameter `n` has the type `Int` in another message; rename one of them
                error bad-parameter-type "count@Int": the parameter `count` has the type `Text` in another message; rename one of them
                  first used here: messages/en/a.msg:1: count@Text
            "#]],
        );
    }

    #[test]
    fn one_type_may_have_two_spellings() {
        quiet(&["//- src/Uses.hs\nuses = (MsgA, MsgB, MsgC, MsgD)\n\
                //- messages/en.msg\nA who@Text: a\nB who@T.Text: b\n"]);
    }
}
