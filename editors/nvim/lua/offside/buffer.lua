--- Sets the buffer options for Offside's file types.
local languages = require("offside.languages")

local M = {}

local INDENT_TIMEOUT_MS = 200

--- Sets a local option, and records how to undo that when the file type changes.
local function set(option, value)
  vim.opt_local[option] = value
  local undo = vim.b.undo_ftplugin
  vim.b.undo_ftplugin = ("setlocal %s<"):format(option) .. (undo and " | " .. undo or "")
end

--- For 'indentexpr': a new line goes to the open element's content column.
--- Other lines keep their columns, which are the template's structure.
function M.indent()
  local client, row = require("offside.server").client_of(0), vim.v.lnum
  local is_new = vim.fn.mode():find("^[iR]") or vim.fn.getline(row):find("^%s*$")
  local answer = client
    and is_new
    and client:request_sync("textDocument/onTypeFormatting", {
      textDocument = { uri = vim.uri_from_bufnr(0) },
      position = { line = row - 1, character = 0 },
      ch = "\n",
      options = { tabSize = vim.fn.shiftwidth(), insertSpaces = true },
    }, INDENT_TIMEOUT_MS, vim.api.nvim_get_current_buf())
  local edit = answer and answer.result and answer.result[1]
  return edit and #edit.newText or -1
end

function M.set_up()
  local buf = vim.api.nvim_get_current_buf()
  local language = languages.of(buf)
  -- A compound file type such as `hamlet.other` belongs to the plugin that defined it.
  if not language or vim.fn.has("nvim-0.11") == 0 then
    return
  end
  if not language.host or vim.bo[buf].commentstring == "" then
    set("commentstring", language.comment)
  end
  if language.layout or language.spaces then
    set("expandtab", true)
    set("shiftwidth", 2)
    set("softtabstop", -1)
    set("autoindent", true)
  end
  if language.layout then
    set("tabstop", 8)
    set("indentkeys", "o,O")
    set("indentexpr", "v:lua.require'offside.buffer'.indent()")
  end
  -- In a host file, keep any folding that the user or another plugin chose.
  local method = vim.wo.foldmethod
  if method == "manual" or not (language.host or method == "marker" or method == "diff") then
    if method == "manual" and vim.o.foldlevelstart < 0 then
      set("foldlevel", 99)
    end
    set("foldexpr", "v:lua.vim.lsp.foldexpr()")
    set("foldmethod", "expr")
  end
  require("offside.parsers").highlight(buf)
  require("offside.server").warn_if_missing()
end

return M
