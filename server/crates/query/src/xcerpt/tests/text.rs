//! Syntax errors and checks.

use expect_test::expect;

use crate::Limits;
use crate::program::Program;
use crate::syntax::testing::{self, faults};
use crate::xcerpt::{GRAMMAR, parse, spell_label};

fn report(programs: &[&str]) -> String {
    programs
        .iter()
        .map(|text| faults(text, &parse(text, &Limits::default()).analysis) + "\n")
        .collect()
}

#[test]
fn syntax_errors_say_what_was_expected() {
    expect![[r#"
        construct: expected `CONSTRUCT` or `GOAL`, found `construct`
        END: expected a term, found `END`
        b: expected `FROM` or `END`, found `b`
        END: expected a query, found `END`
        b: expected `WHERE` or `END` after `b`
        d: expected `,` or `}`, found `d`
        }: expected `,` or `}}`, found `}`
        }: expected `,` or `]`, found `}`
        }: expected a term, found `}`
        }: expected `WHERE` or `END`, found `}`
        }: expected a variable's name, found `}`
        var: expected a number, found `var`
        1.5: expected a whole number of terms, as in `some 3`
        var: expected `by`, found `var`
        X: expected `var` or `[`, found `X`
        "x": expected `resource`, found quoted text
        x: expected a file's name in double quotes, found `x`
        }: expected `,`, found `}`
        b: expected `{` or `[`, found `b`
        END: expected a condition, found `END`
        END: expected a comparison such as `=`, `!=` or `<`, found `END`
        END: expected `var`, a string or a number, found `END`
        ,: expected `END`, found `,`
        "b } END: expected a closing `"` on this line
        /(/: expected a valid regular expression: unclosed group
        /*: expected `*/` to close this comment
        : expected a term or `}`, found the character U+001B
    "#]]
    .assert_eq(&report(&[
        "construct a END",
        "GOAL END",
        "GOAL a b END",
        "GOAL a FROM END",
        "GOAL a FROM b",
        "GOAL a FROM b{ c d } END",
        "GOAL a FROM b{{ c } END",
        "GOAL a FROM b[ c{ d } } END",
        "GOAL a FROM b{ c, } END",
        "GOAL a FROM b{ c }} END",
        "GOAL a{ var } END",
        "GOAL a{ some var X } END",
        "GOAL a{ some 1.5 b } END",
        "GOAL a{ all b order var X } END",
        "GOAL a{ all b order by X } END",
        "GOAL a FROM in{ \"x\", b } END",
        "GOAL a FROM in{ resource{ x }, b } END",
        "GOAL a FROM in{ resource{ \"x\" } } END",
        "GOAL a FROM and b END",
        "GOAL a FROM b WHERE END",
        "GOAL a FROM b WHERE var X END",
        "GOAL a FROM b WHERE var X < END",
        "GOAL a FROM b WHERE var X < var Y, END",
        "GOAL a{ \"b } END",
        "GOAL a FROM /(/ END",
        "GOAL a /* END",
        "GOAL a{ \u{1b} } END",
    ]));
}

#[test]
fn an_error_costs_only_its_own_rule() {
    let text = "GOAL a FROM x END GOAL b{ FROM x END GOAL c FROM x\r\nGOAL d FROM x END junk GOAL e FROM x END";
    let program = parse(text, &Limits::default());
    assert_eq!(
        program.outline().queries.iter().map(|query| &*query.name).collect::<String>(),
        "ade"
    );
    assert_eq!(program.outline().errors.len(), 3);
}

#[test]
fn checks() {
    expect![[r#"
        Titel: the body does not bind `Titel`; did you mean `Title`?
        X: the body does not bind `X`: it occurs only under `not` or `without`
        X: a branch of `or` does not bind `X`; bind it in each, or make it `optional` here
        K: the body does not bind `K`
        Y: the body does not bind `Y`
        X: `X` is used only once; write `var _` for any term
        b: recursion through `all`: this query depends on the rule's own results, so it is never complete when `all` needs it
        a: recursion through `not`: this query depends on the rule's own results, so it is never complete when `not` needs it
        a{{ desc b }}: double brackets belong in a query; a head lists all children, in single ones
        desc b: `desc` belongs in a query, not in a head
        all c: `all` and `some` belong in a head, not in a query
        without b{ attributes{ "k" } }: `without` belongs directly inside brackets; `not` negates a whole query
        k{ l }: an attribute's value is one string, regular expression or variable
    "#]].assert_eq(&report(&[
        "GOAL a{ var Titel } FROM b{ var Title, var Title } END",
        "GOAL a{ var X } FROM and{ b, not c{ var X } } END",
        "GOAL a{ var X } FROM or{ b{ var X }, c } END",
        "GOAL a{ all b order by var K } FROM c WHERE var Y < 1 END",
        "GOAL a FROM b{ var X, var _Y, var _, var _ } END",
        "CONSTRUCT a{ all var X } FROM b{ var X } END CONSTRUCT b{ var X } FROM a{{ var X }} END",
        "CONSTRUCT a FROM not a END",
        "GOAL a{{ desc b }} FROM all c END",
        "GOAL a FROM without b{ attributes{ \"k\" } } END",
        "GOAL a FROM b{ attributes{ k{ l } } } END",
    ]));
}

#[test]
fn sound_rules_draw_nothing() {
    let programs = [
        "GOAL a{ optional var X } FROM or{ b{ var X }, c } END",
        "GOAL a{ all var X } FROM a{ var X } END",
        "CONSTRUCT a{ var X } FROM or{ b{ var X }, a{ a{ var X } } } END",
        "\u{feff}# nothing\rCONSTRUCT größe{ x:y-1.z } END # more",
    ];
    assert_eq!(report(&programs).trim(), "");
}

#[test]
fn labels_are_quoted_where_they_must_be() {
    let spelled = ["title", "desc", "END", "a b\"", "x-"].map(spell_label).join(" ");
    assert_eq!(spelled, r#"title "desc" "END" "a b\"" "x-""#);
}

#[test]
fn any_tokens_parse_and_run() {
    let words = "GOAL CONSTRUCT FROM WHERE END a é { } {{ }} [ ] , var X ~> all some 2 desc not and optional \
                 without attributes \"s\" \" /r/ / /* */ # < \n \r \u{feff} \0";
    let sound = "GOAL r { all var X } FROM and { desc a {{ var X , optional a }} , not a } WHERE var X < 2 END";
    testing::survives_edits(&GRAMMAR, sound, words, |text| {
        Box::new(parse(text, &Limits::default()))
    });
}
