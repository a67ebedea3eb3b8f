import { expect, test } from "vitest";
import { format } from "../../src/api/format.js";
import { EXTENSIONS, FAMILIES } from "../../src/syntax/names.js";
import { createRandom, randomInput } from "../support/random.js";
import * as api from "../support/subject.js";
import { applied, editor, EVERYWHERE, range } from "./editor.js";

/** Each token as "type:text". */
function spell({ data }, text, { semanticTokensProvider: { legend } }) {
  const lines = text.split(/\r\n?|\n/);
  const tokens = [];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    const [down, right, length, type] = data.slice(at, at + 4);
    expect(down > 0 || at === 0 || right >= data[at - 3]).toBe(true);
    [line, column] = [line + down, down ? right : column + right];
    expect(length > 0 && column + length <= lines[line].length).toBe(true);
    tokens.push(`${legend.tokenTypes[type]}:${lines[line].slice(column, column + length)}`);
  }
  return tokens;
}

test("semantic tokens count in UTF-16, and are cut at line ends", async () => {
  const { ask, client } = await editor();
  const tokens = async (name, text, within) =>
    spell(
      await ask(`semanticTokens/${within ? "range" : "full"}`, name, text, { range: within }),
      text,
      client.capabilities,
    ).join(" ");
  expect(await tokens("a.env", "export A=\"😀${B}\r\n\r\né\" # c\r\nC='${B}'\r\n")).toBe(
    "keyword:export property:A operator:= string:\"😀 variable:${B} string:é\" comment:# c property:C operator:= string:'${B}'",
  );
  expect(await tokens("a.kdl", "\ufeff(t)n k=1 /-x #true\n")).toBe(
    "type:t class:n property:k operator:= number:1 comment:/- comment:x keyword:#true",
  );
  expect(await tokens("a.kevs", "a = `x\ny`;\nb = 1;\n", range(1, 0, 3))).toBe("string:y`");
});

test("the outline nests, and shows no value but a node's first argument", async () => {
  const { ask } = await editor();
  const draw = (symbols) =>
    symbols
      .map(({ name, detail, children = [] }) =>
        [name, detail, children.length > 0 && `(${draw(children)})`].filter(Boolean).join(" "),
      )
      .join(", ");
  const outline = async (name, text) => draw(await ask("documentSymbol", name, text));
  expect(await outline("a.env", "export A=1\nbroken line\nB=2\n")).toBe("A, B");
  expect(await outline("a.kevs", "a = {b = 1;};\nc = [1; {d = 2;};];\n")).toBe("a (b), c (1 (d))");
  expect(await outline("a.kdl", 'step k=1 "Build" {\n  password "hunter2"\n}\n/- gone\n')).toBe(
    'step "Build" (password)',
  );
  const pem = "KEY=-----BEGIN PRIVATE KEY-----\nMIIEvQIBADANBgkqhkiG9w0BAQEFAASC=\n-----END PRIVATE KEY-----\n";
  expect(await outline("b.kv", pem)).not.toContain("MIIE");
});

test("blocks, long values and runs of comments fold", async () => {
  const { ask } = await editor();
  const folds = async (name, text) =>
    (await ask("foldingRange", name, text)).map(
      ({ startLine, endLine, kind = "" }) => `${startLine}-${endLine}${kind}`,
    );
  expect(await folds("a.kdl", "// a\n// b\nn {\n  m {\n    x\n  }\n  o { p; }\n}\n/* c\nd */\n")).toEqual([
    "0-1comment",
    "2-6",
    "3-4",
    "8-9comment",
  ]);
  expect(await folds("a.env", 'A=1 # a\n# b\nB="x\ny"\n# c\n\n# d\n')).toEqual(["2-3"]);
});

test("every request has a sound answer on random texts", async () => {
  const { client, actions } = await editor({ ".env.example": "# Text\nA=true\n# B=\n" });
  const random = createRandom(15);
  const order = (a, b) => a.line - b.line || a.character - b.character;
  const holds = (outer, inner) => order(outer.start, inner.start) <= 0 && order(inner.end, outer.end) <= 0;
  const isSound = ({ name, range: whole, selectionRange, children = [] }) =>
    name.trim() !== "" && holds(whole, selectionRange) && children.every(isSound);
  for (let round = 0; round < 150; round++) {
    const family = random.pick(FAMILIES);
    const text = randomInput(api, random, family).toString();
    const uri = await client.open(`.${EXTENSIONS[family]}`, text);
    const position = { line: random.below(4), character: random.below(8) };
    const [tokens, symbols, edits, offered] = await Promise.all([
      client.request("semanticTokens/range", uri, { range: EVERYWHERE }),
      client.request("documentSymbol", uri),
      client.request("formatting", uri),
      actions(uri),
      ...["hover", "completion", "foldingRange"].map((method) => client.request(method, uri, { position })),
    ]);
    spell(tokens, text, client.capabilities);
    expect(symbols.every(isSound), JSON.stringify(text)).toBe(true);
    if (edits.length > 0) {
      const { output } = format(text, { dialect: family });
      expect([output, output.replace(/\r?\n$/, "")], JSON.stringify(text)).toContain(applied(text, edits));
    }
    for (const { title, edit } of offered)
      expect(applied(text, edit.documentChanges[0].edits), JSON.stringify([title, text, edit])).not.toBe(text);
  }
  expect(client.messages.filter((message) => !message.includes("did not format"))).toEqual([]);
});
