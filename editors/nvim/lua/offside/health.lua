--- `:checkhealth offside`
local parsers = require("offside.parsers")
local server = require("offside.server")

local M = {}

local VERSION_TIMEOUT_MS = 5000

local function check_server()
  vim.health.start("Language server")
  local program = server.program()
  if not program then
    vim.health.info("The config starts the server with a function, so the program is not checked.")
  elseif vim.fn.executable(program) == 0 then
    vim.health.error(server.missing_message(program))
  else
    local version = vim.system({ program, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MS)
    if version.code == 0 and vim.startswith(version.stdout, "offside ") then
      vim.health.ok(("%s at %s"):format(vim.trim(version.stdout), vim.fn.exepath(program)))
    else
      vim.health.error(("`%s --version` did not print an Offside version."):format(program), version.stderr)
    end
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "offside" })) do
    vim.health.info(("Running in %s"):format(client.root_dir))
  end
end

local function check_parsers()
  vim.health.start("Tree-sitter parsers")
  local advice = parsers.compiler() and "Run :OffsideBuild" or "Install a C compiler, then run :OffsideBuild"
  local outdated = parsers.outdated()
  for _, language in vim.spairs(require("offside.languages").defined) do
    local name = language.parser
    if not parsers.is_installed(name) then
      vim.health.warn(name .. " is not built, so the colours come from the server's semantic tokens.", advice)
    elseif vim.list_contains(outdated, name) then
      vim.health.warn(name .. " is older than its sources.", advice)
    else
      local loads, failure = pcall(vim.treesitter.query.get, name, "highlights")
      if loads then
        vim.health.ok(name)
      else
        vim.health.error(("%s failed to load: %s"):format(name, failure), advice)
      end
    end
  end
  if parsers.is_installed("haskell") then
    vim.health.ok("haskell (Hamlet and routes are injected into its quasi-quotes)")
  else
    vim.health.info("No haskell parser is installed, so Hamlet in quasi-quotes is coloured by semantic tokens.")
  end
end

function M.check()
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Offside needs Neovim 0.11 or later.")
  end
  check_server()
  check_parsers()
end

return M
