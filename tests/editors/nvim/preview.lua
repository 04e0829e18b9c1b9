--- `:OffsidePreview`
local harness = require("harness")
local test = harness.test

local BUFFER = "vim.fn.bufnr('offside://preview')"
local PREVIEW = harness.text_of(BUFFER)
local PLACE = "{ vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.col('.') }"

local function marked(group)
  return ([[vim.iter(vim.api.nvim_buf_get_extmarks(%s, -1, 0, -1, { details = true }))
    :filter(function(it) return it[4].hl_group == %q end)
    :map(function(it) return vim.api.nvim_buf_get_text(%s, it[2], it[3], it[2], it[4].end_col, {})[1] end)
    :join("")]]):format(BUFFER, group, BUFFER)
end

for _, case in ipairs({
  { file = "menu.ohtml", word = "Spelt", before = "<h1>Harbour Bakery</h1>", after = "<li>Fresh Spelt" },
  { file = "order.hamlet", word = "Order for", before = "<li>Rye</li>", after = "<h1>Fresh Order for Nele" },
  { file = "Customers.curry", word = "Call", before = 'htmlStruct "h2"', after = 'htmlText "Fresh Call "' },
}) do
  test("a template's preview follows each keystroke: " .. case.file, function(editor)
    editor:open(case.file)
    editor:find(case.word)
    editor:command("OffsidePreview")
    editor:expect_text(PREVIEW, case.before)
    editor:type("iFresh ")
    editor:expect_text(PREVIEW, case.after)
  end)
end

test("the preview follows the data's unsaved text", function(editor)
  editor:open("menu.ohtml")
  editor:command("OffsidePreview")
  editor:expect_text(PREVIEW, "Harbour Bakery")
  editor:open("menu.data.json")
  editor:command("s/Harbour/Corner/")
  editor:expect_text(PREVIEW, "Corner Bakery")
end)

test("a pattern's preview marks the matches, then the nearest miss", function(editor)
  editor:open("Customers.curry")
  editor:command("OffsidePreview")
  editor:expect_text(PREVIEW, "Put the cursor in")
  editor:find('phone" [')
  editor:expect_text(PREVIEW, "phoneOf: 2 matches in customers.xml")
  editor:expect_text(PREVIEW, '("Tobias Adler", "555-0102")')
  editor:expect_text(marked("OffsideMatch"), "entryentry")
  editor:type("x")
  editor:expect_text(PREVIEW, "phoneOf: no match")
  editor:expect_text(marked("OffsideMiss"), "phone")
  editor:find("<h2>")
  editor:expect_text(PREVIEW, "Tree")
end)

test("Enter goes from a line of the preview to its source", function(editor)
  editor:open("Customers.curry")
  editor:find("<div")
  editor:command("OffsidePreview")
  editor:expect_text(PREVIEW, "Tree")
  editor:command("wincmd l")
  editor:find("h2")
  editor:type("<CR>")
  editor:expect(PLACE, { "Customers.curry", 17, 5 })
  editor:find("deepXml")
  editor:expect_text(PREVIEW, "2 matches")
  editor:command("wincmd l | 1")
  editor:find('"Tobias')
  editor:type("<CR>")
  editor:expect(PLACE, { "customers.xml", 10, 4 })
end)

test("the preview closes and opens again", function(editor)
  editor:open("loaves.oxml")
  for _, close in ipairs({ ":OffsidePreview<CR>", "<C-w>lq", "<C-w>o" }) do
    editor:command("OffsidePreview")
    editor:expect_text(PREVIEW, '<loaf grams="750">')
    editor:type(close)
    editor:expect("{ vim.fn.winnr('$'), " .. BUFFER .. " }", { 1, -1 })
  end
end)
