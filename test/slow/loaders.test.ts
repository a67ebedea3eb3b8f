import { parseEnv } from "node:util";
import dotenv from "dotenv";
import { expect, test } from "vitest";
import { found, hasTool, project } from "../support/index.js";

const PYTHON = "/usr/bin/python3";
const canRun = hasTool(PYTHON, "-c", "import dotenv");
/** The loader gives no value for `A`. */
const NONE = undefined;

// What the help texts say of each loader: [input, rule, npm dotenv, Node, python-dotenv, sh].
test.skipIf(!canRun).each([
  ["A=ab#cd\n", "ambiguous-hash", "ab", "ab", "ab#cd", "ab#cd"],
  ["A=#fff\n", "ambiguous-hash", "", "", "#fff", "#fff"],
  ["A= #fff\n", "ambiguous-hash", "", "", "#fff", ""],
  ['A="#fff"\n', NONE, "#fff", "#fff", "#fff", "#fff"],
  ["A= # note\n", NONE, "", "", "# note", ""],
  ["A=`x`\n", NONE, "x", "x", "`x`", ""],
  ["A\n", "missing-operator", NONE, NONE, null, NONE],
  ["A: 1\n", "missing-operator", "1", NONE, NONE, NONE],
  ["\ufeffA=1\n", "bom", "1", NONE, NONE, NONE],
  ["A = 1\n", "space-around-operator", "1", "1", "1", NONE],
  ["A= 1\n", "space-around-operator", "1", "1", "1", NONE],
  ["A=one two\n", "unquoted-space", "one two", "one two", "one two", NONE],
  ["A=“x”\n", "curly-quotes", "“x”", "“x”", "“x”", "“x”"],
  ['A="a\\"b"\n', "ambiguous-escape", 'a\\"b', "a\\", 'a"b', 'a"b'],
  ['A="a\\tb"\n', "ambiguous-escape", "a\\tb", "a\\tb", "a\tb", "a\\tb"],
  ["A=1\nA=2\n", "duplicate-key", "2", "2", "2", "2"],
  ["A=${B/x\n", "bad-substitution", "${B/x", "${B/x", "${B/x", NONE],
  ["A=${}\n", "bad-substitution", "${}", "${}", "", NONE],
  ["A=${b c}\n", "bad-substitution", "${b c}", "${b c}", "", NONE],
  ['A="x"y\n', "unexpected-token", '"x"y', "x", NONE, "xy"],
  ["A='it's'\n", "unexpected-token", "it's", "it", NONE, NONE],
  ['A="d\\"\nB=1\n', "unterminated-string", "d\\", "d\\", "d\\", NONE],
  ['A="d\\\\"\nB="1"\n', "unterminated-string", "d\\\\", "d\\\\", NONE, "d\\"],
  ["A='d\\'\nB='1'\n", "unterminated-string", "d\\", "d\\", NONE, "d\\"],
])("%j (%s)", (input, rule, npm, node, python, shell) => {
  const { exec } = project({ "test.env": input });
  const rules = found(input, { dialect: "dotenv", rules: rule ? { [rule]: "warn" } : {} }).map(
    (finding) => finding.split("@")[0],
  );
  expect({
    rules,
    npm: dotenv.parse(input).A,
    node: parseEnv(input).A,
    python: JSON.parse(
      exec(PYTHON, ["-c", 'import dotenv, json; print(json.dumps(dotenv.dotenv_values("test.env")))']).stdout,
    ).A,
    shell: /^A=(.*)$/m.exec(
      exec("env", ["-i", "PATH=/nonexistent", "/bin/sh", "-c", "set -a; . ./test.env; /usr/bin/env"]).stdout,
    )?.[1],
  }).toEqual({ rules: rule ? [rule] : [], npm, node, python, shell });
});
