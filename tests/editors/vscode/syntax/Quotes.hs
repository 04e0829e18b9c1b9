% SYNTAX TEST "source.haskell.offside"
a = [H.whamlet|<p .b>#{c}|] where
%               ^ entity.name.tag.html
%                      ^ variable.other
%                           ^^^^^ keyword.control - meta.block.offside
b = [shamlet|
  $if a
% ^^^ keyword.control.hamlet
  <style>
    p { color: red }
%       ^^^^^ source.css
  $# open|] where
%           ^^^^^ keyword.control
c = [julius| [hamlet|<p>|]
%                     ^ - entity.name.tag.html
d = [parseRoutes|/ HomeR GET|] where
%                  ^^^^^ entity.name.function.constructor
%                        ^^^ keyword.control.method
%                              ^^^^^ keyword.control - meta.block.offside
e = [Y.parseRoutesNoCheck|
  /loaf/#Int LoafR GET
%        ^^^ meta.embedded.block.yesod-routes entity.name.type
  -- open|] where
%           ^^^^^ keyword.control - meta.block.offside
