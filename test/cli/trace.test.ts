import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/all.js";
import { groundOf } from "../../src/project/ground.js";
import { Project } from "../../src/project/project.js";
import { trace } from "../../src/trace/index.js";
import { blockOf, quickProject } from "../support/index.js";

const NEXT = { "package.json": '{\n  "name": "shop",\n  "dependencies": {\n    "next": "15"\n  }\n}\n' };
const COMPOSE = `services:
  db:
    image: postgres:\${PG_VERSION}
    environment:
      POSTGRES_PASSWORD: \${DB_PASSWORD}
  api:
    build:
      args: [PG_VERSION]
    env_file: api.env
    environment:
      - LOG=debug
      - MAIL=\${MAIL}
`;
const STACK = {
  "compose.yaml": COMPOSE,
  ".env": "DB_PASSWORD=tigerlily\nPG_VERSION=16\nIDLE=1\n",
  "api.env": "LOG=info\nMAIL=smtp\nTOKEN=pa$word\n",
};

/** Each route as its title, its steps and its results, with the folder left out. */
async function routesOf(key, files, loaders) {
  const { folder, path } = quickProject({ ...files, ".git/HEAD": "" });
  const opened = await Project.open(RULES, { loaders, checking: { given: new Set(), note() {} } });
  const paths = Object.keys(files).filter((name) => /env|\.kv/.test(name));
  const ground = await groundOf(
    opened,
    folder,
    paths.map((name) => path(name)),
    false,
  );
  return trace(key, ground)
    .routes.flatMap(({ title, steps, results }) => [
      title,
      ...steps.map(({ source, start, note }) => `${source.name}:${source.lineAt(start)} ${note}`),
      ...results.map(({ lead, value }) => (value ? `${lead}: ${value}` : lead)),
    ])
    .map((line) => line.replace(/\S*\/(?=[\w.]+(?::\d|\.env|\.yaml|$|\s)|\.env)(?<!`\S*)/g, ""));
}

describe("through Compose", () => {
  test.each([
    ["DB_PASSWORD", ".env:1 set here", "service `db` gets it as `POSTGRES_PASSWORD`: <masked>, as written"],
    [
      "PG_VERSION",
      "Compose puts it into `services.db.image`: `16`",
      "service `api` gets it as the build argument `PG_VERSION`: `16`",
    ],
    ["LOG", "api.env:1 overridden by compose.yaml:11", "service `api` gets it as `LOG`: `debug`"],
    ["MAIL", "compose.yaml:12 not set in .env, so this is empty", "service `api` gets it as `MAIL`: empty"],
    ["TOKEN", "compose.yaml:9 hands the file to `api`", "service `api` gets it as `TOKEN`: <masked>, cut short"],
    ["IDLE", ".env:3 set here", "no service gets it; to hand it on, list `IDLE` under a service's `environment`"],
  ])("%s", async (key, ...lines) => expect(await routesOf(key, STACK)).toEqual(expect.arrayContaining(lines)));
});

test.each([
  [{ ".env": "DB_NAME=a\n", "compose.yaml": "services:\n  a:\n    image: ${DB_NANE}\n" }, ["compose.yaml:3"]],
  [{ ...NEXT, ".env": "DB_NAME=a\nURL=${DB_NANE}/x\n" }, [".env:2"]],
  [{ ...NEXT, ".env": "DB_NAME=a\nDB_NANE=b\nURL=${DB_NANE}/${DB_HOST}\n" }, []],
])("a reference that misspells the key is shown, in %j", async (files, places) => {
  const shown = (await routesOf("DB_NAME", files)).filter((line) => line.includes("nearly the same"));
  expect(shown.map((line) => line.split(" ")[0])).toEqual(places);
});

describe("through a loader", () => {
  test.each([
    [{ ".env": "A=1\nA=2\n" }, "dotenv", ".env:1 overridden by .env:2", "the program gets it from .env:2: `2`"],
    [{ ".env": "A=1\nA=2\n" }, "dotenvy", ".env:2 overridden by .env:1", "the program gets it from .env:1: `1`"],
    [{ ".env": "A 1\n" }, "dotenv", ".env:1 set here", "the program does not get it: npm dotenv passes over .env:1"],
    [
      { ".env": "A=1\nB=a b\n" },
      "laravel",
      "in every mode, the program gets nothing: Laravel refuses the file at .env:2",
    ],
    [
      { ".env": "A=${B}\n", ".env.local": "B=1\n" },
      "symfony@6.4.0",
      expect.stringMatching(/^\.env\.local:1 read too late for `A`/),
    ],
    [
      { ".env": "PW=tigerlily\nA=pg://app:${PW}@db/\n" },
      "python",
      "the program gets it from .env:2: `pg://<masked>@db/`",
    ],
    [{ ".env.example": "A=1\n" }, "python", "this is a template, so a program gets only what is copied from it"],
    [{ "app.kv": "A=1\n" }, "python", "app.kv:1 set here"],
  ])("%j with %s", async (files, loader, ...lines) => {
    expect(await routesOf("A", files, [loader])).toEqual(expect.arrayContaining(lines));
  });

  test("says that Vite hands on only its own keys", async () => {
    const files = { ".env": "A=1\nVITE_B=1\n", "package.json": '{"devDependencies": {"vite": "7"}}' };
    expect((await routesOf("A", files)).at(-1)).toMatch(/the program gets only the VITE_ keys/);
  });
});

