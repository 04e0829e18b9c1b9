--- The server's features, through the plugin and with no setup call.
local harness = require("harness")
local test = harness.test

local TEXT = harness.text_of(0)
local CODES = "vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0))"
local HOVER = harness.FLOAT
local SHOWN_LENSES = harness.SHOWN_LENSES

test("detects each file type and attaches", function(editor)
  for _, filetype in ipairs({ "ohtml", "oxml", "hamlet", "curry", "lcurry", "xcerpt", "clpflex" }) do
    editor:open("new." .. filetype)
    editor:expect("vim.bo.filetype", filetype)
  end
  editor:open("Page.hs")
  editor:expect("#vim.lsp.get_clients()", 1)
end)

for _, case in ipairs({
  { file = "menu.ohtml", tag = "<h2>", typo = "<h2 clas=a>", fixed = "<h2 class=a>" },
  { file = "order.hamlet", tag = "<h1>", typo = "<h1 clas=a>", fixed = "<h1 class=a>" },
  { file = "Customers.curry", tag = "<h2>", typo = '<h2 clas="a">', fixed = '<h2 class="a">' },
}) do
  test("shows a diagnostic while typing, and applies its fix: " .. case.file, function(editor)
    editor:open(case.file)
    editor:find(case.tag)
    editor:type("cf>" .. case.typo:gsub("<", "<lt>"))
    editor:type("<Esc>")
    editor:expect(CODES, { "unknown-attribute" })
    editor:find("clas=")
    editor:get("vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title:find('class') end })")
    editor:expect_text(TEXT, case.fixed)
    editor:expect(CODES, {})
  end)
end

for _, case in ipairs({
  { file = "menu.ohtml", tag = "<ul>", lines = { 13, 16 }, tree = "Spelt sourdough" },
  { file = "order.hamlet", tag = "<ul>", lines = { 7, 9 }, tree = "$forall" },
  { file = "Customers.curry", tag = "<div", lines = { 16, 18 }, tree = "htmlStruct" },
}) do
  test("folds an element: " .. case.file, function(editor)
    editor:open(case.file)
    editor:find(case.tag)
    editor:expect("vim.fn.foldlevel('.') > 0", true)
    editor:expect("vim.fn.foldclosed('.')", -1)
    editor:type("zc")
    editor:expect("{ vim.fn.foldclosed('.'), vim.fn.foldclosedend('.') }", case.lines)
  end)

  test("hovers a tag's tree: " .. case.file, function(editor)
    editor:open(case.file)
    editor:find(case.tag)
    editor:type("lK")
    editor:expect_text(HOVER, "└─")
    editor:expect_text(HOVER, case.tree)
  end)
end

test("hovers a rule's bindings", function(editor)
  editor:open("Customers.curry")
  editor:find("phoneOf (")
  editor:type("K")
  editor:expect_text(HOVER, "Tobias Adler")
end)

test("the lens follows the rule, the unsaved sample and the chosen sample", function(editor)
  editor:command("edit customers.xml")
  editor:open("Customers.curry")
  editor:expect(SHOWN_LENSES, { "2 matches in customers.xml" })
  editor:command([[%s/xml "phone"/xml "email"/]])
  editor:expect(SHOWN_LENSES, { "1 match in customers.xml" })
  editor:command("split customers.xml | %s/phone/email/g | wincmd p")
  editor:expect(SHOWN_LENSES, { "3 matches in customers.xml" })
  editor:write("one more.xml", "<entry><name>A</name><email>a@example.org</email></entry>")
  editor:command([[OffsideSample one\ more.xml]])
  editor:expect(SHOWN_LENSES, { "1 match in one more.xml" })
  editor:command("OffsideSample")
  editor:expect(SHOWN_LENSES, { "3 matches in customers.xml" })
end)

test("a Hamlet template has its lens", function(editor)
  editor:open("order.hamlet")
  editor:expect_text("(" .. SHOWN_LENSES .. ")[1]", "customer, loaves")
end)

test("running the lens shows all results", function(editor)
  editor:open("Customers.curry")
  editor:expect(SHOWN_LENSES, { "2 matches in customers.xml" })
  editor:find("phoneOf (")
  editor:get("vim.lsp.codelens.run()")
  editor:expect_text(TEXT, '("Nele Voss", "555-0199")')
end)

test("a host file keeps its own folding and formatting", function(editor)
  for file, line in pairs({ ["Page.hs"] = "go acc []", ["Customers.curry"] = "(with" }) do
    editor:open(file)
    editor:find(line)
    editor:expect("{ vim.wo.foldmethod, vim.fn.foldlevel('.') > 0, vim.bo.formatexpr }", { "indent", true, "" })
  end
end, "set foldmethod=indent shiftwidth=2 foldlevelstart=99")

