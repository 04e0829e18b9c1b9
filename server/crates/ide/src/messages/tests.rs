use expect_test::expect;

use crate::testing::structure;

#[test]
fn a_message_file() {
    let text =
        "# Shop\nStock n@Int: #{show (n + 1)} kvar på hyllan\nTongue: C#\\\n\n# Old\n# notes\n";
    expect![[r##"
        Stock: #{show (n + 1)} kvar på hyllan
        Tongue: C#\
        fold region 1-3
        fold comment 5-6
        Comment "# Shop"
        Function "Stock"
        Variable "n"
        Type "Int"
        Keyword "#{"
        Function "show"
        Variable "n"
        Operator "+"
        Number "1"
        Keyword "}"
        String " kvar på hyllan"
        Function "Tongue"
        String "C"
        Macro "#\\"
        Comment "# Old"
        Comment "# notes"
    "##]]
    .assert_eq(&structure("messages/sv.msg", text));
}
