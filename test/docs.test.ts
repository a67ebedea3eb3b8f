import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { blockOf, quickProject, ROOT } from "./support/index.js";

const DOCS = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

const proseOf = (page) => readFileSync(join(ROOT, page), "utf8").replace(/^```.*?^```$/gms, "");

/** As GitHub makes them of headings. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(["README.md", "CONTRIBUTING.md", ...DOCS])("each link of %s leads somewhere", (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README lists every page", () => {
  expect(DOCS.filter((page) => !proseOf("README.md").includes(`(${page})`))).toEqual([]);
});

test("the preview of docs/fixes.md is what the command prints", async () => {
  const { run } = quickProject({
    "requirements.txt": "django-environ\n",
    ".env": "DEBUG=True # off in production\nTITLE=“My blog”\n",
  });
  expect((await run(["--unsafe-fixes", "--diff"])).stdout).toBe(blockOf("docs/fixes.md", "diff"));
});

test("the report of docs/dotenv.md is what the command prints", async () => {
  const { run } = quickProject({
    "composer.json": '{"require":{"laravel/framework":"^11"}}',
    ".env": "APP_NAME=Corner Shop\n",
  });
  expect(`$ voll-lint\n${(await run([])).stdout}`).toContain(blockOf("docs/dotenv.md", "text"));
});