test("a Haskell file folds its quotes where the user folds by language server", function(editor)
  editor:open("Page.hs")
  editor:expect("vim.wo.foldmethod", "manual")
  editor:command("setlocal foldexpr=v:lua.vim.lsp.foldexpr() foldmethod=expr")
  editor:expect("vim.fn.foldlevel(9)", 3)
end)

test("an XML file starts no server, and keeps its options when it joins one", function(editor)
  editor:command("edit loaves.xml")
  local options = editor:get("{ vim.bo.formatexpr, vim.bo.omnifunc }")
  editor:expect("vim.wait(200, function() return #vim.lsp.get_clients() > 0 end)", false)
  editor:open("menu.ohtml")
  editor:open("customers.xml")
  editor:expect("{ vim.bo.formatexpr, vim.bo.omnifunc }", options)
end)

test("Enter goes to the content column, and = moves nothing", function(editor)
  editor:open("new.ohtml")
  editor:type("i<lt>ul><CR><lt>li>Rye<CR>bread<Esc>ocrumbs<Esc>")
  editor:expect(TEXT, "<ul>\n  <li>Rye\n      bread\n      crumbs")
  editor:type("o<C-u>end<Esc>gg=GGA!<Esc>")
  editor:expect(TEXT, "<ul>\n  <li>Rye\n      bread\n      crumbs\nend!")
end)

test("the user's own ftplugin overrides the plugin's options", function(editor)
  vim.fn.mkdir(editor.folder .. "/after/ftplugin", "p")
  editor:write("after/ftplugin/hamlet.vim", "setlocal shiftwidth=4")
  editor:open("order.hamlet")
  editor:expect("{ vim.bo.shiftwidth, vim.bo.expandtab }", { 4, true })
end, "set runtimepath+=after")

test("the settings allow samples outside the workspace", function(editor)
  editor:write("../outside.xml", "<a/>")
  editor:write("a.xcerpt", 'GOAL b FROM in{ resource{ "file:../outside.xml" }, a } END')
  editor:open("a.xcerpt")
  editor:expect(SHOWN_LENSES, { "1 match in outside.xml" })
end, "lua vim.lsp.config('offside', { settings = { offside = { sampleFolders = { '..' } } } })")

test("toggles comments", function(editor)
  editor:open("order.hamlet")
  editor:find("<p>Nothing")
  editor:type("gcc")
  editor:expect("vim.fn.getline('.')", "    $# <p>Nothing yet.")
end)

test("semantic tokens provide the colours until the parsers are built", function(editor)
  editor:open("menu.ohtml")
  editor:expect("vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(0, 7, 1) or {}, 1, 'type')", "type")
  editor:command("checkhealth offside")
  editor:expect_text(TEXT, "OK offside ")
  editor:expect_text(TEXT, "Run :OffsideBuild")
end)

test("restarts the server", function(editor)
  editor:open("Customers.curry")
  editor:command("OffsideRestart")
  editor:expect("vim.tbl_map(function(it) return it.id end, vim.lsp.get_clients({ bufnr = 0 }))", { 2 })
  editor:command([[%s/xml "phone"/xml "email"/]])
  editor:expect(SHOWN_LENSES, { "1 match in customers.xml" })
end)

test("the log level can be changed, and the log is where the manual says", function(editor)
  editor:open("menu.ohtml")
  editor:command("lua vim.lsp.config('offside', { cmd_env = { OFFSIDE_LOG = 'debug' } })")
  editor:command("OffsideRestart")
  editor:expect_text("table.concat(vim.fn.readfile(vim.lsp.log.get_filename()))", "DEBUG message{method=initialize")
end)

test("a missing program gets a helpful message", function(editor)
  editor:command("edit menu.ohtml")
  editor:expect_text("vim.fn.execute('messages')", "cannot find the program `no-offside`")
  editor:command("checkhealth offside")
  editor:expect_text(TEXT, "ERROR Offside cannot find")
end, "lua vim.lsp.config('offside', { cmd = { 'no-offside', 'lsp' } })")

test("the help file has its tags", function(editor)
  editor:command("help offside-server")
  editor:expect_text("vim.fn.getline('.')", "*offside-server*")
  local doc, copy = vim.uv.cwd() .. "/editors/nvim/doc/", editor.folder .. "/doc"
  vim.fn.mkdir(copy)
  vim.fn.writefile(vim.fn.readfile(doc .. "offside.txt"), copy .. "/offside.txt")
  editor:command("helptags doc")
  editor:expect("vim.fn.readfile('doc/tags')", vim.fn.readfile(doc .. "tags"))
end)
