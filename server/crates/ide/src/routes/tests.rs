use expect_test::expect;

use crate::testing::structure;

#[test]
fn a_route_file() {
    let text = "\
-- Staff
-- only
/staff/#Int StaffR !staff:
  /rota RotaR GET POST -- weekly
  /files FilesR Static getFiles

-- Public
/wiki/*Texts WikiR
";
    expect![[r##"
        StaffR: /staff/#Int
          RotaR: /staff/#Int/rota GET POST
          FilesR: /staff/#Int/files Static
        WikiR: /wiki/*Texts
        fold comment 1-2
        fold region 3-5
        fold region 7-8
        Comment "-- Staff"
        Comment "-- only"
        String "/staff/"
        Type "#Int"
        Function "StaffR"
        Property "!staff"
        String "/rota"
        Function "RotaR"
        Keyword "GET"
        Keyword "POST"
        Comment "-- weekly"
        String "/files"
        Function "FilesR"
        Type "Static"
        Variable "getFiles"
        Comment "-- Public"
        String "/wiki/"
        Type "*Texts"
        Function "WikiR"
    "##]]
    .assert_eq(&structure("config/routes", text));
}

#[test]
fn a_quote() {
    let text = "mkYesod \"App\" [parseRoutes|\n/ HomeR GET\n|]\n";
    expect![[r#"
        HomeR: / GET
        String "/"
        Function "HomeR"
        Keyword "GET"
    "#]]
    .assert_eq(&structure("App.hs", text));
}
