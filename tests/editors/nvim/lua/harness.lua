--- Runs each test against a Neovim of its own, driven by keys as a user would.
local M = {}

local TIMEOUT_MS = 20000
local root = vim.uv.cwd()

--- @class Editor
--- @field channel integer
--- @field folder string A fresh copy of the project, and the editor's current folder.
local Editor = {}
Editor.__index = Editor

--- Evaluates a Lua expression in the editor.
function Editor:get(expression, ...)
  local value = vim.rpcrequest(self.channel, "nvim_exec_lua", "return " .. expression, { ... })
  if value ~= vim.NIL then
    return value
  end
end

function Editor:command(command)
  vim.rpcrequest(self.channel, "nvim_command", command)
end

function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function Editor:write(name, text)
  vim.fn.writefile(vim.split(text, "\n"), vim.fs.joinpath(self.folder, name))
end

--- Opens a file, and waits for the server.
function Editor:open(name)
  self:command("edit " .. vim.fn.fnameescape(name))
  self:expect("#vim.lsp.get_clients({ name = 'offside', bufnr = 0 })", 1)
end

--- Puts the cursor at the start of `text`.
function Editor:find(text)
  assert(self:get("vim.fn.search('\\\\V' .. ..., 'cw')", text) > 0, "the buffer lacks " .. text)
end

local function wait(observe, is_satisfied, wanted)
  local found
  local succeeded = vim.wait(TIMEOUT_MS, function()
    found = observe()
    return is_satisfied(found)
  end, 20)
  if not succeeded then
    error(("expected %s, found %s"):format(vim.inspect(wanted), vim.inspect(found)), 3)
  end
end

--- Waits until the expression has the value.
function Editor:expect(expression, wanted)
  wait(function()
    return self:get(expression)
  end, function(found)
    return vim.deep_equal(found, wanted)
  end, wanted)
end

--- Waits until the expression's value contains the text.
function Editor:expect_text(expression, wanted)
  wait(function()
    return self:get(expression)
  end, function(found)
    return found ~= nil and found:find(wanted, 1, true) ~= nil
  end, wanted)
end

--- Returns an expression for the text of a buffer. `buf` is an expression too.
function M.text_of(buf)
  return ("table.concat(vim.api.nvim_buf_get_lines(%s, 0, -1, false), '\\n')"):format(buf)
end

--- An expression for the text of the hover or the signature help.
M.FLOAT = "vim.b.lsp_floating_preview and " .. M.text_of("vim.fn.winbufnr(vim.b.lsp_floating_preview)")

--- An expression for the titles of the lenses.
M.SHOWN_LENSES = [[vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true, type = "virt_text" }))
  :map(function(mark) return mark[4].virt_text[1][1] end):totable()]]

local function start(settings, project)
  local folder = vim.fn.tempname() .. "/Bäckerei [1]"
  vim.fn.mkdir(folder, "p")
  local original = vim.fs.joinpath(root, "tests/editors", project)
  for name, kind in vim.fs.dir(original, { depth = math.huge }) do
    if kind == "directory" then
      vim.fn.mkdir(vim.fs.joinpath(folder, name))
    else
      assert(vim.uv.fs_copyfile(vim.fs.joinpath(original, name), vim.fs.joinpath(folder, name)))
    end
  end
  local command = { vim.v.progpath, "--clean", "-n", "--headless", "--embed" }
  vim.list_extend(command, { "--cmd", ("lua vim.opt.runtimepath:prepend(%q)"):format(root .. "/editors/nvim") })
  vim.list_extend(command, { "--cmd", "set hidden cmdheight=10 lines=60 columns=160", "--cmd", settings or "" })
  return setmetatable({ folder = folder, channel = vim.fn.jobstart(command, { rpc = true, cwd = folder }) }, Editor)
end

--- @param name string
--- @param body fun(editor: Editor)
--- @param settings? string A command to run before the plugins load.
--- @param project? string A folder in `tests/editors`. The default is the bakery.
function M.test(name, body, settings, project)
  local editor = start(settings, project or "bakery")
  local passed, failure = pcall(function()
    body(editor)
    local error_message = editor:get("vim.v.errmsg")
    assert(error_message == "", error_message)
  end)
  vim.fn.jobstop(editor.channel)
  local line = (passed and "ok " or "FAILED ") .. name
  io.stdout:write(line, "\n", passed and "" or failure .. "\n")
  vim.fn.writefile({ line }, vim.env.OFFSIDE_TALLY, "a")
end

return M
