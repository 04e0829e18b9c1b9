--- The file types that Offside works in.
local M = {}

--- Those that Neovim does not know. Each is named as its extension.
--- In a `host`, Offside is a guest beside the language's own tools.
M.defined = {
  ohtml = { id = "offside-html", parser = "offside_html", comment = "<!-- %s -->", layout = true },
  oxml = { id = "offside-xml", parser = "offside_xml", comment = "<!-- %s -->", layout = true },
  hamlet = { id = "hamlet", parser = "hamlet", comment = "$# %s", layout = true },
  xcerpt = { id = "xcerpt", parser = "xcerpt", comment = "# %s" },
  clpflex = { id = "clpflex", parser = "clpflex", comment = "% %s" },
  curry = { id = "curry", parser = "curry_blocks", comment = "-- %s", host = true },
  lcurry = { id = "lcurry", parser = "lcurry_blocks", comment = "> -- %s", host = true },
}

--- Those that hold templates or patterns.
M.sources = vim.tbl_extend("error", M.defined, { haskell = { id = "haskell", host = true } })

--- Files that answers are computed from, so that their unsaved text counts.
M.companions = { xml = ".", json = "%.data%.json$", toml = "[/\\]offside%.toml$" }

--- @param buf integer
function M.of(buf)
  return M.sources[vim.bo[buf].filetype]
end

--- @param buf integer
function M.is_companion(buf)
  local pattern = M.companions[vim.bo[buf].filetype]
  return pattern ~= nil and vim.api.nvim_buf_get_name(buf):find(pattern) ~= nil
end

return M
