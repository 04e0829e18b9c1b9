--- `:OffsidePreview`: a split that follows the cursor and each keystroke.
local lines_of = require("offside.preview.lines")
local server = require("offside.server")

local M = {}

local HINT = "Put the cursor in a template or a pattern."
local CONTENT_MODIFIED, REQUEST_CANCELLED = -32801, -32800

local namespace = vim.api.nvim_create_namespace("offside.preview")

--- @class offside.Split
--- @field buf integer
--- @field lines offside.Line[]
--- @field source? { buf: integer, mark: integer } The previewed position. The mark moves with edits.
--- @field is_asking? boolean
--- @field is_stale? boolean

--- @type offside.Split?
local open

local function draw(split, lines, cursor_row)
  local texts, current = {}, nil
  for row, line in ipairs(lines) do
    texts[row] = table.concat(vim.tbl_map(function(chunk)
      return chunk[1]
    end, line.chunks))
    if line.range and cursor_row and line.range.start.line <= cursor_row and cursor_row <= line.range["end"].line then
      current = (current and lines[current].range.start.line == line.range.start.line) and current or row
    end
  end
  split.lines = lines
  vim.bo[split.buf].modifiable = true
  vim.api.nvim_buf_set_lines(split.buf, 0, -1, false, texts)
  vim.bo[split.buf].modifiable = false
  vim.api.nvim_buf_clear_namespace(split.buf, namespace, 0, -1)
  for row, line in ipairs(lines) do
    local column = 0
    for _, chunk in ipairs(line.chunks) do
      local text, group = chunk[1], chunk[2]
      if group then
        vim.api.nvim_buf_set_extmark(
          split.buf,
          namespace,
          row - 1,
          column,
          { end_col = column + #text, hl_group = group }
        )
      end
      column = column + #text
    end
  end
  for _, win in ipairs(current and vim.fn.win_findbuf(split.buf) or {}) do
    vim.api.nvim_win_set_cursor(win, { current, 0 })
  end
end

--- Returns the positions to try: the cursor if it is in a source file, then the one previewed last.
local function candidates(split)
  local places, buf, source = {}, vim.api.nvim_get_current_buf(), split.source
  if require("offside.languages").of(buf) then
    local row, column = unpack(vim.api.nvim_win_get_cursor(0))
    table.insert(places, { buf = buf, row = row - 1, column = column, is_cursor = true })
  end
  if source and vim.api.nvim_buf_is_loaded(source.buf) then
    local row, column = unpack(vim.api.nvim_buf_get_extmark_by_id(source.buf, namespace, source.mark, {}))
    table.insert(places, row and { buf = source.buf, row = row, column = column })
  end
  return places
end

local function forget_source(split)
  if split.source and vim.api.nvim_buf_is_loaded(split.source.buf) then
    vim.api.nvim_buf_del_extmark(split.source.buf, namespace, split.source.mark)
  end
end

local function show(split, preview, place)
  forget_source(split)
  local mark = vim.api.nvim_buf_set_extmark(place.buf, namespace, place.row, place.column, { strict = false })
  split.source = { buf = place.buf, mark = mark }
  draw(split, lines_of.of_preview(preview), place.is_cursor and preview.kind == "template" and place.row)
end

--- Some versions of Neovim decode JSON's null as `vim.NIL`, which is truthy.
local function without_nulls(value)
  if type(value) == "table" then
    return vim.tbl_map(without_nulls, value)
  end
  return value ~= vim.NIL and value or nil
end

local update

--- Shows the first of `places` that has a preview.
local function ask(split, places)
  local place = table.remove(places, 1)
  if not place then
    return draw(split, lines_of.of_message(HINT))
  end
  local client = server.client_of(place.buf)
  local line = vim.api.nvim_buf_get_lines(place.buf, place.row, place.row + 1, false)[1] or ""
  local function on_answer(failure, answer)
    local preview = without_nulls(answer)
    split.is_asking = false
    if split ~= open then
      return
    elseif preview and vim.api.nvim_buf_is_loaded(place.buf) then
      show(split, preview, place)
    elseif failure and failure.code ~= CONTENT_MODIFIED and failure.code ~= REQUEST_CANCELLED then
      draw(split, lines_of.of_message(failure.message))
    elseif not failure and not split.is_stale then
      ask(split, places)
    end
    if split.is_stale then
      update(split)
    end
  end
  split.is_asking = client ~= nil
    and client:request("offside/preview", {
      textDocument = { uri = vim.uri_from_bufnr(place.buf) },
      position = { line = place.row, character = vim.str_utfindex(line, client.offset_encoding, place.column, false) },
    }, on_answer, place.buf)
  if not split.is_asking then
    ask(split, places)
  end
end

--- Only one request is in flight at a time. Changes during it cause one more.
function update(split)
  split.is_stale = split.is_asking
  if not split.is_asking then
    ask(split, candidates(split))
  end
end

local function go_to_source(split)
  local line = split.lines[vim.api.nvim_win_get_cursor(0)[1]]
  local client = split.source and server.client_of(split.source.buf)
  local uri, range, encoding
  if line.place then
    local position = { line = line.place.line - 1, character = line.place.column - 1 }
    uri, range, encoding = vim.uri_from_fname(line.place.path), { start = position, ["end"] = position }, "utf-32"
  elseif line.range and client then
    uri, range, encoding = vim.uri_from_bufnr(split.source.buf), line.range, client.offset_encoding
  else
    return
  end
  vim.cmd.wincmd("p")
  if vim.api.nvim_get_current_buf() == split.buf then
    vim.cmd.vsplit()
    vim.wo.winfixbuf = false
  end
  vim.lsp.util.show_document({ uri = uri, range = range }, encoding, { reuse_win = true, focus = true })
end

local function follow(split)
  local group = vim.api.nvim_create_augroup("offside.preview", {})
  local function on_event()
    update(split)
  end
  vim.api.nvim_create_autocmd(
    { "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "TextChangedP", "BufEnter" },
    {
      group = group,
      callback = function(event)
        if require("offside.languages").of(event.buf) then
          on_event()
        end
      end,
    }
  )
  vim.api.nvim_create_autocmd("User", { group = group, pattern = "OffsideRefresh", callback = on_event })
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    callback = function()
      -- A server that has stopped will never respond.
      split.is_asking = false
    end,
  })
  vim.api.nvim_create_autocmd("BufWipeout", {
    group = group,
    buffer = split.buf,
    callback = function()
      open = nil
      forget_source(split)
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end

--- @param modifiers? { horizontal: boolean } The command's modifiers, as in `:horizontal OffsidePreview`.
function M.toggle(modifiers)
  if open then
    return vim.api.nvim_buf_delete(open.buf, { force = true })
  end
  for group, link in pairs({ OffsideMatch = "DiffAdd", OffsideBinding = "Search", OffsideMiss = "DiffText" }) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
  end
  local split = { buf = vim.api.nvim_create_buf(false, true), lines = {} }
  open = split
  vim.api.nvim_buf_set_name(split.buf, "offside://preview")
  vim.bo[split.buf].bufhidden = "wipe"
  local win =
    vim.api.nvim_open_win(split.buf, false, { split = modifiers and modifiers.horizontal and "below" or "right" })
  local options = { number = false, relativenumber = false, signcolumn = "no", foldmethod = "manual", spell = false }
  for option, value in pairs(vim.tbl_extend("error", options, { cursorline = true, winfixbuf = true })) do
    vim.wo[win][0][option] = value
  end
  vim.keymap.set("n", "<CR>", function()
    go_to_source(split)
  end, { buffer = split.buf, desc = "Go to the source" })
  vim.keymap.set("n", "q", M.toggle, { buffer = split.buf, desc = "Close the preview" })
  vim.bo[split.buf].filetype = "offside-preview"
  draw(split, lines_of.of_message(HINT))
  follow(split)
  update(split)
end

return M
