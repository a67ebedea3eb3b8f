-- Applies each edit that the server offers for the files of cases.json, one at a time, and saves each result.
-- The second client hides its name, and so stands for any editor that holds a text as Neovim does.
local results = {}

local function ask(client, method, params)
  local answer
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  client.request(method, params, function(failure, result) answer = { failure = failure, result = result } end, 0)
  assert(vim.wait(20000, function() return answer ~= nil end, 1), "no answer to " .. method)
  assert(not answer.failure, vim.inspect(answer.failure))
  return answer.result or {}
end

local function try(client, path)
  -- Only in binary mode does a byte order mark stay in the text, where the server can see it.
  vim.cmd("silent edit " .. (path:match("^bom/plain") and "++bin " or "") .. vim.fn.fnameescape(path))
  vim.lsp.buf_attach_client(0, client.id)
  local all = { start = { line = 0, character = 0 }, ["end"] = { line = 99999, character = 0 } }
  local offers = { { title = "Format", edits = ask(client, "textDocument/formatting", {}) } }
  for _, action in ipairs(ask(client, "textDocument/codeAction", { range = all, context = { diagnostics = {} } })) do
    local code = action.diagnostics and action.diagnostics[1].code
    table.insert(offers, { title = action.title, code = code, edits = action.edit.documentChanges[1].edits })
  end
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  for _, offer in ipairs(offers) do
    if #offer.edits > 0 then
      offer.client, offer.path, offer.saved = client.name, path, "saved-" .. #results
      vim.lsp.util.apply_text_edits(vim.deepcopy(offer.edits), vim.api.nvim_get_current_buf(), "utf-16")
      vim.cmd("silent noautocmd write " .. offer.saved)
      vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
      table.insert(results, offer)
    end
  end
  vim.cmd("silent bwipeout!")
end

local ok, problem = pcall(function()
  vim.o.fsync = false
  for _, name in ipairs({ "Neovim", "unnamed" }) do
    local client = vim.lsp.get_client_by_id(vim.lsp.start_client({
      name = name,
      cmd = { "voll-lint", "lsp" },
      handlers = { ["textDocument/publishDiagnostics"] = function() end },
      before_init = function(params) if name == "unnamed" then params.clientInfo = nil end end,
    }))
    assert(vim.wait(20000, function() return client.initialized end, 5), "the server has not started")
    for _, case in ipairs(vim.fn.json_decode(vim.fn.readfile("cases.json"))) do try(client, case.path) end
  end
  vim.fn.writefile({ vim.json.encode(results) }, "results.json")
end)
if not ok then io.stderr:write(tostring(problem)) end
vim.cmd(ok and "qall!" or "cquit")
