import { describe, expect, test } from "vitest";
import { loadEnv } from "../../src/api/index.js";
import { LOADER_NAMES } from "../../src/syntax/loader-names.js";
import { latin1, quickProject } from "../support/index.js";

const isError = ({ severity }) => severity === "error";

describe("loadEnv", () => {
  test("gives what the loader would, in the environment given", () => {
    const text = 'A="x$y"\nB=${HOST}:1\n';
    expect(loadEnv(text, { loader: "compose", env: { HOST: "db" } }).values).toEqual({ A: "x", B: "db:1" });
    expect(loadEnv(text, { loader: "docker" }).values).toEqual({ A: '"x$y"', B: "${HOST}:1" });
    expect(loadEnv("A=${PATH}\n", { loader: "compose" }).values).toEqual({ A: "" });
  });

  test("keeps a key named like a part of every object", () => {
    expect(Object.entries(loadEnv("__proto__=1\n", { loader: "python" }).values)).toEqual([["__proto__", "1"]]);
  });

  test.each([
    ["laravel", "A=1\nB=c d\n"],
    ["shell", "A=1\nB=$(zq)\n"],
    ["next", "A=1\nB=$C\nC=$B\n"],
    ["dotenv", latin1("A=1\nB=caf\xe9\n")],
  ])("has no values, and says why, for %s and %j", (loader, text) => {
    const { values, diagnostics } = loadEnv(text, { loader });
    expect([values, diagnostics.filter(isError).length > 0]).toEqual([undefined, true]);
  });

  test.each(LOADER_NAMES)("%s ends an expansion that explodes", (loader) => {
    const lines = Array.from({ length: 60 }, (_, at) => `K${at + 1}=\${K${at}}\${K${at}}\n`);
    const { values, diagnostics } = loadEnv(`K0=ab\n${lines.join("")}`, { loader });
    if (values) expect(values.K60.length).toBeLessThan(100);
    else expect(diagnostics.some(isError)).toBe(true);
  });

  test("wants one loader that exists", () => {
    for (const loader of [undefined, "none", "larval", ["next", "vite"]])
      expect(() => loadEnv("", { loader })).toThrow(TypeError);
  });
});

describe("the command", () => {
  const files = {
    ".env": 'PORT="80"\nPASSWORD="kite42$moss"\nSAME=1\n',
    "compose.yaml": "services:\n  app:\n    env_file: .env\n",
  };

  test("`get` and `json` follow `--loader`, and nothing else", async () => {
    const { run } = quickProject({ ...files, "bad.env": "A=b c\n" });
    expect((await run(["get", "PORT", ".env", "--loader", "docker"])).stdout).toBe('"80"\n');
    expect(JSON.parse((await run(["json", ".env", "--loader", "compose"])).stdout).PASSWORD).toBe("kite42");
    expect((await run(["get", "PASSWORD", ".env"])).stdout).toBe("kite42$moss\n");
    expect(await run(["json", "bad.env", "--loader", "laravel"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("Laravel refuses the file"),
    });
    expect((await run(["json", ".env", "--loader", "next,vite"])).status).toBe(2);
  });

  test("`loaders` lists them, or says who reads a file and where they disagree", async () => {
    const { run } = quickProject(files);
    expect((await run(["loaders"])).stdout.match(/^[a-z-]+(?= {2})/gm)).toEqual([...LOADER_NAMES]);
    const { stdout, status } = await run(["loaders", ".env"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/compose +Docker Compose, detected from compose.yaml/);
    expect(stdout).toMatch(/`"80"` +docker, /);
    expect(stdout).toMatch(/cut short .*compose\*/);
    expect(stdout).not.toMatch(/kite42|moss|SAME/);
  });

  test("`loaders` puts the file's readers first, says how it takes their versions, and has a cap", async () => {
    const quoted = Array.from({ length: 300 }, (_, at) => `K${at}="x"\n`).join("");
    const { run } = quickProject({ ".env": `${quoted}PRICE=$9\n` });
    const { stdout } = await run(["loaders", ".env", "--loader", "vite@5,next@99,laravel@12"]);
    expect(stdout).toMatch(/^\.env is read by:\n {2}vite +Vite, .*read as Vite 5\.4\.21\n/);
    expect(stdout).toMatch(/next +Next.js, .*version 99 is newer than any on record/);
    expect(stdout).toMatch(/phpdotenv +Laravel, /);
    expect(stdout).toMatch(/\n\nPRICE \(line 301\)\n.*phpdotenv\*.*\n +empty +vite\*, next\*/);
    expect(stdout).toContain("disagree on 301 keys");
    expect(stdout.match(/\(line \d+\)/g)).toHaveLength(20);
  });
});
