--- Converts the server's preview to lines.
local M = {}

--- @class offside.Line
--- @field chunks [string, string?][] Text with its highlight group.
--- @field range? lsp.Range The line's source in the previewed buffer.
--- @field place? { path: string, line: integer, column: integer } The line's source in a sample.

local NODE_GROUPS = { element = "@tag", control = "@keyword", verbatim = "Comment", cut = "Comment" }
local MARK_GROUPS = { match = "OffsideMatch", binding = "OffsideBinding", miss = "OffsideMiss" }

local function add_text(lines, text, group)
  for line in vim.gsplit((text:gsub("[\r\n]+$", "")), "\r?\n") do
    table.insert(lines, { chunks = { { line, group } } })
  end
end

local function add_heading(lines, title)
  if #lines > 0 then
    add_text(lines, "")
  end
  add_text(lines, title, "Title")
end

local function add_notes(lines, notes)
  for _, note in ipairs(notes) do
    add_text(lines, note, "DiagnosticWarn")
  end
end

local function add_tree(lines, nodes, prefix)
  for index, node in ipairs(nodes) do
    local branch, below = "", ""
    if prefix then
      branch = prefix .. (index == #nodes and "└─ " or "├─ ")
      below = prefix .. (index == #nodes and "   " or "│  ")
    end
    local label = { (node.label:gsub("\n", " ")), NODE_GROUPS[node.kind] or "String" }
    table.insert(lines, { chunks = { { branch, "NonText" }, label }, range = node.range })
    add_tree(lines, node.children, below)
  end
end

local function add_template(lines, preview)
  add_notes(lines, preview.notes)
  add_heading(lines, "Tree")
  add_tree(lines, preview.tree)
  add_heading(lines, preview.language:upper())
  add_text(lines, preview.page)
  if preview.code then
    add_heading(lines, "Curry")
    add_text(lines, preview.code)
  end
end

local function add_table(lines, preview)
  local header, rows, widths = preview.table.header, preview.table.rows, {}
  for _, row in ipairs({ header, unpack(rows) }) do
    for column, cell in ipairs(row) do
      widths[column] = math.max(widths[column] or 0, vim.api.nvim_strwidth(cell))
    end
  end
  local function aligned(row)
    local cells = {}
    for column, cell in ipairs(row) do
      cells[column] = cell .. (" "):rep(column < #row and widths[column] - vim.api.nvim_strwidth(cell) or 0)
    end
    return table.concat(cells, "  ")
  end
  if #header > 0 then
    add_text(lines, aligned(header), "Comment")
  end
  for index, row in ipairs(rows) do
    local match, line = preview.query.matches[index], { chunks = { { aligned(row) } } }
    for _, excerpt in ipairs(preview.excerpts) do
      if excerpt.path and excerpt.path == match.sample then
        line.place = { path = match.sample, line = match.line, column = match.column or 1 }
      end
    end
    table.insert(lines, line)
  end
  if preview.table.more > 0 then
    add_text(lines, ("… and %d more"):format(preview.table.more), "Comment")
  end
end

local function add_excerpt(lines, excerpt)
  add_heading(lines, excerpt.name)
  local previous = 0
  for _, line in ipairs(excerpt.lines) do
    if line.line > previous + 1 then
      add_text(lines, "   ⋮", "LineNr")
    end
    previous = line.line
    local chunks = { { ("%4d "):format(line.line), "LineNr" } }
    for _, piece in ipairs(line.pieces) do
      table.insert(chunks, { piece.text, MARK_GROUPS[piece.mark] })
    end
    local place = excerpt.path and { path = excerpt.path, line = line.line, column = 1 }
    table.insert(lines, { chunks = chunks, place = place })
  end
end

local function add_matches(lines, preview)
  local query = preview.query
  add_heading(lines, ("%s: %s"):format(query.name, preview.summary))
  lines[1].range = preview.range
  if query.why_not and not query.error then
    add_text(lines, query.why_not, "DiagnosticWarn")
  end
  if query.fix then
    add_text(lines, "Quick fix: " .. query.fix, "DiagnosticHint")
  end
  add_notes(lines, query.notes)
  add_table(lines, preview)
  if #preview.built > 0 then
    add_heading(lines, "Results")
    add_text(lines, table.concat(preview.built, "\n"))
  end
  for _, excerpt in ipairs(preview.excerpts) do
    add_excerpt(lines, excerpt)
  end
end

--- @param text string
--- @return offside.Line[]
function M.of_message(text)
  local lines = {}
  add_text(lines, text, "Comment")
  return lines
end

--- @param preview table The result of `offside/preview`.
--- @return offside.Line[]
function M.of_preview(preview)
  local lines = {}
  if preview.kind == "template" then
    add_template(lines, preview)
  else
    add_matches(lines, preview)
  end
  return lines
end

return M
