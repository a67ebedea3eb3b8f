import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/flags.js";
import { project } from "../support/index.js";

test("the first help is short, and what it names is in the help of `check`", () => {
  const { run } = project();
  const overview = run(["--help"]).stdout;
  const whole = run(["check", "--help"]).stdout;
  expect(overview.split("\n").length).toBeLessThan(42);
  expect(overview).not.toMatch(/.{81}/);
  expect(overview.match(/(?<=^ {2})(?!voll-lint)[a-z]+/gm).toSorted()).toEqual(COMMANDS.toSorted());
  for (const flag of [...overview.match(/^ {2}--\S+( <\w+>)?/gm), "--tab-width"]) expect(whole).toContain(flag);
});

test.each([
  [["--check"], "it is a flag of `fmt` or `convert`"],
  [["query", "a"], "run `voll-lint query --help`"],
  [["format"], "did you mean `fmt`?"],
  [["--loader", "docker-compose"], "did you mean `compose`?"],
  [["query", "a.b", "a.kdl"], "For a path, write `a > b`."],
  [["loaders", "old.env"], "is not UTF-8 text"],
])("%j says what to do", (args, advice) => {
  const { run } = project({ "a.kdl": "a { b; }\n", "old.env": Buffer.from("A=caf\xe9\n", "latin1") });
  expect(run(args).stderr).toContain(advice);
});

test("`loaders` tells masked readings apart, keeps the file's order, and stars Vite only for its keys", () => {
  const { stdout } = project({
    "package.json": '{"dependencies":{"vite":"7"}}',
    ".env": 'PASSWORD=x\nVITE_A="1"\nPASSWORD=kite42$moss#9\n',
  }).run(["loaders", ".env"]);
  const [open, secret] = stdout.split("\n\n").filter((part) => part.includes("(line "));
  expect(open).toMatch(/^VITE_A [^]*vite\*/);
  expect(secret).toMatch(/cut short \(variant 1\)[^]*cut short \(variant 2\)/);
  expect(secret).not.toMatch(/\*|kite|moss/);
});
