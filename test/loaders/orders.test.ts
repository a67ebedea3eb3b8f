import { expect, test } from "vitest";
import { loaderAt } from "../../src/loaders/named.js";

function readFolder(name, files, mode = "production", env = {}) {
  const { filesIn, read } = loaderAt(name).order;
  const texts = filesIn(mode, (file) => file in files).map((file) => files[file]);
  return read(texts, new Map(Object.entries(env)));
}

test.each([
  [["next", "bun", "ruby", "expo", "cra"], "development", ". .development .local .development.local"],
  [["next", "bun", "ruby", "expo", "cra"], "test", ". .test .test.local"],
  [["vite"], "test", ". .local .test .test.local"],
  [["symfony"], "prod", ". .local .prod .prod.local"],
  [["symfony"], "test", ". .test .test.local"],
  [["laravel"], "production", ".production"],
  [["nuxt"], "production", "."],
])("%j in %s", (names, mode, endings) => {
  const files = endings.split(" ").map((ending) => `.env${ending === "." ? "" : ending}`);
  for (const name of names) {
    const { filesIn } = loaderAt(name).order;
    expect([filesIn(mode, () => true), filesIn(mode, () => false)], name).toEqual([files, []]);
  }
});

test("Laravel falls back to .env, and Symfony to .env.dist", () => {
  expect(readFolder("laravel", { ".env": "A=1\n" }).values.get("A")).toBe("1");
  expect(readFolder("symfony", { ".env.dist": "A=1\n" }).values.get("A")).toBe("1");
});

test.each([
  ["next", "", "local"],
  ["bun", "", "local"],
  ["ruby", "", "local"],
  ["ruby@2", "", "local"],
  ["cra", "", "local"],
  ["vite", "base", "local"],
  ["vite@5", "base", "local"],
  ["expo", "base", "local"],
  ["symfony", "base", "base"],
  ["symfony@7.4.7", "base", "local"],
])("in %s, .env.local finds %j in .env, and .env finds the %s value of a key that both set", (name, up, down) => {
  const files = { ".env": "BASE=base\nBOTH=base\nDOWN=/${BOTH}\n", ".env.local": "BOTH=local\nUP=/${BASE}\n" };
  const { values } = readFolder(name, files);
  expect(Object.fromEntries(values)).toEqual({ BASE: "base", BOTH: "local", UP: `/${up}`, DOWN: `/${down}` });
  expect(readFolder(name, files, "production", { BOTH: "outer" }).values.get("DOWN")).toBe("/outer");
});

test.each(["next", "vite@5", "expo", "symfony"])("%s places a refusal in the text that it concerns", (name) => {
  const local = name === "symfony" ? "Z=1\r\n\r\nA B=1\r\n" : "Z=1\r\n\r\nA=x$B\r\nB=y$A\r\n";
  const { refusal, values } = readFolder(name, { ".env": "X=1\r\nY=2\r", ".env.local": local });
  expect([refusal.file, refusal.at, values.size]).toEqual([1, local.indexOf("A"), 0]);
});
