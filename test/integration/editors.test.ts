import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { blockOf, COMMAND, hasTool, project } from "../support/index.js";

const PAGE = "docs/editors.md";

/** A project in which `voll-lint` is on the PATH. */
function withCommand(files) {
  const made = project({ ...files, "bin/voll-lint": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
  chmodSync(made.path("bin/voll-lint"), 0o755);
  const env = { PATH: `${made.path("bin")}:${process.env.PATH}`, HOME: made.folder, LC_ALL: "C.UTF-8" };
  return { ...made, exec: (program, args) => made.exec(program, args, { env, timeout: 50_000 }) };
}

const DRIVE_NEOVIM = `
local function wait_for(count) assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == count end, 20), "timed out") end
local ok, problem = pcall(function()
  vim.cmd("edit app.kv")
  wait_for(1)
  local found = vim.diagnostic.get(0)[1]
  local seen = { code = found.code, line = found.lnum, byte = found.col }
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  wait_for(0)
  vim.cmd("write")
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
end)
if not ok then io.stderr:write(tostring(problem)) end
vim.cmd(ok and "qall!" or "cquit")
`;

test.skipIf(!hasTool("nvim", "--version"))(
  "Neovim, set up as the docs say, shows a finding after an emoji, fixes it and sees it clear",
  () => {
    const { exec, read } = withCommand({
      "init.lua": blockOf(PAGE, "lua"),
      "drive.lua": DRIVE_NEOVIM,
      "app.kv": "A=1\nMOOD=😀é # happy\n",
    });
    const result = exec("nvim", ["--headless", "-u", "init.lua", "-i", "NONE", "-n", "-c", "luafile drive.lua"]);
    expect(result.status, result.stderr).toBe(0);
    expect(JSON.parse(read("seen.json"))).toEqual({ code: "L.4", line: 1, byte: Buffer.byteLength("MOOD=😀é ") });
    expect(read("app.kv")).toBe("A=1\n# happy\nMOOD=😀é\n");
  },
);

test.skipIf(!hasTool("vim", "--version"))("Vim's errorformat from the docs fills the quickfix list", () => {
  const { exec, read } = withCommand({ vimrc: blockOf(PAGE, "vim"), "a b.kv": "A=1\nb-c=2\nA=3\n" });
  const save =
    "call writefile([json_encode(map(getqflist(), {_, e -> [bufname(e.bufnr), e.lnum, e.col, e.type, e.valid]}))], 'list.json')";
  exec("vim", ["-es", "-N", "-u", "vimrc", "-i", "NONE", "-c", "silent make!", "-c", save, "-c", "qall!"]);
  expect(JSON.parse(read("list.json"))).toEqual([
    ["a b.kv", 2, 2, "e", 1],
    ["a b.kv", 3, 1, "w", 1],
  ]);
});

test("the VS Code problem matcher from the docs reads real output", () => {
  const [{ command, problemMatcher }] = JSON.parse(blockOf(PAGE, "json")).tasks;
  const { regexp, ...groups } = problemMatcher.pattern;
  const { stdout } = withCommand({ "my dir/a.kv": "A=1\nhost: db\nA=3\n" }).exec("sh", ["-c", command]);
  const read = (line) =>
    Object.fromEntries(Object.entries(groups).map(([field, group]) => [field, new RegExp(regexp).exec(line)[group]]));
  expect(stdout.trimEnd().split("\n").map(read)).toEqual([
    {
      file: "my dir/a.kv",
      line: "2",
      column: "1",
      severity: "error",
      code: "B.5",
      message: "`:` does not assign in Kv",
    },
    {
      file: "my dir/a.kv",
      line: "3",
      column: "1",
      severity: "warning",
      code: "L.1",
      message: "`A` is set more than once",
    },
  ]);
});

test("the plain git hook from the docs checks what is staged", () => {
  const { exec, path } = withCommand({
    "hooks/pre-commit": blockOf("docs/hooks.md", "sh", "git diff"),
    "-a b.kv": "oops\n",
    "notes.txt": "hello\n",
    ".env.js": "x y\n",
  });
  chmodSync(path("hooks/pre-commit"), 0o755);
  const git = (...args) =>
    exec("git", ["-c", "core.hooksPath=hooks", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args]);
  git("init");
  git("add", "--", "notes.txt", ".env.js");
  expect(git("commit", "-m", "none of ours").status).toBe(0);
  git("add", "--", "-a b.kv");
  expect(git("commit", "-m", "bad")).toMatchObject({ status: 1, stderr: expect.stringContaining("B.5") });
});
