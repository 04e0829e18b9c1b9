use offside_base::Project;
use offside_project::haskell::MessagesKind;
use offside_project::{Catalog, FileRange};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_break_len, line_end, line_start};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// No template and no module of the project uses a message.
    ///
    /// ## Why
    ///
    /// It is probably left over, and translators still have to keep it up. A package that exports its
    /// messages to code outside the project can switch this rule off.
    ///
    /// ## Bad
    ///
    /// ```text
    /// OldGreeting: Hello there
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// Greeting: Hello
    /// ```
    pub(crate) static RULE = "unused-message", Hint;
}

pub(crate) fn check(project: &Project, report: &mut Report) {
    let Some(catalog) = project.index.catalog_of(&project.path) else { return };
    if catalog.kind != MessagesKind::Defines {
        return;
    }
    let mut messages = catalog.main_messages().filter(|it| it.0.path() == project.path).peekable();
    if messages.peek().is_none() {
        return;
    }
    let Some(used) = project.index.words_with_prefix(catalog.prefix()) else { return };
    for (file, message) in messages {
        let constructor = format!("{}{}", catalog.prefix(), message.name);
        if !used.contains(constructor.as_str()) {
            let line = whole_line(FileRange::new(file, message.range.clone()));
            report
                .add(&RULE, message.name_range.clone(), format!("`{constructor}` is never used"))
                .document_fix(|| remove(catalog, &message.name, line));
        }
    }
}

/// Yesod rejects a translation of a message that the main language lacks, so those go too.
fn remove(catalog: &Catalog, name: &str, line: FileRange) -> Option<Fix> {
    let mut fix =
        Fix::guess("Remove the message from every language", [TextEdit::delete(line.range)])?;
    for other in catalog.files.iter().filter(|it| it.file.path() != line.file.path()) {
        if let Some(translation) = other.file.messages().and_then(|messages| messages.get(name)) {
            let line = whole_line(FileRange::new(&other.file, translation.range.clone()));
            fix.other_edits.push((line.location(), String::new()));
        }
    }
    Some(fix)
}

fn whole_line(within: FileRange) -> FileRange {
    let text = within.file.text();
    let end = line_end(text, within.range.end);
    let range = line_start(text, within.range.start)..end + line_break_len(&text[end..]);
    FileRange { range, ..within }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn it_is_removed_from_every_language() {
        check(
            &["//- templates/home.hamlet\n_{MsgStock 1} _{MsgWelcomeBack}\n\
                //- messages/en.msg\nWelcome: Welcome!\nStock count@Int: #{show count} left\n"],
            expect![[r#"
                hint unused-message "Welcome": `MsgWelcome` is never used
                  Remove the message from every language: "//- messages/en.msg\nStock count@Int: #{show count} left\n//- messages/sv.msg\nStock count: #{show count} kvar\n"
            "#]],
        );
    }

    #[test]
    fn a_use_in_haskell_counts() {
        quiet(&["//- templates/home.hamlet\n//- src/A.hs\na = (F.MsgWelcome, MsgStock)\n\
            //- messages/en.msg\nWelcome: Welcome!\nStock count@Int: #{show count} left\n"]);
    }
}
