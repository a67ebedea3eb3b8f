import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync, watch } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, quickProject } from "../support/index.js";

test("--fix keeps the mode and links, and leaves an unchanged file untouched", async () => {
  const { run, path, read, folder } = quickProject({ "real/target": "\ufeffA=1\r\nb-c=2", "clean.kv": "A=1\n" });
  symlinkSync("real/target", path("link.kv"));
  chmodSync(path("real/target"), 0o640);
  const before = statSync(path("clean.kv"));
  const { status, stdout } = await run(["--fix"]);
  expect([status, read("real/target")]).toEqual([1, "A=1\r\nb-c=2\r\n"]);
  expect(stdout).toContain("1 error left after 2 fixes");
  expect([lstatSync(path("link.kv")).isSymbolicLink(), statSync(path("real/target")).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
  expect(statSync(path("clean.kv"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  expect(readdirSync(`${folder}/real`)).toEqual(["target"]);
  expect([(await run(["--unsafe-fixes"])).status, read("real/target")]).toEqual([0, "A=1\r\nb_c=2\r\n"]);
});

test("with standard input, the mended text goes to standard output and the report to standard error", async () => {
  const { run } = quickProject();
  expect(await run(["--fix", "-"], { input: "TOKEN=x\noops" })).toMatchObject({
    status: 1,
    stdout: "TOKEN=x\noops\n",
    stderr: expect.stringContaining("B.5"),
  });
  expect((await run(["--fix", "-"], { input: "A=1\n" })).stdout).toBe("A=1\n");
});

test("--diff writes nothing, masks secrets, and gives a patch that git applies", async () => {
  const text = `TOKEN=hunter2 \r\n${Array.from({ length: 20 }, (_, index) => `K${index}=\t1\t2`)
    .join("\n")
    .replaceAll("=\t", "=")}\nb: 2`;
  const { run, read, exec } = quickProject({
    "a.kv": text,
    "b.kv": text,
    "wide.kv": Buffer.from("\ufeffTOKEN=hunter2", "utf16le"),
  });
  const { stdout } = await run(["--diff", "--unsafe-fixes"]);
  expect(stdout).toContain("-TOKEN=<masked> \r\n+TOKEN=<masked>\r\n");
  expect(stdout).toContain("wide.kv: converted from UTF-16LE to UTF-8");
  expect([stdout.includes("hunter2"), read("a.kv")]).toEqual([false, text]);
  expect(
    exec("git", ["apply"], { input: (await run(["a.kv", "--diff", "--unsafe-fixes", "--show-secrets"])).stdout })
      .status,
  ).toBe(0);
  await run(["b.kv", "--unsafe-fixes"]);
  expect(read("a.kv")).toBe(read("b.kv"));
});

test("a diff of very many changes is still a right one", async () => {
  const lines = (pattern) => Array.from({ length: 3000 }, (_, index) => pattern.replace("%", index)).join("");
  const { run, read, exec } = quickProject({ "a.kv": lines("K%=1 # c\n") });
  exec("git", ["apply"], { input: (await run(["--diff", "--unsafe-fixes"])).stdout });
  expect(read("a.kv")).toBe(lines("# c\nK%=1\n"));
});

test("a write that runs out of room leaves the file whole, and nothing behind", () => {
  const text = `A=${"x".repeat(100_000)}`;
  const { exec, read, folder } = quickProject({ "a.kv": text });
  const result = exec("sh", ["-c", 'ulimit -f 16; exec "$0" "$1" --fix', process.execPath, COMMAND]);
  expect([result.status, read("a.kv") === text, readdirSync(folder)]).toEqual([2, true, ["a.kv"]]);
  expect(result.stderr).toContain("the file is unchanged");
});

test.each([1, 3, 8])(
  "killing --fix at change %i in the folder leaves each file wholly old or wholly new",
  async (change) => {
    const text = `A=${"x".repeat(2_000_000)}`;
    const names = Array.from({ length: 12 }, (_, index) => `${index}.kv`);
    const { read, folder } = quickProject(Object.fromEntries(names.map((name) => [name, text])));
    let changes = 0;
    const watcher = watch(folder, () => ++changes === change && child.kill("SIGKILL"));
    const child = spawn(process.execPath, [COMMAND, "--fix"], { cwd: folder, stdio: "ignore" });
    await once(child, "exit");
    watcher.close();
    expect(names.filter((name) => read(name) !== text && read(name) !== `${text}\n`)).toEqual([]);
  },
);

test("a line of JavaScript that was pasted among settings is mended, and holds no other fix back", async () => {
  const { run, read } = quickProject({
    ".env": 'A="a";\nconst B = "b"\nexport const C="c"\n',
    "a.env": "const A = 1\n",
  });
  expect((await run(["--unsafe-fixes"])).stdout.match(/^\S+ looks like/gm)).toEqual(["a.env looks like"]);
  expect(read(".env")).toBe('A="a"\nB="b"\nexport C="c"\n');
});
