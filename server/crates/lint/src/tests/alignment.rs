//! A fix that changes the width of a line also shifts the lines that are aligned with it.

use expect_test::expect;

use super::harness::check;

#[test]
fn aligned_lines_follow_their_content_column() {
    let grows = "<li clas=a><b>one\n              two\n           three\n</li>";
    let shrinks = "<p>a <strike>b\n             c</strike>\n   d";
    check(
        "ohtml",
        &[grows, shrinks],
        expect![[r#"
            hint unknown-attribute "clas": unknown attribute `clas` on `li`; did you mean `class`?
              guess Rename the attribute to `class`: "<li class=a><b>one\n               two\n            three\n</li>"
            warning obsolete-element "strike": element `strike` is obsolete; use `s` instead
              guess Rename the element to `s`: "<p>a <s>b\n        c</s>\n   d"
        "#]],
    );
    check(
        "html",
        &["<a href=/b id=c>d\n                e", "<p><b>a</b> <i>b\n               c"],
        expect![[r#"
            warning slash-in-tag "/b id=c": unquoted slash ends the tag: currypp drops `/b id=c` and leaves the element empty
              safe Quote the attribute values: "<a href=\"/b\" id=\"c\">d\n                    e"
            warning lost-space " ": missing space in the output: currypp drops this space
              safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b\n                   c"
        "#]],
    );
}
