//! A line of a route table that Yesod rejects.

use std::ops::Range;

use offside_markup::hamlet::is_name_char;
use offside_project::is_common_type_in_lower_case;
use offside_project::routes::{RouteError, RouteErrorKind, RouteTable, is_http_method};
use offside_text::display::{capitalized, quoted};
use offside_text::edit::TextEdit;
use offside_text::lines::line_end;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// Yesod rejects a line of a route table.
    ///
    /// ## Why
    ///
    /// A line has one of three forms, and a name is a constructor that no other line uses:
    ///
    /// | Line | Declares |
    /// |---|---|
    /// | `/path NameR GET POST` | A route with a handler for each method, or one for all if it has none |
    /// | `/path NameR Type getter` | A subsite |
    /// | `/path NameR:` | The parent of the deeper lines below it |
    ///
    /// In a path, `#Type` takes one segment and a final `*Type` takes the rest. Only `--` starts a
    /// comment. Yesod reads two trailing spaces as another word.
    ///
    /// ## Bad
    ///
    /// ```yesodroutes
    /// /jar/#JarId JarR GET, POST
    /// ```
    ///
    /// ## Good
    ///
    /// ```yesodroutes
    /// /jar/#JarId JarR GET POST
    /// ```
    pub(crate) static RULE = "bad-route", Error;
}

pub(crate) fn check(text: &str, table: &RouteTable, report: &mut Report) {
    for RouteError { kind, range } in &table.errors {
        let message = message(*kind, &text[range.clone()]);
        let added =
            report.add(&RULE, range.clone(), message).document_fix(|| fix(text, *kind, range));
        if let RouteErrorKind::DuplicateName { first } = *kind {
            added.related(table.routes[first].name_range.clone(), "first defined here");
        }
    }
}

fn message(kind: RouteErrorKind, written: &str) -> String {
    use RouteErrorKind::*;
    let shown = quoted(written);
    match kind {
        BlankLine => {
            "invalid blank line: Yesod skips a line only if it has nothing but spaces".into()
        }
        ForeignComment => "Yesod reads this line as a route; a comment starts with `--`".into(),
        UnclosedBrace => "unclosed `{`".into(),
        NestedBrace => "braces cannot be nested; use parentheses inside a type".into(),
        TextAfterBrace => format!("unexpected {shown} after a type; a piece is a whole segment"),
        MissingName => format!("missing route name after {shown}"),
        InvalidName => {
            format!("invalid route name {shown}: expected a constructor such as `HomeR`")
        }
        DuplicateName { .. } => format!("duplicate route name {shown}"),
        InvalidType if written.len() == 1 => format!("missing type after {shown}"),
        InvalidType => format!("invalid type in {shown}"),
        LowercaseType => format!("expected a type such as `Int` or `Text`, found {shown}"),
        MultiPieceNotLast => format!("{shown} takes the rest of the path, so it must be last"),
        MultiPieceInParent => format!("a parent's path cannot end in the multi-piece {shown}"),
        MultiPieceInSubsite => format!("a subsite's path cannot end in the multi-piece {shown}"),
        InvalidMethod => {
            format!("invalid method {shown}: methods are capital letters, separated by spaces")
        }
        MissingGetter => format!("{shown} is not a method, and as a subsite it lacks its getter"),
        TextAfterSubsite => format!("unexpected {shown} after the subsite's type and getter"),
        TrailingBlanks => "Yesod reads these trailing spaces as another word".into(),
        MisplacedColon => "a parent's colon must directly follow the last word of its line".into(),
        MethodsOnParent => {
            "a parent cannot have methods; remove the colon, or add a child with the path `/`"
                .into()
        }
        EmptyParent => format!("the parent {shown} has no routes indented below it"),
    }
}

fn fix(text: &str, kind: RouteErrorKind, range: &Range<usize>) -> Option<Fix> {
    use RouteErrorKind::*;
    let written = &text[range.clone()];
    let replace = |new: &str| [TextEdit::replace(range.clone(), new)];
    match kind {
        BlankLine | TrailingBlanks => Fix::safe("Remove the whitespace", replace("")),
        ForeignComment => {
            let note = written.trim_start_matches(['#', '/', '{', '-', '*', ';']);
            let note = note.trim_end_matches("-}").trim_end_matches("*/").trim();
            Fix::guess("Change to a `--` comment", replace(format!("-- {note}").trim_end()))
        }
        InvalidName if written.starts_with(char::is_lowercase) => {
            let words = written.split(|c| !is_name_char(c));
            let name: String = words.map(capitalized).collect();
            Fix::change_to(range.clone(), &name)
        }
        LowercaseType if is_common_type_in_lower_case(written) => {
            Fix::change_to(range.clone(), &capitalized(written))
        }
        InvalidMethod => {
            let methods = corrected_methods(written)?;
            Fix::change_to(range.clone(), &methods)
        }
        MisplacedColon => move_colon(text, range.start),
        _ => None,
    }
}

