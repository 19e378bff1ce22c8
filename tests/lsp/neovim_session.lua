-- Edits a grammar and a text in its language, and writes what it saw to seen.json.
local seen = {}

local function wait_for(what, is_done)
  assert(vim.wait(120000, is_done, 10), 'waited in vain for ' .. what)
end

local function wait_for_errors(count)
  local function errors() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end
  wait_for(count .. ' errors', function() return #errors() == count end)
  return vim.tbl_map(function(one) return vim.fn.getline(one.lnum + 1):sub(one.col + 1, one.end_col) end, errors())
end

local function session()
  vim.cmd('edit calc.bnf')
  seen.undefined = wait_for_errors(1)
  vim.cmd('%s/atmo/atom/')
  wait_for_errors(0)

  vim.fn.search('atom', 'w')
  vim.lsp.buf.definition()
  wait_for('the definition', function() return vim.fn.expand('%:t') == 'atoms.bnf' end)
  seen.definition = vim.fn.getline('.')

  vim.cmd('buffer calc.bnf')
  vim.fn.cursor(1, 1)
  vim.fn.search('atom')
  vim.lsp.buf.rename('factor')
  wait_for('the rename', function() return vim.fn.getline(1):find('factor') ~= nil end)
  vim.cmd('silent wall')

  vim.lsp.buf.hover()
  wait_for('the hover', function() return #vim.api.nvim_list_wins() == 2 end)
  seen.hover = table.concat(vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$'), '\n')

  vim.cmd('edit one.calc')
  seen.unexpected = wait_for_errors(2)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 0 } }
  for _, answer in pairs(vim.lsp.buf_request_sync(0, 'textDocument/completion', params, 120000)) do
    seen.keywords = vim.tbl_map(function(item) return item.label end, answer.result)
  end
end

local is_done, fault = pcall(session)
seen.fault = not is_done and fault or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
