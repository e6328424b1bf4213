-- Edits main.jsonnet with Neovim's own client, and prints what it saw as JSON. It runs on Neovim 0.7 and later.

local PATIENCE = 60000

local function request(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, PATIENCE)))
  return assert(response.result, vim.inspect(response))
end

local function set_line(line, text)
  vim.api.nvim_buf_set_lines(0, line - 1, line, true, { text })
end

local function wait_for(condition)
  assert(vim.wait(PATIENCE, condition), 'timed out')
end

local function session()
  local seen = {}
  vim.cmd('edit main.jsonnet')
  local id = vim.lsp.start_client({
    cmd = { 'jsonnet-language-server' },
    root_dir = vim.fn.getcwd(),
    init_options = { timeout_ms = PATIENCE },
    settings = { formatting = { Indent = 4 } },
    on_init = function(client)
      client.notify('workspace/didChangeConfiguration', { settings = client.config.settings })
      seen.initialized = true
    end,
  })
  vim.lsp.buf_attach_client(0, id)
  wait_for(function() return seen.initialized end)

  -- Neovim counts bytes, and the protocol UTF-16 units.
  local before = "  app: ['😀', service.new('a')."
  set_line(3, before .. ' ')
  seen.completion = vim.tbl_map(function(item) return item.label end, request('completion', 3, #before))
  wait_for(function() return #vim.diagnostic.get(0) > 0 end)
  seen.diagnostic = vim.diagnostic.get(0)[1].message

  set_line(3, before .. 'port],')
  wait_for(function() return #vim.diagnostic.get(0) == 0 end)
  seen.hover = request('hover', 3, #before).contents.value
  local place = vim.lsp.util.locations_to_items(request('definition', 3, #before), 'utf-16')[1]
  seen.definition = string.format('%s:%d:%d', vim.fn.fnamemodify(place.filename, ':.'), place.lnum, place.col)

  vim.lsp.util.apply_workspace_edit(request('rename', 1, 6, { newName = 'lib' }), 'utf-16')
  local options = { options = { tabSize = 8, insertSpaces = true } }
  vim.lsp.util.apply_text_edits(request('formatting', 1, 0, options), vim.api.nvim_get_current_buf(), 'utf-16')
  seen.buffer = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  return seen
end

local succeeded, result = xpcall(session, debug.traceback)
if succeeded then io.stdout:write(vim.fn.json_encode(result)) else io.stderr:write(result) end
vim.cmd(succeeded and 'qall!' or 'cquit!')
