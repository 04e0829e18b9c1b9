--- Builds the tree-sitter parsers, and highlights with them.
local languages = require("offside.languages")

local M = {}

local here = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))
local grammar_folder = vim.fs.normalize((vim.uv.fs_realpath(here) or here) .. "/../../../../grammar")

local function install_folder()
  return vim.fs.joinpath(vim.fn.stdpath("data"), "offside")
end

local function library(name)
  return vim.fs.joinpath(install_folder(), "parser", name .. ".so")
end

--- Returns the grammars of the checkout that contains this plugin, or nil if it is not in one.
local function grammars()
  local manifest = vim.fs.joinpath(grammar_folder, "tree-sitter.json")
  return vim.uv.fs_stat(manifest) and vim.json.decode(table.concat(vim.fn.readfile(manifest))).grammars or nil
end

local function sources(grammar)
  return vim.tbl_filter(vim.uv.fs_stat, {
    vim.fs.joinpath(grammar_folder, grammar.path, "src/parser.c"),
    vim.fs.joinpath(grammar_folder, grammar.path, "src/scanner.c"),
  })
end

--- Returns the command that runs the C compiler, split into words.
--- @return string[]?
function M.compiler()
  for _, command in ipairs({ vim.env.CC or "cc", "cc", "gcc", "clang" }) do
    local words = vim.split(command, " ", { trimempty = true })
    if words[1] and vim.fn.executable(words[1]) == 1 then
      return words
    end
  end
end

--- @param name string
function M.is_installed(name)
  return #vim.api.nvim_get_runtime_file("parser/" .. name .. ".*", false) > 0
end

--- Returns the names of the parsers whose sources changed after they were built.
function M.outdated()
  local function is_outdated(grammar)
    local built = vim.fn.getftime(library(grammar.name))
    local headers = vim.tbl_map(function(header)
      return vim.fs.joinpath(grammar_folder, header)
    end, grammar["external-files"] or {})
    return built >= 0
      and vim.iter(vim.list_extend(headers, sources(grammar))):any(function(source)
        return vim.fn.getftime(source) > built
      end)
  end
  return vim.tbl_map(function(grammar)
    return grammar.name
  end, vim.tbl_filter(is_outdated, grammars() or {}))
end

function M.add_to_runtime_path()
  if not vim.uv.fs_stat(install_folder()) then
    return
  end
  vim.opt.runtimepath:remove(install_folder())
  vim.opt.runtimepath:append(install_folder())
  for filetype, language in pairs(languages.defined) do
    -- A full grammar of the language, from another plugin, takes precedence.
    if not M.is_installed(filetype) then
      vim.treesitter.language.register(language.parser, filetype)
    end
  end
end

--- @param buf integer
function M.highlight(buf)
  local language, filetype = languages.of(buf), vim.bo[buf].filetype
  if M.is_installed(language.parser) and vim.treesitter.language.get_lang(filetype) == language.parser then
    vim.treesitter.start(buf, language.parser)
    vim.b[buf].offside_highlights = true
    if language.host and #vim.api.nvim_get_runtime_file("syntax/" .. filetype .. ".*", false) > 0 then
      vim.bo[buf].syntax = "ON"
    end
  end
end

--- Turns off the server's semantic tokens once tree-sitter highlights the buffer.
--- @param client vim.lsp.Client
--- @param buf integer
function M.replace_semantic_tokens(client, buf)
  -- Neovim starts the tokens a moment after it has attached.
  vim.defer_fn(function()
    local tokens = vim.lsp.semantic_tokens
    if not (vim.api.nvim_buf_is_loaded(buf) and vim.b[buf].offside_highlights) then
      return
    elseif tokens.enable then
      tokens.enable(false, { bufnr = buf })
    else
      tokens.stop(buf, client.id)
    end
  end, 0)
end

local function install(compiler, grammar)
  -- A library that is loaded must be replaced, not overwritten.
  local fresh = library(grammar.name) .. ".new"
  local command = vim.list_extend(vim.deepcopy(compiler), { "-shared", "-fPIC", "-O2", "-std=c11", "-o", fresh })
  vim.list_extend(command, { "-I", vim.fs.joinpath(grammar_folder, grammar.path, "src") })
  local compiled = vim.system(vim.list_extend(command, sources(grammar)), { text = true }):wait()
  if compiled.code ~= 0 then
    error(("Offside cannot compile the parser %s:\n%s"):format(grammar.name, compiled.stderr), 0)
  end
  assert(vim.uv.fs_rename(fresh, library(grammar.name)))

  local from = vim.fs.joinpath(grammar_folder, vim.fs.dirname(grammar.highlights))
  local to = vim.fs.joinpath(install_folder(), "queries", grammar.name)
  vim.fn.mkdir(to, "p")
  for query in vim.fs.dir(from) do
    vim.fn.writefile(vim.fn.readfile(vim.fs.joinpath(from, query)), vim.fs.joinpath(to, query))
  end
end

function M.build()
  local compiler, all = M.compiler(), grammars()
  if not all then
    error("Offside cannot find its grammars in " .. grammar_folder .. ". Load the plugin from a full checkout.", 0)
  elseif not compiler then
    error("Offside needs a C compiler to build its parsers. Install one, or set $CC.", 0)
  end
  vim.fn.mkdir(vim.fs.joinpath(install_folder(), "parser"), "p")
  for _, grammar in ipairs(all) do
    install(compiler, grammar)
  end
  M.add_to_runtime_path()
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) and languages.defined[vim.bo[buf].filetype] then
      M.highlight(buf)
      for _, client in ipairs(vim.lsp.get_clients({ name = "offside", bufnr = buf })) do
        M.replace_semantic_tokens(client, buf)
      end
    end
  end
  vim.notify(("Offside built %d parsers."):format(#all))
end

return M
