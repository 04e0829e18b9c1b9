--- Keeps the code lenses up to date, and runs the lens that leads to a template's splices.
local M = {}

--- Unlike `vim.lsp.codelens.refresh`, this does not skip a request while an older one is in flight.
local function refresh(client, buf)
  local tick = vim.b[buf].changedtick
  client:request(
    "textDocument/codeLens",
    { textDocument = { uri = vim.uri_from_bufnr(buf) } },
    function(failure, lenses)
      if not failure and vim.api.nvim_buf_is_loaded(buf) and vim.b[buf].changedtick == tick then
        vim.lsp.codelens.save(lenses, buf, client.id)
        vim.lsp.codelens.display(lenses, buf, client.id)
      end
    end,
    buf
  )
end

--- @param client_id integer
function M.refresh_all(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  for buf in pairs(client and client.attached_buffers or {}) do
    if require("offside.languages").of(buf) then
      refresh(client, buf)
    end
  end
end

--- @param client vim.lsp.Client
--- @param buf integer
function M.follow(client, buf)
  vim.api.nvim_create_autocmd("LspNotify", {
    group = vim.api.nvim_create_augroup("offside.lenses." .. buf, {}),
    callback = function(event)
      if client:is_stopped() or not vim.api.nvim_buf_is_loaded(buf) then
        return true
      end
      local uri = vim.tbl_get(event.data, "params", "textDocument", "uri")
      if event.data.client_id == client.id and uri == vim.uri_from_bufnr(buf) then
        refresh(client, buf)
      end
    end,
  })
  refresh(client, buf)
end

--- Jumps to the command's only location, or lists its locations in the quickfix window.
--- @param command lsp.Command Its arguments are a URI, a position and the locations.
--- @param context lsp.HandlerContext
function M.show_locations(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local locations = command.arguments[3]
  -- Neovim hides a lens when it runs, and shows it again only after a command of the server.
  refresh(client, context.bufnr)
  if #locations == 1 then
    vim.lsp.util.show_document(locations[1], client.offset_encoding, { focus = true })
  elseif #locations > 1 then
    local items = vim.lsp.util.locations_to_items(locations, client.offset_encoding)
    vim.fn.setqflist({}, " ", { title = command.title, items = items })
    vim.cmd("botright copen")
  end
end

return M
