use expect_test::expect;
use offside_base::Target;
use offside_fixture::ProjectFixture;

use super::{check, home};

const JARS: &str = "//- src/Jar.hs\nmodule Jar where\nimport Foundation\n\
    getJarR n = redirect (JarR n)\npostJarR _ = [whamlet|@{JarR 2}|]\n";
const WIDGET_FILES: &str = "//- templates/home.julius\nload('@{JarR 3}')\n";

fn describe(fixture: &ProjectFixture, targets: Vec<Target>) -> String {
    let described = targets.into_iter().map(|target| match target {
        Target::Here(range) => {
            format!("here {}: {}", range.start, fixture.document.slice(range.clone()))
        }
        Target::Elsewhere(location) => fixture.describe(&location),
    });
    format!("{:?}", described.collect::<Vec<_>>())
}

fn definitions(fixture: &ProjectFixture) -> String {
    describe(fixture, crate::definitions(fixture.cx(), fixture.offset))
}

fn references(fixture: &ProjectFixture) -> String {
    describe(fixture, crate::references(fixture.cx(), fixture.offset, true))
}

fn hover(fixture: &ProjectFixture) -> String {
    crate::hover(fixture.cx(), fixture.offset).map_or("none".into(), |hover| hover.markdown)
        + "\n=="
}

