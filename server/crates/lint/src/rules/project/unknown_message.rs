use offside_project::View;
use offside_project::library;
use offside_project::template::{Name, Position};
use offside_text::display::printable;

use super::names::{Certainty, TemplateNames, Unknown, is_defined_in_haskell};
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A template uses a message that the main language does not define.
    ///
    /// ## Why
    ///
    /// GHC rejects it, but names only the splice in the handler. One fix adds the message to the main
    /// language.
    ///
    /// Libraries have messages too. If the module imports a library that Offside does not know, only
    /// a near miss of one of the project's messages is reported.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <h1>_{MsgWelcom}
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <h1>_{MsgWelcome}
    /// ```
    pub(crate) static RULE = "unknown-message", Warning;
}

pub(crate) fn check(template: &TemplateNames, name: &Name, report: &mut Report) {
    let view = &template.view;
    let may_be_message = name.position == Position::Message || name.text.starts_with("Msg");
    if !may_be_message
        || name.qualifier.is_some()
        || !view.message(None, &name.text).is_empty()
        || library::has_message(&name.text)
    {
        return;
    }
    let certainty = certainty(view, name);
    let known: Vec<_> = view.messages().iter().map(|message| message.constructor()).collect();
    let Some(unknown) = Unknown::judge(&name.text, certainty, known.iter().map(|it| it.as_str()))
    else {
        return;
    };
    if is_defined_in_haskell(view, &name.text)
        || (certainty == Certainty::MayBeInLibrary && view.index().is_used_in_haskell(&name.text))
    {
        return;
    }
    unknown.report(&RULE, "message", name, report).document_fix(|| add_message(view, name));
}

fn certainty(view: &View, name: &Name) -> Certainty {
    let catalogs = view.catalogs();
    let is_missing = name.position == Position::Message
        && name.text.starts_with("Msg")
        && view.has_scope()
        && catalogs.iter().all(|catalog| catalog.is_complete())
        && catalogs.iter().any(|catalog| view.reaches(catalog.module.as_ref()))
        && !view
            .library_imports(&name.text)
            .iter()
            .any(|it| library::may_export_messages(&it.module));
    if is_missing { Certainty::Missing } else { Certainty::MayBeInLibrary }
}

fn add_message(view: &View, name: &Name) -> Option<Fix> {
    let edit = view.catalogs().first()?.add_message(&name.text, name.arguments())?;
    let file_name = printable(&edit.0.path.file_name()?.to_string_lossy());
    Fix::elsewhere(format!("Add the missing message to {file_name}"), edit)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn it_is_renamed_or_added() {
        check(
            &["//- templates/home.hamlet\n_{MsgWelcom} _{MsgSoldOutToday owner 2}\n"],
            expect![[r#"
                warning unknown-message "MsgWelcom": unknown message `MsgWelcom`; did you mean `MsgWelcome`?
                  Change to `MsgWelcome`: "//- templates/home.hamlet\n_{MsgWelcome} _{MsgSoldOutToday owner 2}\n"
                  Add the missing message to en.msg: "//- messages/en.msg\nWelcome: Welcome!\nStock count@Int: #{show count} left\nWelcom: Welcom\n"
                warning unknown-message "MsgSoldOutToday": unknown message `MsgSoldOutToday`
                  Add the missing message to en.msg: "//- messages/en.msg\nWelcome: Welcome!\nStock count@Int: #{show count} left\nSoldOutToday text1@Text text2@Text: Sold out today #{text1} #{text2}\n"
            "#]],
        );
    }

    #[test]
    fn with_an_unknown_library_only_a_near_miss_is_reported() {
        let module = "//- src/A.hs\nimport Foundation\nimport Acme.Forms\n";
        quiet(&[&format!("{module}a = [whamlet|_{{MsgSoldOut}}|]\n")]);
        check(
            &[&format!("{module}a = [whamlet|_{{MsgStok 1}}|]\n")],
            expect![[r#"
            warning unknown-message "MsgStok": unknown message `MsgStok`; did you mean `MsgStock`?
              Change to `MsgStock`: "//- src/A.hs\nimport Foundation\nimport Acme.Forms\na = [whamlet|_{MsgStock 1}|]\n"
              Add the missing message to en.msg: "//- messages/en.msg\nWelcome: Welcome!\nStock count@Int: #{show count} left\nStok text1@Text: Stok #{text1}\n"
        "#]],
        );
    }

    #[test]
    fn messages_of_libraries_and_other_values_are_left_alone() {
        quiet(&[
            "//- templates/home.hamlet\n_{MsgDelete} _{Msg.Register} _{SomeMessage owner} _{owner}\n",
            "//- src/A.hs\nimport Foundation\ndata M = MsgOwn\na = [whamlet|_{MsgOwn}|]\n",
            "//- messages/en.msg\nno colon\n//- templates/home.hamlet\n_{MsgSoldOut}\n",
        ]);
    }
}
