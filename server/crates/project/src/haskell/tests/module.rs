//! Tests of a module's summary and its identifiers.

use expect_test::{Expect, expect};

use super::describe_definitions;
use crate::haskell::{Declaration, Literal, Module, Source, identifiers, occurrences};

/// Checks the summary of `text`, also with CRLF and a byte-order mark.
fn check(text: &str, expected: Expect) {
    let summary = describe(text);
    expected.assert_eq(&summary);
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(describe(&windows).replace('\r', ""), summary);
}

fn describe(text: &str) -> String {
    let module = Module::parse(text);
    let mut lines = format!("module {}\n", module.name);
    for import in &module.imports {
        let qualified = if import.is_qualified { " qualified" } else { "" };
        lines +=
            &format!("import {}{qualified} {:?} {:?}\n", import.module, import.alias, import.names);
    }
    lines += &describe_definitions(text, &module.definitions);
    for splice in &module.splices {
        let manner = if splice.is_direct { "direct" } else { "computed" };
        lines += &format!("splice {} {} {manner}", splice.function, splice.argument);
        if text[splice.range.clone()] != *splice.argument {
            lines += &format!(" at `{}`", &text[splice.range.clone()]);
        }
        lines.push('\n');
    }
    for declaration in &module.declarations {
        lines += &describe_declaration(text, declaration);
        lines.push('\n');
    }
    lines
}

fn describe_declaration(text: &str, declaration: &Declaration) -> String {
    let written =
        |literal: Option<&Literal>| literal.map_or("?", |found| &text[found.range.clone()]);
    match declaration {
        Declaration::Routes { site, is_subsite, source, checks_overlap } => {
            let source = match source {
                Source::File(path) => written(Some(path)),
                Source::Quote(body) => &text[body.clone()],
                Source::Unreadable => "?",
            };
            format!("routes {site:?} `{source}` subsite={is_subsite} overlap={checks_overlap}")
        }
        Declaration::Messages { folder, main_language, kind } => {
            format!(
                "messages {} {} {kind:?}",
                written(folder.as_ref()),
                written(main_language.as_ref())
            )
        }
        Declaration::StaticFiles { folder } => format!("static {}", written(folder.as_ref())),
        Declaration::OtherStaticNames => "other static names".to_owned(),
        Declaration::ModelFile { path } => format!("models {}", written(Some(path))),
    }
}

