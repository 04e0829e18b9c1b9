--- Starts the language server, and attaches it to buffers.
local languages = require("offside.languages")

local M = {}

local STOP_TIMEOUT_MS = 2000
local RENAME_TIMEOUT_MS = 10000
local NOT_ATTACHED = "Offside is not attached to this buffer."

--- @param buf integer
--- @return vim.lsp.Client?
function M.client_of(buf)
  return vim.lsp.get_clients({ name = "offside", bufnr = buf })[1]
end

--- Returns the server's program, or nil if the user's config starts it with a function.
--- @return string?
function M.program()
  local cmd = vim.lsp.config.offside.cmd
  return type(cmd) == "table" and cmd[1] or nil
end

--- @param program string
function M.missing_message(program)
  return ("Offside cannot find the program `%s`. Put it on PATH or set `cmd`: see :help offside-server"):format(program)
end

--- Warns if the program is missing. Neovim itself only logs that.
function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(M.missing_message(program), vim.log.levels.WARN)
  end
end

local function is_inside(client, buf)
  return client.root_dir ~= nil and vim.fs.relpath(client.root_dir, vim.api.nvim_buf_get_name(buf)) ~= nil
end

--- Saves the options that attaching overwrites. In host files and samples, the LSP versions would do nothing.
local function remember_options(buf)
  local language = languages.of(buf)
  if not language then
    vim.b[buf].offside_options = { formatexpr = vim.bo[buf].formatexpr, omnifunc = vim.bo[buf].omnifunc }
  elseif language.host then
    vim.b[buf].offside_options = { formatexpr = vim.bo[buf].formatexpr }
  end
end

--- Calls `start` with the buffer's workspace folder, if the server should attach to it.
--- @param buf integer
--- @param start fun(root: string?)
function M.find_root(buf, start)
  remember_options(buf)
  if not languages.of(buf) then
    -- A sample attaches to a running server, but does not start one.
    local clients = languages.is_companion(buf) and vim.lsp.get_clients({ name = "offside" }) or {}
    local client = vim.iter(clients):find(function(client)
      return is_inside(client, buf)
    end)
    return client and start(client.root_dir)
  end
  local name = vim.api.nvim_buf_get_name(buf)
  if name ~= "" then
    start(require("offside.workspace").root_of(name))
  end
end

local function attach_companion(client, buf)
  local is_file = vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == ""
  if is_file and languages.is_companion(buf) and is_inside(client, buf) and not M.client_of(buf) then
    remember_options(buf)
    vim.lsp.buf_attach_client(buf, client.id)
  end
end

--- Attaches a companion to the running server whose workspace contains it.
--- @param buf integer
function M.join(buf)
  for _, client in ipairs(vim.lsp.get_clients({ name = "offside" })) do
    attach_companion(client, buf)
  end
end

--- @param client vim.lsp.Client
--- @param buf integer
function M.on_attach(client, buf)
  if #vim.lsp.get_clients({ bufnr = buf }) == 1 then
    for option, value in pairs(vim.b[buf].offside_options or {}) do
      vim.bo[buf][option] = value
    end
  end
  if not languages.of(buf) then
    return
  end
  require("offside.lenses").follow(client, buf)
  require("offside.parsers").replace_semantic_tokens(client, buf)
  for _, other in ipairs(vim.api.nvim_list_bufs()) do
    attach_companion(client, other)
  end
  vim.api.nvim_exec_autocmds("User", { pattern = "OffsideRefresh" })
end

--- Runs the buffer's patterns on `paths`, or on its own samples if there are none.
--- @param paths string[]
function M.choose_samples(paths)
  local client = M.client_of(0)
  if not client then
    return vim.notify(NOT_ATTACHED, vim.log.levels.WARN)
  end
  local arguments = { vim.uri_from_bufnr(0) }
  for _, path in ipairs(paths) do
    table.insert(arguments, vim.uri_from_fname(vim.fn.fnamemodify(path, ":p")))
  end
  client:exec_cmd({ title = "Choose samples", command = "offside.useSample", arguments = arguments })
end

--- Renames the current buffer's file, and updates the splices that load it.
--- @param path string
function M.rename_file(path)
  local client = M.client_of(0)
  if not client then
    return vim.notify(NOT_ATTACHED, vim.log.levels.WARN)
  end
  local old = vim.api.nvim_buf_get_name(0)
  local new = vim.fs.normalize(vim.fn.fnamemodify(path, ":p"), { expand_env = false })
  if not vim.uv.fs_stat(old) then
    return vim.notify("Save the file before renaming it.", vim.log.levels.WARN)
  elseif vim.uv.fs_stat(new) or vim.fn.bufloaded(new) == 1 then
    return vim.notify(path .. " already exists.", vim.log.levels.WARN)
  end
  local params = { files = { { oldUri = vim.uri_from_fname(old), newUri = vim.uri_from_fname(new) } } }
  local answer = client:request_sync("workspace/willRenameFiles", params, RENAME_TIMEOUT_MS, 0)
  if not answer or answer.err then
    local reason = answer and answer.err.message or "the server did not respond"
    return vim.notify("Offside did not rename the file: " .. reason, vim.log.levels.WARN)
  end
  if answer.result then
    vim.lsp.util.apply_workspace_edit(answer.result, client.offset_encoding)
  end
  vim.lsp.util.rename(old, new)
end

function M.restart()
  local clients = vim.lsp.get_clients({ name = "offside" })
  for _, client in ipairs(clients) do
    client:stop()
  end
  for _, client in ipairs(clients) do
    local has_ended = vim.wait(STOP_TIMEOUT_MS, function()
      return vim.lsp.get_client_by_id(client.id) == nil
    end)
    if not has_ended then
      client:stop(true)
    end
  end
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == "" and languages.of(buf) then
      M.find_root(buf, function(root)
        vim.lsp.start(
          vim.tbl_extend("force", vim.deepcopy(vim.lsp.config.offside), { root_dir = root }),
          { bufnr = buf }
        )
      end)
    end
  end
end

return M
