local languages = require("offside.languages")

--- @type vim.lsp.Config
return {
  cmd = { "offside", "lsp" },
  filetypes = vim.list_extend(vim.tbl_keys(languages.sources), vim.tbl_keys(languages.companions)),
  root_dir = function(buf, start)
    require("offside.server").find_root(buf, start)
  end,
  get_language_id = function(_, filetype)
    return languages.sources[filetype] and languages.sources[filetype].id or filetype
  end,
  capabilities = { workspace = { codeLens = { refreshSupport = true }, fileOperations = { willRename = true } } },
  commands = {
    ["offside.showLocations"] = function(command, context)
      require("offside.lenses").show_locations(command, context)
    end,
  },
  -- Neovim 0.11 pulls diagnostics only after a buffer's own edits. Pushed ones follow samples too.
  before_init = function(params)
    params.capabilities.textDocument.diagnostic = nil
  end,
  handlers = {
    ["workspace/codeLens/refresh"] = function(_, _, context)
      require("offside.lenses").refresh_all(context.client_id)
      vim.api.nvim_exec_autocmds("User", { pattern = "OffsideRefresh" })
      return vim.NIL
    end,
  },
}
