local extensions = {}
for filetype in pairs(require("offside.languages").defined) do
  extensions[filetype] = filetype
end
vim.filetype.add({ extension = extensions })
