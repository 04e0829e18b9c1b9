if vim.g.loaded_offside then
  return
end
vim.g.loaded_offside = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Offside needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

local group = vim.api.nvim_create_augroup("offside", {})

-- This is not the config's `on_attach`, because a user's own `on_attach` would replace it.
vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "offside" then
      require("offside.server").on_attach(client, event.buf)
    end
  end,
})

-- `vim.lsp.enable` only sees buffers that have a file type.
vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  group = group,
  pattern = require("offside.languages").untyped_companions,
  callback = function(event)
    require("offside.server").join(event.buf)
  end,
})

require("offside.parsers").add_to_runtime_path()
vim.lsp.enable("offside")

vim.api.nvim_create_user_command("OffsidePreview", function(command)
  require("offside.preview").toggle(command.smods)
end, { bar = true, desc = "Open or close the live preview" })

vim.api.nvim_create_user_command("OffsideSample", function(command)
  require("offside.server").choose_samples(command.fargs)
end, { nargs = "*", complete = "file", desc = "Run this buffer's patterns on these samples" })

vim.api.nvim_create_user_command("OffsideRenameFile", function(command)
  require("offside.server").rename_file(command.args)
end, { nargs = 1, complete = "file", desc = "Rename this file, and update the splices that load it" })

vim.api.nvim_create_user_command("OffsideRestart", function()
  require("offside.server").restart()
end, { bar = true, desc = "Restart the language server" })

vim.api.nvim_create_user_command("OffsideBuild", function()
  require("offside.parsers").build()
end, { bar = true, desc = "Compile and install the tree-sitter parsers" })
