//! A generated Yesod project without any error or warning.
//!
//! Each page has a route, two messages, a module of 5 kB and a template of 1.6 kB. Those are the
//! mean sizes in eight public projects.

use offside_test_support::{Sandbox, sandbox};

const PAGES_PER_FOLDER: usize = 100;
const HELPERS_PER_MODULE: usize = 9;
const SECTIONS_PER_TEMPLATE: usize = 5;

pub(crate) const ROUTES: &str = "config/routes.yesodroutes";

const FOUNDATION: &str = r#"module Foundation where

import Yesod

data App = App { appStatic :: Static }

staticFiles "static"
mkMessage "App" "messages" "en"
mkYesodData "App" $(parseRoutesFile "config/routes.yesodroutes")
"#;

pub(crate) fn generate(pages: usize) -> Sandbox {
    let sandbox = sandbox!(
        "bakery.cabal" => "",
        "src/Foundation.hs" => FOUNDATION,
        "static/art/loaf.png" => "",
    );
    let mut routes = "/static StaticR Static appStatic\n".to_owned();
    let mut english = String::new();
    let mut swedish = String::new();
    for page in 0..pages {
        routes += &format!("/page{page}/#Int Page{page}R GET\n");
        english += &format!("Title{page}: Loaves\nStock{page} count@Int: #{{show count}} left\n");
        swedish += &format!("Title{page}: Bröd\nStock{page} count: #{{show count}} kvar\n");
        sandbox.write(&module_path(page), module(page, HELPERS_PER_MODULE));
        sandbox.write(&template_path(page), template(page, SECTIONS_PER_TEMPLATE));
    }
    sandbox.write(ROUTES, routes);
    sandbox.write("messages/en.msg", english);
    sandbox.write("messages/sv.msg", swedish);
    sandbox
}

pub(crate) fn module_path(page: usize) -> String {
    format!("src/Handler/Part{}/Page{page}.hs", page / PAGES_PER_FOLDER)
}

pub(crate) fn template_path(page: usize) -> String {
    format!("templates/part{}/page{page}.hamlet", page / PAGES_PER_FOLDER)
}

/// Each section has ten lines.
pub(crate) fn template(page: usize, sections: usize) -> String {
    let section = |n| {
        format!(
            "<section #loaf-{n} .card>
  <h2>_{{MsgTitle{page}}} #{{owner}}
  <p>Fresh from the oven, with <em>seeds</em> &amp; salt.
  <img src=@{{StaticR art_loaf_png}} alt=\"A loaf\">
  <ul .sizes>
    $forall size <- sizes
      <li>
        <a href=@{{Page{page}R size}}>#{{size}}
  $if inStock
    <p>_{{MsgStock{page} shelf}}
"
        )
    };
    (0..sections).map(section).collect()
}

/// Each helper has twenty lines.
pub(crate) fn module(page: usize, helpers: usize) -> String {
    let part = page / PAGES_PER_FOLDER;
    let mut text = format!(
        r#"{{-# LANGUAGE QuasiQuotes, TemplateHaskell #-}}
module Handler.Part{part}.Page{page} where

import Data.List (sortOn)
import qualified Data.Text as Text
import Foundation
import Yesod

getPage{page}R :: Int -> Handler Html
getPage{page}R shelf = do
  owner <- requireOwner
  let sizes = [1 .. shelf]
      inStock = not (null sizes)
  defaultLayout $(widgetFile "part{part}/page{page}")
"#
    );
    for n in 0..helpers {
        text += &helper(&format!("{page}x{n}"), page);
    }
    text
}

fn helper(id: &str, page: usize) -> String {
    format!(
        r#"
data Batch{id} = Batch{id}
  {{ batchName{id} :: Text
  , batchWeight{id} :: Int
  }} deriving (Eq, Show)

-- | Lists the batches, with the lightest first.
batches{id} :: [Batch{id}] -> Widget
batches{id} batches = do
  let sorted = sortOn batchWeight{id} batches
  case sorted of
    [] -> setMessage "Sold out"
    _ -> pure ()
  [whamlet|
    $forall batch <- sorted
      <a href=@{{Page{page}R total}}>Fresh #{{batchName{id} batch}}
  |]
  where
    total = sum (map batchWeight{id} batches)

"#
    )
}