#[test]
fn header_and_imports() {
    check(
        r#"#!/usr/bin/env stack
{-# LANGUAGE CPP #-}
module Shop.Jars
( jars
, mkYesod
)
where
import Import
import {-# SOURCE #-} qualified "text" Data.Text as T
import Data.Map qualified as M (Map, (!))
#if MIN_VERSION_base(4, 9, 0) && \
    defined(X)
import Lid (Lid (Lid, size), pattern Open)
#endif
import Jar (Jar (..))
import Prelude hiding (id)
import Instances ()
"#,
        expect![[r#"
            module Shop.Jars
            import Import None None
            import Data.Text qualified Some("T") None
            import Data.Map qualified Some("M") Some(["Map", "!"])
            import Lid None Some(["Lid", "Lid", "size", "Open"])
            import Jar None None
            import Prelude None None
            import Instances None Some([])
        "#]],
    );
}

#[test]
fn indented_and_braced_modules() {
    check(
        "module A where\n  a = 1\n  b =\n    2\n",
        expect![[r#"
        module A
        value a
        value b
    "#]],
    );
    check(
        "module A where { import B; a = 1\n; b = 2\n}",
        expect![[r#"
        module A
        import B None None
        value a
        value b
    "#]],
    );
}

#[test]
fn values() {
    check(
        "-- | Haddock = no
size, weight :: Jar
  -> Int
size Empty = 0
size !jar | full jar = 1 where inner = 2
(low, Just high) = bounds
whole@(Jar part) = jar
a <+> b = a
(<->) :: Op
(<->) = (-)
x `onto` y = y
größe ∷ Int
größe = 1
unboxed# n# = n#
planned :: Int
pattern = 1
type Name = Text
foreign import ccall unsafe \"sin\" sine :: Double -> Double
class Eq a => Stock a where
  count, price :: a -> Int
  count _ = 0
  default price :: a -> Int
instance Stock Jar where
  method = 1
",
        expect![[r#"
            module Main
            value weight: `size, weight :: Jar
              -> Int`
            value size: `size, weight :: Jar
              -> Int`
            value low
            value high
            value whole
            value part
            value <+>
            value <->: `(<->) :: Op`
            value onto
            value größe: `größe ∷ Int`
            value unboxed#
            value planned: `planned :: Int`
            value pattern
            value sine: `sine :: Double -> Double`
            value count: `count, price :: a -> Int`
            value price: `count, price :: a -> Int`
        "#]],
    );
}

#[test]
fn constructors_and_fields() {
    check(
        "data Jar = Empty | Jar {
  label, note :: !Text, -- ^ Shown
  size :: {-# UNPACK #-} !Int
} | Int :+ Int | forall a. Show a => Any a deriving (Eq, Show)
newtype Lid = Lid { unLid :: Int }
data Shelf a where
  Low, High :: Shelf Int
  Wide :: { width :: Int } -> Shelf a
  deriving Show
instance Sized Jar where
  data Size Jar = Small
pattern Open :: Int -> Lid
pattern Open{gap} <- Lid gap
share [mkPersist sqlSettings] [persistLowerCase|
Crate
  slots Int
|]
",
        expect![[r#"
            module Main
            constructor Empty
            constructor Jar
            field Jar.label: `label, note :: !Text`
            field Jar.note: `label, note :: !Text`
            field Jar.size: `size :: {-# UNPACK #-} !Int`
            constructor :+
            constructor Any
            constructor Lid
            field Lid.unLid: `unLid :: Int`
            constructor Low: `Low, High :: Shelf Int`
            constructor High: `Low, High :: Shelf Int`
            constructor Wide: `Wide :: { width :: Int } -> Shelf a`
            field Wide.width: `width :: Int`
            constructor Small
            constructor Open: `Open :: Int -> Lid`
            field Open.gap
            constructor Crate
            constructor CrateId at `Crate`
            constructor CrateKey at `Crate`
            field Crate.crateSlots at `slots`: `slots Int`
            constructor CrateSlots at `slots`: `slots Int`
        "#]],
    );
}

#[test]
fn splices() {
    check(
        r#"page = do
  $(widgetFile "a") >> $(widgetFileNoReload def { lang = "no" } "b")
  $(Settings.widgetFile $ "c")
  $(hamletFile $ f "d")
  $(hamletFile =<< f "e")
  $(if dev then luciusFileReload "f" else luciusFile ("g"))
  $$(wrapper "h\
     \\x69\&\\")
  -- $(widgetFile "no")
  {- $(widgetFile "no") -}
  f <$>(g "no") $ (g "no") "$(widgetFile \"no\")" [r|$(widgetFile "no")|]
"#,
        expect![[r#"
            module Main
            value page
            splice widgetFile a direct
            splice widgetFileNoReload b direct
            splice widgetFile c direct
            splice hamletFile d computed
            splice hamletFile e computed
            splice luciusFileReload f direct
            splice luciusFile g direct
            splice wrapper hi\ direct at `h\
                 \\x69\&\\`
        "#]],
    );
}

#[test]
fn routes() {
    check(
        r#"mkYesod "A" [parseRoutes|/ HomeR|]
$(Yesod.mkYesodData
    "B"
    $(parseRoutesFileNoCheck "b"))
mkYesodSubData "(Show a) => C a" $ [Y.parseRoutesNoCheck|/c CR|]
mkYesodWith [["Show", "a"]] "D" ["a"] $(parseRoutesFile path)
mkYesodDataOpts (setEq False defaultOpts) "E" $(parseRoutesFile "e")
do
  let table = [parseRoutes|/f FR|]
  mkYesod "F" table
mkYesodData "G" imported
exported = $(parseRoutesFile "h")
mkYesodDispatch "A" resourcesA
"#,
        expect![[r#"
            module Main
            value exported
            routes Some("A") `/ HomeR` subsite=false overlap=true
            routes Some("B") `b` subsite=false overlap=false
            routes Some("C") `/c CR` subsite=true overlap=false
            routes Some("D") `?` subsite=false overlap=true
            routes Some("E") `e` subsite=false overlap=true
            routes Some("F") `/f FR` subsite=false overlap=true
            routes None `h` subsite=false overlap=true
            routes Some("G") `?` subsite=false overlap=true
        "#]],
    );
}

#[test]
fn a_computed_path_is_the_only_literal_in_its_code() {
    check(
        r#"mkYesodData "A" $(parseRoutesFile =<< inPackage "config/routes")
mkYesodData "B" $(parseRoutesFile =<< inFolder "config" "routes")
share [] $(persistFileWith settings =<< inPackage "config/models")
"#,
        expect![[r#"
            module Main
            routes Some("A") `config/routes` subsite=false overlap=true
            routes Some("B") `?` subsite=false overlap=true
            models config/models
        "#]],
    );
}

#[test]
fn messages_static_files_and_models() {
    check(
        r#"mkMessage "App" "messages" "en"
$(mkMessageVariant "App" "Lib" folder "de")
mkMessageFor "App" "Lib" "lib" "fr"
mkMessageOpts options "App" "more" "pt"
staticFiles (dir settings)
$(publicFiles "public")
assets = mkEmbeddedStatic False "assets" []
share [mkPersist sqlSettings] $(persistFileWith settings { prefix = "no" } "models")
share [] $(persistManyFileWith settings ["a", "b"])
mkMessage text = staticFiles text
"#,
        expect![[r#"
            module Main
            value assets
            value mkMessage
            messages messages en Defines
            messages ? de Variant
            messages lib fr ForExistingType
            messages more pt WithOptions
            static ?
            static public
            other static names
            models models
            models a
            models b
        "#]],
    );
}

#[test]
fn unusual_tokens_do_not_hide_what_follows() {
    for code in [
        "f 'g ''T '\"' x'",
        "a --> b |-- c",
        "[x|x<-xs]",
        "[x|(x, [y])<-xs, y || z]",
        "\"a\\\n\\b\"",
        "[sql|\nno = \" {- a <- b[0]\n|]",
        "[| 1 |] [d| no = 1 |]",
        "(# 1#, \"a\"# #)",
        "{- {- \n-}\nno = 1 -} 1",
    ] {
        let module = Module::parse(&format!("a = {code} $(load \"x\")\nb = [hamlet|<p>|]\n"));
        let names: Vec<_> = module.definitions.iter().map(|found| &found.name).collect();
        assert_eq!(names, ["a", "b"], "{code}");
        assert_eq!(module.splices.len(), 1, "{code}");
    }
}

#[test]
fn a_half_typed_declaration_loses_only_itself() {
    let declarations = [
        "f (Jar {..}) = do { let { a = [1, (2)] }; if a then \"b\" else $(load \"c\") }",
        "f = [whamlet|\n  <p>#{a}\n  |]",
        "data Jar = Jar { size :: Int } | Lid",
        "import Jar (Jar (..))",
        "{-# INLINE f #-}",
        "instance A B where\n  f = case a of\n    B -> do\n      c",
        "mkYesod \"App\" [parseRoutes|\n/ HomeR\n|]",
    ];
    for declaration in declarations {
        for end in 0..declaration.len() {
            let typed = &declaration[..end];
            let text = format!("before = 1\n{typed}\nafter = $(load \"x\") [hamlet|<p>|]\n");
            let module = Module::parse(&text);
            assert_eq!(module.definitions[0].name, "before", "{text}");
            assert_eq!(module.definitions.last().unwrap().name, "after", "{text}");
            assert_eq!(module.splices.last().unwrap().argument, "x", "{text}");
        }
    }
}

#[test]
fn occurrences_are_in_code_only() {
    let text = "module A (jar) where\nimport B (jar)\n-- jar\n\
                a = B.C.jar 'jar `jar` jar' jar# \"jar\" [q|jar|] [B.jar|a|] [jar|jar<-b]";
    let mut marked = text.to_owned();
    for range in occurrences(text, "jar").into_iter().rev() {
        marked.replace_range(range, "@");
    }
    expect![[r#"
        module A (@) where
        import B (@)
        -- jar
        a = B.C.@ '@ `@` jar' jar# "jar" [q|jar|] [B.@|a|] [@|@<-b]"#]]
    .assert_eq(&marked);
}

#[test]
fn keywords_and_numbers_are_not_identifiers() {
    let names: Vec<_> = identifiers("f _ = if M.Jar 0x1 then é else 'c'").collect();
    assert_eq!(names, [(0..1, "f"), (11..14, "Jar"), (24..26, "é")]);
}