#[test]
fn a_template_leads_to_declarations() {
    check(
        &[
            home("<a href=@{Jar$0R 1}>\n") + JARS,
            home("@{ShelfR 1 LabelR$0}"),
            home("_{$0MsgStock 1}"),
            home("@{StaticR css_$0base_css}"),
            home("#{ow$0ner}"),
            home("^{getHome$0R}"),
            home("$with owner <- 1\n  #{ow$0ner}"),
            home("#{sh$0ow 1}"),
            "//- src/A.hs\nimport qualified Foundation as F\nf = [whamlet|@{$0F.HomeR}|]".into(),
            "//- src/A.hs\nf jar = [hamlet|#{ja$0r}|]".into(),
        ],
        definitions,
        expect![[r#"
            ["config/routes:2: JarR", "src/Jar.hs:3: getJarR", "src/Jar.hs:4: postJarR"]
            ["config/routes:6: LabelR"]
            ["messages/en.msg:2: Stock", "messages/sv.msg:2: Stock"]
            ["static/css/base.css:1: "]
            ["src/Home.hs:5: owner"]
            ["src/Home.hs:4: getHomeR"]
            ["here 6: owner"]
            []
            ["config/routes:1: HomeR", "src/Home.hs:4: getHomeR"]
            ["here 2: jar"]
        "#]],
    );
}

#[test]
fn a_declaration_leads_to_handlers_and_translations() {
    check(
        &[
            format!("{JARS}//- config/routes\n/jar/#Int Ja$0rR GET POST"),
            format!("{JARS}//- config/routes\n/j$0ar/#Int JarR GET POST"),
            format!("{JARS}//- config/routes\n/jar/#Int JarR GET PO$0ST"),
            "//- config/routes\n/static StaticR Static app$0Static".into(),
            "//- src/A.hs\nmkYesod \"A\" [parseRoutes|\n/ $0TopR GET\n|]\ngetTopR = 1".into(),
            "//- messages/sv.msg\nWel$0come: Hej".into(),
        ],
        definitions,
        expect![[r#"
            ["src/Jar.hs:3: getJarR", "src/Jar.hs:4: postJarR"]
            ["src/Jar.hs:3: getJarR", "src/Jar.hs:4: postJarR"]
            ["src/Jar.hs:4: postJarR"]
            ["src/Foundation.hs:3: appStatic"]
            ["here 40: getTopR"]
            ["messages/en.msg:1: Welcome", "here 0: Welcome"]
        "#]],
    );
}

#[test]
fn plain_haskell_is_left_to_its_own_server() {
    let fixture = ProjectFixture::in_site("//- src/A.hs\nimport Foundation\nf = redirect Home$0R");
    assert_eq!([definitions(&fixture), references(&fixture)], ["[]", "[]"]);
    assert_eq!(crate::hover(fixture.cx(), fixture.offset), None);
    assert_eq!(crate::completions(fixture.cx(), fixture.offset), []);
    assert!(crate::occurrences(fixture.cx(), fixture.offset).is_none());
}

#[test]
fn references_cover_templates_and_haskell() {
    check(
        &[
            format!("{JARS}{WIDGET_FILES}//- config/routes\n/jar/#Int Ja$0rR GET POST"),
            "//- messages/sv.msg\nWel$0come: Hej".into(),
            home("#{ow$0ner} #{owner}\n//- src/A.hs\nf owner = [hamlet|#{owner}|]"),
            home("#{sh$0ow 1} #{show 2}"),
            home("$0<p>#{owner}"),
        ],
        references,
        expect![[r#"
            ["here 10: JarR", "src/Jar.hs:3: JarR", "src/Jar.hs:4: JarR", "templates/home.julius:1: JarR"]
            ["messages/en.msg:1: Welcome", "here 0: Welcome", "templates/home.hamlet:1: MsgWelcome"]
            ["src/Home.hs:5: owner", "here 2: owner", "here 11: owner"]
            ["here 2: show", "here 12: show"]
            ["src/Home.hs:6: home"]
        "#]],
    );
}

#[test]
fn hovers_describe_each_kind_of_name() {
    let typed = "//- src/A.hs\ndata Jar = Jar\n  { size :: Int\n  }\nf :: Int\nf = 1\n";
    check(
        &[
            home("@{Jar$0R 1}"),
            home("@{ShelfR 1 Label$0R}"),
            "//- config/routes\n/s Sta$0ticR Static appStatic !public".into(),
            home("_{Msg$0Stock 1}"),
            home("@{StaticR css_$0base_css}"),
            home("#{ow$0ner}"),
            format!("{typed}g = [hamlet|#{{f$0}}|]"),
            format!("{typed}g Jar{{..}} = [hamlet|#{{size$0}}|]"),
            home("#{sh$0ow 1}"),
        ],
        hover,
        expect![[r#"
            ```haskell
            JarR :: Int -> Route App
            ```

            `/jar/#Int` · GET POST
            ==
            ```haskell
            LabelR :: ShelfR
            ```

            `/shelf/#Int/label` · GET
            ==
            ```haskell
            StaticR :: Route Static -> Route App
            ```

            `/s` · subsite Static · `!public`
            ==
            ```haskell
            MsgStock count@Int
            ```

            - en: `#{show count} left`
            - sv: `#{show count} kvar`
            ==
            Static file `static/css/base.css`
            ==
            ```haskell
            let owner = "Ada"
            ```

            Bound in `src/Home.hs:5`
            ==
            ```haskell
            f :: Int
            f = 1
            ```

            Defined in `src/A.hs:5`
            ==
            ```haskell
            size :: Int
            ```

            Defined in `src/A.hs:2`
            ==
            `show` comes from the Haskell scope
            ==
        "#]],
    );
}

#[test]
fn a_splice_leads_to_all_its_files() {
    let files =
        format!("{WIDGET_FILES}//- src/A.hs\nf = $(widgetFile \"ho$0me\")\ng = $(page \"home\")");
    let fixture = ProjectFixture::in_site(&files);
    expect![[r#"
        ["templates/home.hamlet:1: ", "templates/home.julius:1: "]
        ["here 18: home", "here 37: home", "src/Home.hs:6: home"]
        Loads `templates/home.hamlet`, `templates/home.julius`
        =="#]]
    .assert_eq(&[definitions(&fixture), references(&fixture), hover(&fixture)].join("\n"));
    let links = crate::links(fixture.cx());
    assert_eq!(links.into_iter().map(|link| link.range).collect::<Vec<_>>(), [18..22, 37..41]);
}

#[test]
fn a_lens_names_the_users_of_a_template() {
    let layout =
        "//- src/A.hs\ninstance Yesod App where\n  defaultLayout w = $(widgetFile \"a\")\n";
    check(
        &[
            home("<p>"),
            format!("{layout}//- templates/a.hamlet\n"),
            format!("//- src/A.hs\nf = $(widgetFile \"home\")\n{}", home("#{owner}")),
            "//- templates/unused.hamlet\n".into(),
        ],
        |it| format!("{:?}", Vec::from_iter(crate::lenses(it.cx()).into_iter().map(|it| it.title))),
        expect![[r#"
            ["Used in getHomeR"]
            ["Used in defaultLayout"]
            ["Used in 2 places", "needs owner"]
            []
        "#]],
    );
}

#[test]
fn a_message_has_its_text_as_a_hint() {
    let long = format!("//- messages/en.msg\nWelcome: Hi\nLong n@Int: {}\n", "é".repeat(50));
    let text = "<p title=_{MsgWelcome}>_{MsgLong 1} _{MsgNone} _{owner}";
    let fixture = ProjectFixture::in_site(&(long + &home(text)));
    let hints = crate::inlay_hints(fixture.cx(), 0..text.len());
    let hints: Vec<_> = hints.into_iter().map(|hint| (hint.offset, hint.label)).collect();
    assert_eq!(hints, [(22, "Hi".into()), (35, "é".repeat(40) + "…")]);
}
