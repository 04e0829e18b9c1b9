use expect_test::expect;
use offside_fixture::ProjectFixture;

use super::{check, home};

fn labels(fixture: &ProjectFixture) -> String {
    let items = crate::completions(fixture.cx(), fixture.offset);
    format!("[{}]", items.into_iter().map(|item| item.insert).collect::<Vec<_>>().join(" "))
}

#[test]
fn the_position_decides_what_comes_first() {
    let texts = [
        "<a href=@{$0",
        "<a href=@{Ho$0>Home\n<p>",
        "@?{($0",
        "_{Msg$0}",
        "<a href=@{StaticR $0\n<p>",
        "@{ShelfR 1 $0}",
        "@{ShelfR $0}",
        "$forall jar <- jars\n  #{ow$0",
        "^{$0",
        "$if $0",
        "<p :ow$0:.a>",
    ];
    check(
        &texts.map(home),
        labels,
        expect![[r#"
        [HomeR JarR StaticR AuthR ShelfR owner getHomeR appStatic]
        [HomeR JarR StaticR AuthR ShelfR owner getHomeR appStatic]
        [HomeR JarR StaticR AuthR ShelfR owner getHomeR appStatic]
        [MsgWelcome MsgStock owner getHomeR appStatic]
        [css_base_css owner]
        [LabelR owner]
        [owner getHomeR App appStatic HomeR JarR StaticR AuthR ShelfR LabelR MsgWelcome MsgStock]
        [jar owner getHomeR App appStatic HomeR JarR StaticR AuthR ShelfR LabelR MsgWelcome MsgStock jars]
        [owner getHomeR App appStatic HomeR JarR StaticR AuthR ShelfR LabelR MsgWelcome MsgStock]
        [owner getHomeR App appStatic HomeR JarR StaticR AuthR ShelfR LabelR MsgWelcome MsgStock]
        [owner getHomeR App appStatic HomeR JarR StaticR AuthR ShelfR LabelR MsgWelcome MsgStock]
    "#]],
    );
}

#[test]
fn nothing_is_offered_outside_expressions() {
    for text in
        ["#{owner}$0", "#{owner} $0", "#{f \"a$0\"}", "#{T.$0}", "$with a <- 1, $0", "$of $0"]
    {
        assert_eq!(labels(&ProjectFixture::in_site(&home(text))), "[]", "{text}");
    }
}

#[test]
fn a_child_with_arguments_gets_parentheses() {
    let routes = "//- config/routes\n/admin AdminR:\n  / TopR GET\n  /#Int UserR GET\n";
    let texts = ["@{AdminR $0", "@{AdminR ($0", "@{AdminR $ U$0}"];
    check(
        &texts.map(|text| format!("{routes}{}", home(text))),
        labels,
        expect![[r#"
        [TopR (UserR ) owner]
        [TopR UserR owner]
        [TopR UserR owner]
    "#]],
    );
}

#[test]
fn completions_have_details() {
    let fixture = ProjectFixture::in_site(&home("#{getHomeR} #{show 1} #{$0}"));
    let items = crate::completions(fixture.cx(), fixture.offset).into_iter();
    let lines: Vec<_> = items.map(|it| format!("{}: {}\n", it.label, it.detail.unwrap())).collect();
    expect![[r#"
        owner: let owner = "Ada"
        getHomeR: getHomeR :: Handler Html
        App: data App = App { appStatic :: Static }
        appStatic: appStatic :: Static
        HomeR: / GET
        JarR: /jar/#Int GET POST
        StaticR: /static subsite Static
        AuthR: /auth subsite Auth
        ShelfR: /shelf/#Int parent of other routes
        LabelR: /shelf/#Int/label GET
        MsgWelcome: Welcome!
        MsgStock: #{show count} left
        show: from the Haskell scope
    "#]]
    .assert_eq(&lines.concat());
}

fn signature(fixture: &ProjectFixture) -> String {
    let Some(help) = crate::signature_help(fixture.cx(), fixture.offset) else {
        return "none".into();
    };
    let mut label = help.label;
    if let Some(active) = help.parameters.get(help.active_parameter) {
        label.insert(active.end, ']');
        label.insert(active.start, '[');
    }
    format!("{label} ({})", help.description)
}

#[test]
fn signature_help_follows_the_arguments() {
    let texts = [
        "@{ShelfR $0",
        "<a href=@{ShelfR 1$0}>",
        "@{ShelfR (f \"(\" $0",
        "@{ShelfR (f 1) $0\n<p>",
        "@{ShelfR 1 $ $0}",
        "@?{(JarR $0, [])}",
        "@{JarR 1 $0}",
        "_{MsgStock $0",
        "$if r == (JarR $0)",
        "@{JarR$0}",
        "@{HomeR $0}",
        "@{JarR 1} $0",
    ];
    check(
        &texts.map(home),
        signature,
        expect![[r#"
        ShelfR :: [Int] -> ShelfR -> Route App (/shelf/#Int)
        ShelfR :: [Int] -> ShelfR -> Route App (/shelf/#Int)
        ShelfR :: [Int] -> ShelfR -> Route App (/shelf/#Int)
        ShelfR :: Int -> [ShelfR] -> Route App (/shelf/#Int)
        ShelfR :: Int -> [ShelfR] -> Route App (/shelf/#Int)
        JarR :: [Int] -> Route App (/jar/#Int)
        JarR :: Int -> Route App (/jar/#Int)
        MsgStock [count@Int] (#{show count} left)
        JarR :: [Int] -> Route App (/jar/#Int)
        none
        none
        none
    "#]],
    );
}
