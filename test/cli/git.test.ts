import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Project } from "../../src/project/project.js";
import { Walker } from "../../src/project/walk.js";
import { hasTool, project, writeFiles } from "../support/index.js";

const empty = (names) => Object.fromEntries(names.map((name) => [name, ""]));

function repository(files, ...init) {
  const made = project(files);
  const git = (...args) => {
    const { status, stdout, stderr } = made.exec("git", [
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      ...args,
    ]);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  git("init", ...init);
  const listed = (folder = ".") =>
    git("-C", folder, "ls-files", "-zco", "--exclude-per-directory=.gitignore")
      .split("\0")
      .filter((name) => name.endsWith(".kv"))
      .toSorted();
  const walked = async (folder = ".") => {
    const found = [];
    const start = made.path(folder);
    const visit = ({ path }) => void found.push(path.slice(start.length + 1));
    await new Walker(await Project.open([], {}), visit, (error) => found.push(String(error))).add(start, false);
    return found.toSorted();
  };
  return { ...made, git, listed, walked };
}

describe.skipIf(!hasTool("git", "--version"))("a walk finds what git lists", () => {
  test("below a folder that a nested rule lets in", async () => {
    const { walked, listed } = repository({
      ...empty(["build/a.kv", "sub/build/a.kv", "sub/build/deep/er/a.kv", "sub/build/out/a.kv"]),
      ".gitignore": "build/\nout\n",
      "sub/.gitignore": "!build/\n",
    });
    expect(listed()).toEqual(["sub/build/a.kv", "sub/build/deep/er/a.kv"]);
    expect(await walked()).toEqual(listed());
    expect(await walked("sub/build")).toEqual(listed("sub/build"));
  });

  test("in a nested repository, a submodule in an ignored folder, and a further work tree", async () => {
    const { git, walked, path } = repository({
      ...empty(["nested/out/a.kv", "nested/own/a.kv", "out/module/out/a.kv", "out/loose/a.kv", "out/a.kv"]),
      ".gitignore": "out\n",
      "nested/.gitignore": "own\n",
    });
    for (const name of ["nested", "out/module", "out/loose"]) git("init", name);
    git("-C", "out/module", "commit", "--allow-empty", "-m", "first");
    git("add", "-f", "out/module", "out/a.kv", ".gitignore");
    git("commit", "-m", "first");
    git("worktree", "add", path("tree"));
    expect(await walked()).toEqual(["nested/out/a.kv", "out/a.kv", "out/module/out/a.kv", "tree/out/a.kv"]);
  });

  test.each([
    ["plain", [], ["--index-version", "2"]],
    ["extended", [], ["--skip-worktree", "out/a.kv"]],
    ["compressed", [], ["--index-version", "4"]],
    ["split", [], ["--split-index"]],
    ["SHA-256", ["--object-format=sha256"], ["--index-version", "4"]],
  ])("in an ignored folder, by a %s index, and runs nothing", async (_, init, update) => {
    const tracked = ["out/a.kv", `out/${"long".repeat(50)}/b.kv`, "out/é/c.kv", "outer/a.kv"];
    const { git, walked, listed, path } = repository(
      { ...empty([...tracked, "out/b.kv", "out/é/d.kv", "out/x/a.kv", "ou/a.kv"]), ".gitignore": "out\nou\n" },
      ...init,
    );
    git("add", "-f", ...tracked);
    git("update-index", ...update);
    expect(listed()).toEqual(tracked);
    writeFileSync(path("monitor"), `#!/bin/sh\ntouch ${path("ran")}\n`);
    chmodSync(path("monitor"), 0o755);
    git("config", "core.fsmonitor", path("monitor"));
    expect([await walked(), existsSync(path("ran"))]).toEqual([tracked, false]);
  });

  test("under seeded rules", async () => {
    let seed = 7;
    const pick = (items) => items[(seed = (seed * 48_271) % 2_147_483_647) % items.length];
    const names = ["a", "b", "(c)"];
    const below = (folders) => folders.flatMap((folder) => names.map((name) => `${folder}${name}/`));
    const shallow = ["", ...below([""]), ...below(below([""]))];
    const { folder, walked, listed } = repository(empty([...shallow, ...below(shallow)].map((each) => `${each}x.kv`)));
    const part = () => pick([...names, "*", "**", "[!b]", "[^a]", "[a-b]", "?"]);
    // A walk checks ignored files, so each list ends by letting the files in.
    const rule = () => `${pick(["", "", "!"])}${pick(["", "/"])}${part()}${pick(["", `/${part()}`])}${pick(["", "/"])}`;
    for (let round = 0; round < Number(process.env.ROUNDS ?? 40); round++) {
      const rules = Object.fromEntries(
        ["", "a/", "a/b/", "b/"].map((each) => [`${each}.gitignore`, `${rule()}\n${rule()}\n!*.kv\n`]),
      );
      writeFiles(folder, rules);
      expect(await walked(), JSON.stringify(rules)).toEqual(listed());
    }
  });
});
