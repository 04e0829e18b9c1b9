use std::path::Path;

use expect_test::expect;
use offside_fixture::ProjectFixture;

use crate::{FileRenames, Siblings, rename_files};

const FILES: &str = r#"
//- templates/jar/list.hamlet
//- templates/jar/list.julius
//- templates/frame.hamlet
//- src/A.hs
a = $(widgetFile "jar/list")
b = $(juliusFile "./templates/jar/list.julius")
c = $(hamletFile =<< path "frame")
"#;

fn after(old: &str, new: &str, siblings: Siblings) -> String {
    let fixture = ProjectFixture::in_site(FILES);
    let root = Path::new("/site");
    let index = fixture.cx().project().unwrap().index;
    let renames = [old, new].map(|path| offside_text::paths::normalize(&root.join(path))).into();
    let FileRenames { change, warnings } = rename_files(&index, &[renames], siblings);
    let mut lines = vec![format!("{old} to {new}")];
    for (location, text) in change.edits {
        lines.push(format!("{} becomes {text}", fixture.describe(&location)));
    }
    for (old, new) in change.renames {
        lines.push(format!("{} becomes {}", old.display(), new.display()));
    }
    lines.extend(warnings);
    lines.join("\n  ") + "\n"
}

#[test]
fn splices_and_siblings_follow_a_template() {
    let described = [
        ("templates/home.hamlet", "templates/start/\"a\".b.hamlet"),
        ("templates/jar/list.hamlet", "templates/all.hamlet"),
        ("templates/jar/list.julius", "templates/all.julius"),
        ("templates/jar", "templates/jars"),
        ("templates/frame.hamlet", "templates/page/frame.hamlet"),
        (".", "../moved"),
    ];
    expect![[r#"
        templates/home.hamlet to templates/start/"a".b.hamlet
          src/Home.hs:6: home becomes start/\"a\".b
        templates/jar/list.hamlet to templates/all.hamlet
          src/A.hs:1: jar/list becomes all
          src/A.hs:2: ./templates/jar/list.julius becomes ./templates/all.julius
          /site/templates/jar/list.julius becomes /site/templates/all.julius
        templates/jar/list.julius to templates/all.julius
          src/A.hs:1: jar/list becomes all
          src/A.hs:2: ./templates/jar/list.julius becomes ./templates/all.julius
          /site/templates/jar/list.hamlet becomes /site/templates/all.hamlet
        templates/jar to templates/jars
          src/A.hs:1: jar/list becomes jars/list
          src/A.hs:2: ./templates/jar/list.julius becomes ./templates/jars/list.julius
        templates/frame.hamlet to templates/page/frame.hamlet
          src/A.hs:3: frame becomes page/frame
        . to ../moved
    "#]]
    .assert_eq(&described.map(|(old, new)| after(old, new, Siblings::Rename)).concat());
}

#[test]
fn what_a_splice_loses_is_reported() {
    let described = [
        after("templates/jar/list.hamlet", "templates/all.hamlet", Siblings::Warn),
        after("templates/jar/list.julius", "templates/all.julius", Siblings::Warn),
        after("templates/jar/list.julius", "templates/home.julius", Siblings::Rename),
        after("templates/jar/list.hamlet", "templates/jar/list.txt", Siblings::Rename),
        after("templates/home.hamlet", "old/home.hamlet", Siblings::Rename),
    ];
    expect![[r#"
        templates/jar/list.hamlet to templates/all.hamlet
          src/A.hs:1: jar/list becomes all
          the splice in `src/A.hs` no longer loads `templates/jar/list.julius`
        templates/jar/list.julius to templates/all.julius
          src/A.hs:2: ./templates/jar/list.julius becomes ./templates/all.julius
          the splice in `src/A.hs` no longer loads `templates/all.julius`
        templates/jar/list.julius to templates/home.julius
          src/A.hs:2: ./templates/jar/list.julius becomes ./templates/home.julius
          the splice in `src/A.hs` no longer loads `templates/home.julius`
        templates/jar/list.hamlet to templates/jar/list.txt
          the splice in `src/A.hs` no longer loads `templates/jar/list.txt`
        templates/home.hamlet to old/home.hamlet
          the splice in `src/Home.hs` no longer loads `old/home.hamlet`
    "#]]
    .assert_eq(&described.concat());
}
