use offside_project::template::{Name, Position};
use offside_project::{FileRange, MessageRef, RouteRef, View};
use offside_text::display::{count, printable};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A route or a message has too few or too many arguments.
    ///
    /// ## Why
    ///
    /// A route takes one argument for each `#Type` or `*Type` in its path, and one more if it is a
    /// parent or a subsite. A message takes one for each parameter. GHC reports a mismatch as a type
    /// error in the code that the splice generates.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <a href=@{JarR}>Open the jar
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <a href=@{JarR jarId}>Open the jar
    /// ```
    pub(crate) static RULE = "wrong-argument-count", Warning;
}

/// What a route or a message takes.
struct Signature {
    /// The type or the name of each argument.
    arguments: Vec<String>,
    definition: FileRange,
}

pub(crate) fn check(view: &View, name: &Name, report: &mut Report) {
    let signatures = signatures(view, name);
    let Some(signature) = signatures.first() else { return };
    // The name may also be a constructor of another type.
    if signatures.iter().any(|it| it.arguments.len() == name.arguments())
        || view.index().definitions_named(&name.text).next().is_some()
    {
        return;
    }
    let expected = match &signature.arguments[..] {
        [] => "no arguments".to_owned(),
        arguments => {
            let list = printable(&arguments.join("`, `"));
            format!("{} (`{list}`)", count(arguments.len(), "argument"))
        }
    };
    let message = format!("`{}` takes {expected}, but has {}", name.text, name.arguments());
    report
        .add(&RULE, name.range.clone(), message)
        .related_elsewhere(signature.definition.location(), "defined here")
        .document_fix(|| remove_extra_arguments(name, signature.arguments.len()));
}

/// Returns nothing where the name may be applied partially.
fn signatures(view: &View, name: &Name) -> Vec<Signature> {
    let qualifier = name.qualifier.as_deref();
    let routes = || view.route(qualifier, &name.text).into_iter();
    match &name.position {
        Position::Route => routes().map(of_route).collect(),
        Position::LastArgumentOf(outer) => {
            let outer = view.route(None, outer);
            let inner = routes().filter(|route| outer.iter().any(|outer| route.is_inside(outer)));
            inner.map(of_route).collect()
        }
        Position::Message => {
            view.message(qualifier, &name.text).iter().filter_map(of_message).collect()
        }
        Position::Other => Vec::new(),
    }
}

fn of_route(route: RouteRef) -> Signature {
    let arguments = route.route().arguments.iter().map(ToString::to_string).collect();
    Signature { arguments, definition: route.definition() }
}

fn of_message(message: &MessageRef) -> Option<Signature> {
    let (file, message) = message.catalog.main_message(&message.name)?;
    let arguments = message.parameters.iter().map(|it| it.name.to_string()).collect();
    Some(Signature { arguments, definition: FileRange::new(file, message.name_range.clone()) })
}

/// A missing argument has no fix, since only the author knows its value.
fn remove_extra_arguments(name: &Name, expected: usize) -> Option<Fix> {
    let ends = name.argument_ends.get(expected..).filter(|extra| !extra.is_empty())?;
    let start = expected.checked_sub(1).map_or(name.range.end, |last| name.argument_ends[last]);
    Fix::guess("Remove the extra arguments", [TextEdit::delete(start..*ends.last()?)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn routes_and_messages_are_counted() {
        check(
            &[
                "//- templates/home.hamlet\n@{JarR} @{ShelfR LabelR} _{MsgStock}\n",
                "//- templates/home.hamlet\n@{HomeR (f 1)} @{JarR (f 1) $ g 2} @{ShelfR 1 (LabelR 2)}\n",
            ],
            expect![[r#"
                warning wrong-argument-count "JarR": `JarR` takes 1 argument (`Int`), but has 0
                  defined here: config/routes:2: JarR
                warning wrong-argument-count "ShelfR": `ShelfR` takes 2 arguments (`Int`, `ShelfR`), but has 1
                  defined here: config/routes:5: ShelfR
                warning wrong-argument-count "MsgStock": `MsgStock` takes 1 argument (`count`), but has 0
                  defined here: messages/en.msg:2: Stock
                warning wrong-argument-count "HomeR": `HomeR` takes no arguments, but has 1
                  defined here: config/routes:1: HomeR
                  Remove the extra arguments: "//- templates/home.hamlet\n@{HomeR} @{JarR (f 1) $ g 2} @{ShelfR 1 (LabelR 2)}\n"
                warning wrong-argument-count "JarR": `JarR` takes 1 argument (`Int`), but has 2
                  defined here: config/routes:2: JarR
                  Remove the extra arguments: "//- templates/home.hamlet\n@{HomeR (f 1)} @{JarR (f 1)} @{ShelfR 1 (LabelR 2)}\n"
                warning wrong-argument-count "LabelR": `LabelR` takes no arguments, but has 1
                  defined here: config/routes:6: LabelR
                  Remove the extra arguments: "//- templates/home.hamlet\n@{HomeR (f 1)} @{JarR (f 1) $ g 2} @{ShelfR 1 (LabelR)}\n"
            "#]],
        );
    }

    #[test]
    fn partial_application_is_left_alone() {
        quiet(&[
            "//- templates/home.hamlet\n@{JarR $ f 1} @{ShelfR 1 LabelR} @{maybe HomeR JarR jar} #{map MsgStock a}\n",
        ]);
    }
}