describe("the command", () => {
  test("prints what the manual shows, where a check is quiet", async () => {
    const { run } = quickProject({ ...NEXT, ".env": "BANNER=edited\n", ".env.production": "BANNER=stale\n" });
    const { status, stdout } = await run(["trace", "BANNER"]);
    expect(`$ voll-lint trace BANNER\n${stdout}`).toContain(blockOf("docs/trace.md", "text", "trace BANNER"));
    expect([status, (await run(["--format", "short"])).stdout]).toEqual([0, ""]);
  });

  test("prints what the manual shows for Compose", async () => {
    const services = "  db:\n    image: db\n    environment:\n      POSTGRES_DB: ${DB_NAME}\n  api:\n    image: api\n";
    const { run } = quickProject({ ".env": "DB_NAME=shop\n", "compose.yaml": `services:\n${services}` });
    const { stdout } = await run(["trace", "DB_NAME"]);
    expect(`$ voll-lint trace DB_NAME\n${stdout}`).toContain(blockOf("docs/trace.md", "text", "trace DB_NAME"));
  });

  test("exits with 1 for a key that no file sets or uses, and suggests one", async () => {
    const { status, stdout } = await quickProject({ "app/.env": "# DB_HOTS=a\nDB_HOST=db\n" }).run([
      "trace",
      "DB_HOTS",
      "app",
    ]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/commented out[^]*No file in app sets or uses `DB_HOTS`\.\nDid you mean `DB_HOST`\?/);
  });

  test.each([
    ["Next.js does not read a file of this name", { ...NEXT, ".env": "A=1\n", ".env.prod": "A=2\n" }],
    [
      "No file could be read for the `env_file` at compose.yaml:4",
      { ".env": "A=1\n", "compose.yaml": "services:\n  a:\n    image: a\n    env_file: env\n" },
    ],
    [
      "Service `a` gets `URL` without it",
      { ".env": "B=b\n", "compose.yaml": "services:\n  a:\n    image: a\n    environment:\n      URL: $A/$B\n" },
    ],
    ["the key may be hidden there: .env", { ".env": Buffer.from("\ufeffA=1\n", "utf16le") }],
  ])("says that %s", async (sentence, files) =>
    expect((await quickProject(files).run(["trace", "A"])).stdout).toContain(sentence),
  );

  test("answers a path before the key with what to type", async () => {
    expect((await quickProject({ ".env": "A=1\n" }).run(["trace", ".env", "A"])).stderr).toContain(
      "`voll-lint trace A .env`",
    );
  });

  test("shows no value that a schema calls sensitive, wherever it goes", async () => {
    const { run } = quickProject({
      ...NEXT,
      ".env": "DOOR=tigerlily\nPLACE=/a/${DOOR}\n",
      ".env.schema": "# @sensitive\nDOOR=\n",
      "compose.yaml":
        "services:\n  a:\n    image: a:${DOOR}\n    env_file: .env\n    environment:\n      B: x${PLACE}\n",
    });
    for (const key of ["DOOR", "PLACE", "B"])
      expect((await run(["trace", key])).stdout).toMatch(/^(?![^]*tiger)[^]*<masked>/);
    expect((await run(["trace", "B", "--show-secrets"])).stdout).toContain("`x/a/tigerlily`");
  });
});

test("a trace through very many files shows the first, and says how to see fewer", async () => {
  const files = Object.fromEntries(Array.from({ length: 53 }, (_, index) => [`app${index}/.env`, "A=1\n"]));
  const { stdout } = await quickProject(files).run(["trace", "A"]);
  expect(stdout.match(/A=1/g)).toHaveLength(50);
  expect(stdout).toContain("...and 3 more readers or files.");
});
