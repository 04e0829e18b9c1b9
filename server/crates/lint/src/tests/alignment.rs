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
        hint unknown-attribute "clas": `li` has no attribute `clas`; did you mean `class`?
          guess Rename to `class`: "<li class=a><b>one\n               two\n            three\n</li>"
        warning obsolete-element "strike": `strike` is obsolete; use `s`
          guess Rename to `s`: "<p>a <s>b\n        c</s>\n   d"
    "#]],
    );
    check(
        "html",
        &["<a href=/b id=c>d\n                e", "<p><b>a</b> <i>b\n               c"],
        expect![[r#"
            warning slash-in-tag "/b id=c": currypp drops `/b id=c` and leaves the element empty
              safe Quote the values: "<a href=\"/b\" id=\"c\">d\n                    e"
            warning lost-space " ": currypp drops this space, so the two sides run together
              safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b\n                   c"
        "#]],
    );
}
