vim.filetype.add({ extension = { fe = "ferrule" } })
