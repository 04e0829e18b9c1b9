use std::path::Path;
use std::sync::Arc;

use expect_test::expect;
use offside_base::{Context, FileError, Files, Project};
use offside_fixture::ProjectFixture;
use offside_project::{File, Role};

use super::{check, home};

fn renamed(fixture: &ProjectFixture, new_name: &str) -> String {
    match crate::rename_in_project(fixture.cx(), fixture.offset, new_name).unwrap() {
        Ok(change) => fixture.after(&[], &change.edits),
        Err(reason) => reason,
    }
}

#[test]
fn a_route_is_renamed_with_its_handlers() {
    let files = r#"
//- src/Jar.hs
module Jar (getJarR, postJarR) where
import Foundation
-- JarR
getJarR, postJarR :: Int -> Handler Html
getJarR 0 = do log "JarR"
               redirect (JarR 1)
getJarR n = toWidget [julius|go('@{JarR n}')|]
postJarR = getJarR
//- src/Main.hs
import qualified Foundation as F
import qualified Jar as J (getJarR)
import qualified Library as L
main = f J.getJarR F.JarR L.JarR
//- src/Other.hs
module JarR where
data Own = JarR
//- templates/home.lucius
a { background: url(@{JarR 1}) }
//- templates/home.hamlet
$case route
  $of JarR _
    <a href=@{Ja$0rR 1}>JarR
"#;
    check(
        &[files],
        |it| renamed(it, "BottleR"),
        expect![[r#"
        //- config/routes
        / HomeR GET
        /jar/#Int BottleR GET POST
        /static StaticR Static appStatic
        /auth AuthR Auth getAuth
        /shelf/#Int ShelfR:
          /label LabelR GET
        //- src/Jar.hs
        module Jar (getBottleR, postBottleR) where
        import Foundation
        -- JarR
        getBottleR, postBottleR :: Int -> Handler Html
        getBottleR 0 = do log "JarR"
                          redirect (BottleR 1)
        getBottleR n = toWidget [julius|go('@{BottleR n}')|]
        postBottleR = getBottleR
        //- src/Main.hs
        import qualified Foundation as F
        import qualified Jar as J (getBottleR)
        import qualified Library as L
        main = f J.getBottleR F.BottleR L.JarR
        //- templates/home.hamlet
        $case route
          $of BottleR _
            <a href=@{BottleR 1}>JarR
        //- templates/home.lucius
        a { background: url(@{BottleR 1}) }
    "#]],
    );
}

#[test]
fn a_parent_is_renamed_with_its_type() {
    let files = "//- src/A.hs\nimport Foundation\nf :: ShelfR -> Route App\nf = ShelfR 1\n\
        //- config/routes\n/shelf/#Int Shelf$0R:\n  /label LabelR GET\n";
    check(
        &[files],
        |it| renamed(it, "RackR"),
        expect![[r#"
        //- config/routes
        /shelf/#Int RackR:
          /label LabelR GET
        //- src/A.hs
        import Foundation
        f :: RackR -> Route App
        f = RackR 1
    "#]],
    );
}

#[test]
fn a_message_is_renamed_in_each_language() {
    let module = "//- src/A.hs\nimport Foundation\nf = setTitleI MsgWelcome\n";
    let from_use = ProjectFixture::in_site(&format!("{module}{}", home("_{Msg$0Welcome}\n")));
    let after = renamed(&from_use, "MsgHello");
    expect![[r#"
        //- messages/en.msg
        Hello: Welcome!
        Stock count@Int: #{show count} left
        //- messages/sv.msg
        Hello: Välkommen!
        Stock count: #{show count} kvar
        //- src/A.hs
        import Foundation
        f = setTitleI MsgHello
        //- templates/home.hamlet
        _{MsgHello}
    "#]]
    .assert_eq(&after);
    assert_eq!(renamed(&from_use, "Hello"), after);

    let from_line = ProjectFixture::in_site("//- messages/sv.msg\n$0Welcome: Hej\n");
    assert!(renamed(&from_line, "Hello").contains("_{MsgHello}"));
    assert_eq!(renamed(&from_line, "MsgHello"), renamed(&from_line, "Hello"));
}

#[test]
fn a_variant_follows_its_message() {
    let files = "//- src/A.hs\nmkMessageVariant \"A\" \"App\" \"more\" \"en\"\n\
        //- more/en.msg\nWelcome: Hi\n//- messages/sv.msg\n$0Welcome: Hej\n";
    assert!(renamed(&ProjectFixture::in_site(files), "Hello").contains("more/en.msg\nHello: Hi"));
}

#[test]
fn an_invalid_or_taken_name_is_rejected() {
    let module = "//- src/A.hs\nimport Foundation\ngetTopR = Just HomeR\n";
    let route = ProjectFixture::in_site(&format!("{module}{}", home("@{Home$0R}")));
    let message = ProjectFixture::in_site(&home("_{Msg$0Welcome}"));
    let reasons = [
        ["", "homeR", "A.B", "JarR", "App", "Just", "TopR"]
            .map(|name| renamed(&route, name))
            .join("\n"),
        ["Msg", "Msg a", "MsgStock", "MsgDelete"].map(|name| renamed(&message, name)).join("\n"),
    ];
    expect![[r#"
        the new name is empty
        `homeR` is not a valid name for a Haskell constructor
        `A.B` is not a valid name for a Haskell constructor
        `JarR` is already in use
        `App` is already in use
        `Just` is already in use
        `getTopR` is already in use
        the new name is empty
        `Msg a` is not a valid name for a Haskell constructor
        `Stock` is already in use
        `MsgDelete` is already in use"#]]
    .assert_eq(&reasons.join("\n"));
}

#[test]
fn a_rename_that_could_break_the_build_is_rejected() {
    check(
        &[
            home("@{Home$0R}\n//- templates/b.hamlet\n@{HomeR (}"),
            "//- src/A.hs\nmkMessageFor \"A\" \"Form\" \"form\" \"en\"\n//- form/en.msg\n$0Gone: a"
                .into(),
            home("@{Jar$0R 1}\n//- src/A.hs\nimport Acme (getJarR)"),
        ],
        |it| renamed(it, "NewR"),
        expect![[r#"
            fix the syntax errors in `templates/b.hamlet` first: renaming could miss a use
            `Gone` is not defined in the project, so it cannot be renamed
            `getJarR` is not defined in the project, so it cannot be renamed
        "#]],
    );
}

struct WithUnreadableModule<'a>(&'a ProjectFixture);

impl Files for WithUnreadableModule<'_> {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        self.0.text(path)
    }

    fn project(&self, path: &Path) -> Option<Project> {
        let mut project = self.0.project(path)?;
        project.index.insert(Arc::new(File::unreadable("/site/src/Big.hs".into(), Role::Module)));
        Some(project)
    }
}

#[test]
fn an_unreadable_file_prevents_a_rename() {
    let fixture = ProjectFixture::in_site(&home("@{Home$0R}"));
    let cx = Context { files: &WithUnreadableModule(&fixture), ..fixture.cx() };
    let reason = crate::rename_in_project(cx, fixture.offset, "TopR").unwrap().unwrap_err();
    assert_eq!(reason, "`src/Big.hs` cannot be read: renaming could miss a use there");
}

#[test]
fn a_variable_is_left_to_the_template() {
    let fixture = ProjectFixture::in_site(&home("#{ow$0ner} #{owner}"));
    assert!(crate::rename_in_project(fixture.cx(), fixture.offset, "a").is_none());
    assert_eq!(
        crate::occurrences(fixture.cx(), fixture.offset).unwrap().occurrences,
        [2..7, 11..16]
    );
}
