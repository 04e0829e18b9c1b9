--- `:OffsideBuild`, and the captures of its parsers.
local harness = require("harness")

local function test(name, body)
  harness.test(name, body, "set runtimepath+=" .. vim.fn.escape(vim.env.OTHER_PARSERS, " "))
end

local PARSE = "vim.treesitter.get_parser():parse(true)"
local CAPTURES = PARSE
  .. [[ and vim.iter(vim.treesitter.get_captures_at_pos(0, vim.fn.line(".") - 1, vim.fn.col(".") - 1))
  :map(function(it) return it.lang .. ":" .. it.capture .. " " end):join("")]]

local function expect_captures(editor, cases)
  for _, case in ipairs(cases) do
    editor:find(case[1])
    editor:expect_text(CAPTURES, case[2] .. " ")
  end
end

test("one step builds the parsers, and they take over from semantic tokens", function(editor)
  local has_tokens = "#(vim.lsp.semantic_tokens.get_at_pos(0, 7, 1) or {}) > 0"
  editor:open("menu.ohtml")
  editor:expect(has_tokens, true)
  editor:command("OffsideBuild")
  expect_captures(editor, { { "main>", "offside_html:tag" } })
  editor:expect(has_tokens, false)
  editor:command("checkhealth offside")
  editor:expect_text(harness.text_of(0), "OK offside_html")
  editor:expect(harness.text_of(0) .. ":match('WARNING.*') or " .. harness.text_of(0) .. ":match('ERROR.*')", nil)
end)

test("highlights layout markup, and the CSS in it", function(editor)
  editor:open("menu.ohtml")
  expect_captures(editor, {
    { "class=", "offside_html:tag.attribute" },
    { "shop.name", "offside_html:variable" },
    { "&amp;", "offside_html:character.special" },
    { "Prices", "offside_html:comment" },
  })
  editor:find("margin-bottom")
  editor:expect(PARSE .. " and vim.treesitter.get_node({ ignore_injections = false }):type()", "property_name")
  editor:open("loaves.oxml")
  expect_captures(editor, { { "750", "offside_xml:string" } })
end)

test("highlights Hamlet, also in Haskell's quotes", function(editor)
  local cases =
    { { "$forall", "hamlet:keyword.repeat" }, { "li>", "hamlet:tag" }, { "#{loaf}", "hamlet:punctuation.special" } }
  editor:open("order.hamlet")
  expect_captures(editor, cases)
  editor:open("Page.hs")
  editor:get("vim.treesitter.start()")
  expect_captures(editor, cases)
end)

test("highlights Curry and its blocks, literate or not", function(editor)
  editor:open("Customers.curry")
  expect_captures(editor, { { "import", "curry_blocks:keyword.import" }, { "h2>", "offside_html:tag" } })
  editor:write("Notes.lcurry", "Prose with ``quotes''.\n\n> x = ``xml\n>   <a\n>     b=c>''")
  editor:open("Notes.lcurry")
  expect_captures(editor, { { "quotes", "lcurry_blocks:comment" }, { "b=c", "offside_xml:tag.attribute" } })
end)

test("highlights the pattern languages", function(editor)
  editor:write("a.xcerpt", "CONSTRUCT title{ 1 } END")
  editor:open("a.xcerpt")
  expect_captures(editor, { { "title", "xcerpt:tag" } })
  editor:write("a.clpflex", "title(X) :- X = 1.")
  editor:open("a.clpflex")
  expect_captures(editor, { { "title", "clpflex:function" } })
end)

test("highlights routes, also in Haskell's quotes, and messages", function(editor)
  local cases = { { "LoafR", "yesod_routes:constructor" }, { "Int", "yesod_routes:type" } }
  editor:write("site.yesodroutes", "/loaf/#Int LoafR GET")
  editor:open("site.yesodroutes")
  expect_captures(editor, cases)
  editor:write("Site.hs", 'mkYesod "App" [parseRoutes|\n/loaf/#Int LoafR GET\n|]')
  editor:open("Site.hs")
  editor:get("vim.treesitter.start()")
  expect_captures(editor, cases)
  vim.fn.mkdir(editor.folder .. "/messages")
  editor:write("messages/en.msg", "Loaves count@Int: #{show count} left")
  editor:open("messages/en.msg")
  expect_captures(editor, { { "count@", "yesod_messages:variable.parameter" }, { "left", "yesod_messages:string" } })
end)
