use expect_test::expect;
use offside_fixture::ProjectFixture;

use super::{check, home};

/// Describes the actions that change another file. A `¦` after the cursor ends the selection.
fn actions(files: &str) -> String {
    let selected = files.find('¦').zip(files.find("$0")).map_or(0, |(end, start)| end - start - 2);
    let fixture = ProjectFixture::in_site(&files.replace('¦', ""));
    let mut described = Vec::new();
    for action in crate::actions(fixture.cx(), fixture.offset..fixture.offset + selected) {
        if let [(_, line)] = &action.other_edits[..] {
            let text = fixture.document.with_edits(&action.edits).text();
            described.push(format!("{:?} {line:?}", text.lines().last().unwrap()));
        }
    }
    described.join(", ")
}

#[test]
fn text_is_extracted() {
    let typed = "//- src/A.hs\nimport Foundation\nn :: Int\nn = 1\nname :: A -> String\nname = f\n";
    let described = [
        home("<p>\n  Fresh $0bread, baked every single day  \n"),
        home("<p>Fresh bread$0"),
        home("<p>Buy $0fresh bread ¦now"),
        home("<p>\n  \\ Wel$0come! #\n"),
        home("<p>$0Delete"),
        home("<p>$0Smör &amp; bröd#\\{} in C#\\"),
        home("<p>$0Hi #{owner}, #{count} of #{show size} for #{owner}"),
        format!("{typed}f = [whamlet|<p>$0Got #{{n}} from #{{name a}}|]"),
    ];
    expect![[r#"
        "  _{MsgFreshBreadBakedEvery}  " "FreshBreadBakedEvery: Fresh bread, baked every single day\n"
        "<p>_{MsgFreshBread}" "FreshBread: Fresh bread\n"
        "<p>Buy _{MsgFreshBread} now" "FreshBread: fresh bread\n"
        "  \\ _{MsgWelcome2} #" "Welcome2: Welcome!\n"
        "<p>_{MsgDelete2}" "Delete2: Delete\n"
        "<p>_{MsgSmörBrödInC}" "SmörBrödInC: Smör & bröd#\\{} in C#\\\n"
        "<p>_{MsgHiOfFor owner count (show size)}" "HiOfFor owner@Text count2@Text size@String: Hi #{owner}, #{count2} of #{size} for #{owner}\n"
        "f = [whamlet|<p>_{MsgGotFrom n (name a)}|]" "GotFrom n@Int name@String: Got #{show n} from #{name}\n""#]].assert_eq(&described.map(|files| actions(&files)).join("\n"));
}

#[test]
fn text_that_a_message_cannot_have_is_not_extracted() {
    for files in [
        home("<p>$0See @{HomeR}"),
        home("<p>$0Hi #{ow¦ner}"),
        home("<p>$0Tea &am¦p; milk"),
        home("<p>$0&nbsp;Tea"),
        home("<p>$0Tea&#10;milk"),
        home("<p>$0Tea\n  milk¦"),
        home("<p>$0- 12 -"),
        home("<script>$0start()"),
        home("<p$0 .a>Tea"),
        "//- src/A.hs\nimport Foundation\nf = [hamlet|$0Tea|]".into(),
        "//- src/A.hs\nimport Foundation\nh :: Html\nh = a\nf = [whamlet|$0Tea #{h}|]".into(),
        "//- src/A.hs\nf = $(hamletFile \"a.hamlet\")\n//- a.hamlet\n$0Tea".into(),
    ] {
        assert_eq!(actions(&files), "", "{files}");
    }
}

#[test]
fn a_missing_message_is_offered_once() {
    let titles = |fixture: &ProjectFixture| {
        let actions = crate::actions(fixture.cx(), fixture.offset..fixture.offset).into_iter();
        let adding = actions.filter(|action| !action.other_edits.is_empty());
        format!("{:?}", Vec::from_iter(adding.map(|it| (it.title, it.other_edits[0].1.clone()))))
    };
    check(
        &[
            home("_{MsgSold$0Out}"),
            "//- src/A.hs\nimport Foundation\nimport Acme\nf = [whamlet|_{MsgSold$0Out 1}|]".into(),
            home("_{MsgWel$0come}"),
            home("_{MsgDel$0ete}"),
        ],
        titles,
        expect![[r#"
            [("Add the missing message to en.msg", "SoldOut: Sold out\n")]
            [("Add the missing message to en.msg", "SoldOut text1@Text: Sold out #{text1}\n")]
            []
            []
        "#]],
    );
}
