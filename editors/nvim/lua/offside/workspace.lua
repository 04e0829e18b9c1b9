--- Chooses the folder that the server treats as a file's workspace.
local M = {}

local HASKELL_MARKERS = { "cabal.project", "stack.yaml", "package.yaml" }

local function contains(folder, name)
  return vim.uv.fs_stat(vim.fs.joinpath(folder, name)) ~= nil
end

local function has_haskell_marker(folder)
  for name, kind in vim.fs.dir(folder) do
    if kind ~= "directory" and (vim.list_contains(HASKELL_MARKERS, name) or name:find(".%.cabal$")) then
      return true
    end
  end
  return false
end

--- Returns the outermost folder with a marker, because a package may use the routes and messages of another.
--- The search ends at the repository's root, and before the home folder, which may be a repository of dotfiles.
--- @return string? root Nil if the file is not in a Haskell project.
local function haskell_root(path)
  local home = vim.fs.normalize("~")
  local root
  for folder in vim.fs.parents(path) do
    if folder == home then
      break
    end
    local is_repository = contains(folder, ".git")
    if has_haskell_marker(folder) or (root and (is_repository or contains(folder, "offside.toml"))) then
      root = folder
    end
    if is_repository then
      break
    end
  end
  return root
end

--- @param path string
--- @return string
function M.root_of(path)
  return haskell_root(path) or vim.fs.root(path, "offside.toml") or vim.fs.root(path, ".git") or vim.fs.dirname(path)
end

return M
