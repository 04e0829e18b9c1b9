--- A Yesod application: its route and message files, and the links between its files.
local harness = require("harness")

local function test(name, body, settings)
  harness.test("Yesod: " .. name, body, settings, "ferry")
end

local ROOT = "vim.tbl_get(vim.lsp.get_clients({ bufnr = 0 }), 1, 'root_dir')"
local CURSOR = "vim.fn.expand('%:.') .. ' ' .. vim.fn.expand('<cword>')"
local QUICKFIX =
  "vim.tbl_map(function(it) return vim.fn.fnamemodify(vim.fn.bufname(it.bufnr), ':.') end, vim.fn.getqflist())"

local function codes_of(name)
  return ("vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(vim.fn.bufnr(%q)))"):format(name)
end

--- Opens a template, and waits until the server has read its project.
local function open_template(editor, name)
  editor:open("templates/" .. name .. ".hamlet")
  editor:expect_text("table.concat(" .. harness.SHOWN_LENSES .. ")", "Used in")
end

--- Follows the name under the cursor with `CTRL-]`.
local function expect_definition(editor, file, word)
  editor:type("<C-]>")
  editor:expect(CURSOR, file .. " " .. word)
  editor:expect("#vim.lsp.get_clients({ name = 'offside', bufnr = 0 })", 1)
end

local function run_lens(editor)
  editor:command([[lua vim.ui.select = function(items, options, choose)
    choose(vim.iter(items):find(function(it) return options.format_item(it):find("Used in") end))
  end]])
  editor:get("vim.lsp.codelens.run()")
end

test("detects route and message files, and attaches", function(editor)
  for file, id in pairs({
    ["config/routes"] = "yesod-routes",
    ["admin.yesodroutes"] = "yesod-routes",
    ["messages/en.msg"] = "yesod-messages",
    ["messages/sv/pages.msg"] = "yesod-messages",
  }) do
    editor:open(file)
    editor:expect("vim.lsp.get_clients()[1].get_language_id(0, vim.bo.filetype)", id)
  end
  for _, file in ipairs({ "robot/Pose.msg", "old-messages/en.msg", "routes" }) do
    editor:command("edit " .. file)
    editor:expect("vim.bo.filetype", "")
  end
end)

test("a file that the user assigns is checked as a route file", function(editor)
  editor:write("routes.txt", "/crossing CrossingR get")
  editor:open("routes.txt")
  editor:expect("#vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })", 1)
  editor:type("gcc")
  editor:expect("vim.fn.getline(1)", "-- /crossing CrossingR get")
end, "lua vim.filetype.add({ filename = { ['routes.txt'] = 'yesodroutes' } })")

test("the workspace is the outermost project in the repository", function(editor)
  local outer = vim.fs.dirname(editor.folder)
  local function expect_root(root)
    editor:command("OffsideRestart")
    editor:expect(ROOT, root)
  end
  editor:open("templates/crossing.hamlet")
  editor:expect(ROOT, editor.folder)
  -- This is where cabal keeps its downloads.
  vim.fn.mkdir(outer .. "/.cabal")
  expect_root(editor.folder)
  editor:write("../cabal.project", "packages: */*.cabal")
  expect_root(outer)
  vim.fn.mkdir(editor.folder .. "/.git")
  expect_root(editor.folder)
end)

test("a repository in the home folder is not the workspace", function(editor)
  local home = vim.fs.dirname(editor.folder)
  vim.fn.mkdir(home .. "/.git")
  editor:get("vim.fn.setenv('HOME', ...)", home)
  editor:open("templates/crossing.hamlet")
  editor:expect(ROOT, editor.folder)
end)

test("a template leads to a route, and the route to its handler", function(editor)
  open_template(editor, "navigation")
  editor:find("TimetableR")
  expect_definition(editor, "config/routes", "TimetableR")
  expect_definition(editor, "src/Handler/Timetable.hs", "getTimetableR")
end)

test("a template leads to a message, and to its handler's variable", function(editor)
  open_template(editor, "crossing")
  editor:find("MsgBook")
  expect_definition(editor, "messages/en.msg", "Book")
  open_template(editor, "crossing")
  editor:find("seats}")
  expect_definition(editor, "src/Handler/Crossing.hs", "seats")
end)

test("a route has signature help", function(editor)
  open_template(editor, "crossing")
  editor:find("number}>")
  editor:type("i<C-s>")
  editor:expect_text(harness.FLOAT, "CrossingR")
  editor:expect_text(harness.FLOAT, "Int")
end)

test("an unsaved route ends the warning about it", function(editor)
  open_template(editor, "navigation")
  editor:command("%s/TimetableR/OldTimetableR/")
  editor:expect(codes_of("navigation.hamlet"), { "unknown-route" })
  editor:open("config/routes")
  editor:type("Go/old OldTimetableR GET<Esc>")
  editor:expect(codes_of("navigation.hamlet"), {})
end)

test("a route file that changes on disk is read again", function(editor)
  open_template(editor, "navigation")
  editor:write("config/routes", "/ TimetablesR GET\n/static StaticR Static appStatic")
  editor:expect(codes_of("navigation.hamlet"), { "unknown-route" })
end)

test("an unsaved script counts among a route's references", function(editor)
  open_template(editor, "crossing")
  editor:open("templates/crossing.julius")
  editor:type('ifetch("@{TimetableR}");<Esc>')
  editor:open("config/routes")
  editor:find("TimetableR")
  editor:type("grr")
  editor:expect_text("table.concat(" .. QUICKFIX .. ")", "templates/crossing.julius")
  editor:expect(codes_of("crossing.julius"), {})
end)

test("the lens jumps to a template's only splice, and stays", function(editor)
  open_template(editor, "crossing")
  run_lens(editor)
  editor:expect_text("vim.fn.getline('.')", 'widgetFile "crossing"')
  editor:command("buffer crossing.hamlet")
  editor:expect_text("table.concat(" .. harness.SHOWN_LENSES .. ")", "Used in")
end)

test("the lens lists several splices", function(editor)
  open_template(editor, "navigation")
  run_lens(editor)
  editor:expect(QUICKFIX, { "src/Handler/Crossing.hs", "src/Handler/Timetable.hs" })
  editor:expect("vim.bo.buftype", "quickfix")
end)

test("renaming a template updates its splice", function(editor)
  open_template(editor, "timetable")
  editor:command("OffsideRenameFile templates/crossing.hamlet")
  editor:expect_text("vim.fn.execute('messages')", "already exists")
  editor:command("OffsideRenameFile templates/departures.hamlet")
  editor:expect("vim.fn.expand('%:.')", "templates/departures.hamlet")
  editor:expect("vim.fn.glob('templates/timetable.*')", "")
  editor:expect("vim.fn.filereadable('templates/departures.lucius')", 1)
  editor:expect_text(harness.text_of("vim.fn.bufnr('Timetable.hs')"), 'widgetFile "departures"')
end)
