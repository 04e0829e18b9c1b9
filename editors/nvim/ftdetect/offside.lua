local extensions = {}
local patterns = {}
for filetype, language in pairs(require("offside.languages").defined) do
  if language.extension ~= false then
    extensions[filetype] = filetype
  end
  if language.path then
    patterns[language.path] = filetype
  end
end
vim.filetype.add({ extension = extensions, pattern = patterns })
