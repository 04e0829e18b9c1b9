--- The file types that Offside works in.
local M = {}

--- The file types that the plugin defines. Each has the name of its extension.
--- A `host` embeds templates or patterns, and has tools of its own.
M.defined = {
  ohtml = { id = "offside-html", parser = "offside_html", comment = "<!-- %s -->", layout = true },
  oxml = { id = "offside-xml", parser = "offside_xml", comment = "<!-- %s -->", layout = true },
  hamlet = { id = "hamlet", parser = "hamlet", comment = "$# %s", layout = true },
  xcerpt = { id = "xcerpt", parser = "xcerpt", comment = "# %s" },
  clpflex = { id = "clpflex", parser = "clpflex", comment = "% %s" },
  curry = { id = "curry", parser = "curry_blocks", comment = "-- %s", host = true },
  lcurry = { id = "lcurry", parser = "lcurry_blocks", comment = "> -- %s", host = true },
}

--- The file types that contain templates or patterns.
M.sources = vim.tbl_extend("error", M.defined, { haskell = { id = "haskell", host = true } })

--- The server reads these files too, and must see their unsaved text. Each has a pattern for its name.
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
