--- The file types that Offside works in.
local M = {}

--- The file types that the plugin defines. Each has the name of its extension, unless `extension` is false.
--- `path` is a pattern for other files of that type.
--- `spaces` means that a tab does not count as indentation.
--- A `host` embeds templates or patterns, and has tools of its own.
M.defined = {
  ohtml = { id = "offside-html", parser = "offside_html", comment = "<!-- %s -->", layout = true },
  oxml = { id = "offside-xml", parser = "offside_xml", comment = "<!-- %s -->", layout = true },
  hamlet = { id = "hamlet", parser = "hamlet", comment = "$# %s", layout = true },
  yesodroutes = {
    id = "yesod-routes",
    parser = "yesod_routes",
    comment = "-- %s",
    path = ".*/config/routes",
    spaces = true,
  },
  -- ROS and Outlook use the extension `.msg` too.
  yesodmessages = {
    id = "yesod-messages",
    parser = "yesod_messages",
    comment = "# %s",
    extension = false,
    path = ".*/messages/.*%.msg",
  },
  xcerpt = { id = "xcerpt", parser = "xcerpt", comment = "# %s" },
  clpflex = { id = "clpflex", parser = "clpflex", comment = "% %s" },
  curry = { id = "curry", parser = "curry_blocks", comment = "-- %s", host = true },
  lcurry = { id = "lcurry", parser = "lcurry_blocks", comment = "> -- %s", host = true },
}

--- The file types that start the server.
M.sources = vim.tbl_extend("error", M.defined, { haskell = { id = "haskell", host = true } })

--- The server reads these files too, and must see their unsaved text. Each has a pattern for its name.
M.companions = { xml = ".", json = "%.data%.json$", toml = "[/\\]offside%.toml$" }

--- Globs for the companions in a Yesod project, to which Neovim assigns no file type.
M.untyped_companions = { "*.cassius", "*.lucius", "*.julius", "*.persistentmodels", "*/config/models" }

--- @param buf integer
function M.of(buf)
  return M.sources[vim.bo[buf].filetype]
end

--- @param buf integer
function M.is_companion(buf)
  local name = vim.api.nvim_buf_get_name(buf)
  local pattern = M.companions[vim.bo[buf].filetype]
  if pattern then
    return name:find(pattern) ~= nil
  end
  return vim.iter(M.untyped_companions):any(function(glob)
    return vim.fn.match(name, vim.fn.glob2regpat(glob)) >= 0
  end)
end

return M