fn corrected_methods(written: &str) -> Option<String> {
    let (methods, comment) = written.split_at(written.find("--").unwrap_or(written.len()));
    let words = methods.split([',', '|', '/', ';']).filter(|word| !word.is_empty());
    if words.clone().next().is_none() || !words.clone().all(is_http_method) {
        return None;
    }
    let methods = words.collect::<Vec<_>>().join(" ").to_uppercase();
    Some(format!("{methods} {comment}").trim_end().to_owned())
}

fn move_colon(text: &str, colon: usize) -> Option<Fix> {
    let start = text[..colon].trim_end_matches([' ', '\t']).len();
    let rest = &text[colon + 1..line_end(text, colon)];
    let attributes = rest.split(" --").next()?.trim_end();
    let starts_its_line = start == colon && attributes.is_empty();
    if starts_its_line || attributes.ends_with('\\') || attributes.contains("|]") {
        return None;
    }
    let range = start..colon + 1 + attributes.len();
    Fix::guess("Move the colon", [TextEdit::replace(range, format!("{attributes}:"))])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, lines_of};

    #[test]
    fn errors_and_fixes() {
        check(
            "yesodroutes",
            &[
                "/a A\n\t\n",
                "{- old -}",
                "/jar/#{Maybe Int JarR",
                "/jar jar-list GET",
                "/a A\n/b A",
                "/jar/#int JarR",
                "/jar/* JarR",
                "/*Texts/edit EditR",
                "/jar JarR get,post",
                "/jar JarR GET--old",
                "/shop ShopR Kiosk",
                "/a A:  \n  /b B",
                "/a A: !staff -- note\n  /b B",
                "/a A :\n  /b B",
                "/a A GET:\n  /b B",
                "/a A:",
            ],
            expect![[r#"
                error bad-route "\t": invalid blank line: Yesod skips a line only if it has nothing but spaces
                  safe Remove the whitespace: "/a A\n\n"
                error bad-route "{- old -}": Yesod reads this line as a route; a comment starts with `--`
                  guess Change to a `--` comment: "-- old"
                error bad-route "{": unclosed `{`
                error bad-route "jar-list": invalid route name `jar-list`: expected a constructor such as `HomeR`
                  guess Change to `JarList`: "/jar JarList GET"
                error bad-route "A": duplicate route name `A`
                error bad-route "int": expected a type such as `Int` or `Text`, found `int`
                  guess Change to `Int`: "/jar/#Int JarR"
                error bad-route "*": missing type after `*`
                error bad-route "*Texts": `*Texts` takes the rest of the path, so it must be last
                error bad-route "get,post": invalid method `get,post`: methods are capital letters, separated by spaces
                  guess Change to `GET POST`: "/jar JarR GET POST"
                error bad-route "GET--old": invalid method `GET--old`: methods are capital letters, separated by spaces
                  guess Change to `GET --old`: "/jar JarR GET --old"
                error bad-route "Kiosk": `Kiosk` is not a method, and as a subsite it lacks its getter
                error bad-route "  ": Yesod reads these trailing spaces as another word
                  safe Remove the whitespace: "/a A:\n  /b B"
                error bad-route ":": a parent's colon must directly follow the last word of its line
                  guess Move the colon: "/a A !staff: -- note\n  /b B"
                error bad-route ":": a parent's colon must directly follow the last word of its line
                  guess Move the colon: "/a A:\n  /b B"
                error bad-route "GET": a parent cannot have methods; remove the colon, or add a child with the path `/`
                error bad-route "A": the parent `A` has no routes indented below it
            "#]],
        );
    }

    #[test]
    fn comments_suppress() {
        let text = "-- offside-ignore bad-route\n/a A get\n/b B get -- offside-ignore\n/c C get";
        assert_eq!(lines_of("yesodroutes", text), [4]);
    }
}
