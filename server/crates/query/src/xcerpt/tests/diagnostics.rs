//! Syntax errors, and the checks that need no run.

use expect_test::expect;

use crate::program::Program;
use crate::syntax::testing::{self, faults};
use crate::xcerpt::{GRAMMAR, parse, spell_label};
use crate::{Language, Limits};

fn report(programs: &[&str]) -> String {
    faults(Language::Xcerpt, programs)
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
        }: expected a variable name, found `}`
        var: expected a number, found `var`
        1.5: expected a whole number of terms, as in `some 3`
        var: expected `by`, found `var`
        X: expected `var` or `[`, found `X`
        "x": expected `resource`, found quoted text
        x: expected a file name in double quotes, found `x`
        }: expected `,`, found `}`
        b: expected `{` or `[`, found `b`
        END: expected a condition, found `END`
        END: expected a comparison such as `=`, `!=` or `<`, found `END`
        END: expected `var`, a string or a number, found `END`
        ,: expected `END`, found `,`
        "b } END: expected a closing `"` on this line
        /(/: invalid regular expression: unclosed group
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
fn an_error_affects_only_its_own_rule() {
    let text = "GOAL a FROM x END GOAL b{ FROM x END GOAL c FROM x\r\nGOAL d FROM x END junk GOAL e FROM x END";
    let program = parse(text, &Limits::default());
    assert_eq!(
        program.outline().queries.iter().map(|query| &*query.name).collect::<String>(),
        "ade"
    );
    assert_eq!(program.outline().errors.len(), 3);
}

#[test]
fn semantic_errors_and_warnings() {
    expect![[r#"
        Titel: variable `Titel` is not bound by the rule body; did you mean `Title`?
        X: variable `X` is not bound by the rule body: it appears only inside `not` or `without`
        X: variable `X` is not bound in every branch of `or`; bind it in each branch, or make it `optional` here
        K: variable `K` is not bound by the rule body
        Y: variable `Y` is not bound by the rule body
        X: variable `X` is used only once; use `var _` to match any term
        b: recursion through `all`: `all` needs the complete answers of this query, but they depend on the rule's own results
        a: recursion through `not`: `not` needs the complete answers of this query, but they depend on the rule's own results
        a{{ desc b }}: double brackets are only allowed in a query; use single brackets in a rule head
        desc b: `desc` is only allowed in a query
        all c: `all` and `some` are only allowed in a rule head
        without b{ attributes{ "k" } }: `without` is only allowed directly inside brackets; use `not` to negate a whole query
        k{ l }: an attribute value must be a single string, regular expression or variable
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
fn valid_rules_report_nothing() {
    let programs = [
        "GOAL a{ optional var X } FROM or{ b{ var X }, c } END",
        "GOAL a{ all var X } FROM a{ var X } END",
        "CONSTRUCT a{ var X } FROM or{ b{ var X }, a{ a{ var X } } } END",
        "\u{feff}# nothing\rCONSTRUCT größe{ x:y-1.z } END # more",
    ];
    assert_eq!(report(&programs), "");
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
    let valid = "GOAL r { all var X } FROM and { desc a {{ var X , optional a }} , not a } WHERE var X < 2 END";
    testing::survives_edits(&GRAMMAR, valid, words, |text| {
        Box::new(parse(text, &Limits::default()))
    });
}
