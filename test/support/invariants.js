// What must hold for any input. The property tests and the fuzzer both run these, each with its own build.
import assert from "node:assert/strict";
import { parseEnv } from "node:util";
import { parse as parseKdl2 } from "@bgotink/kdl";
import dotenv from "dotenv";
import { FEATURE_INVARIANTS } from "./feature-invariants.js";
import { CANARY, FORMATS, isFlat, optionsFor, randomText, withLine } from "./random.js";
import { SHORTCUT_INVARIANTS } from "./shortcut-invariants.js";

const SECRET_LINES = { ecf: `password: "${CANARY}"`, kevs: `password = "${CANARY}";`, kdl: `password "${CANARY}"` };

const pairsOf = (api, input, dialect) => api.parse(input, { dialect }).entries.map(({ key, value }) => [key, value]);
const hasErrors = (diagnostics) => diagnostics.some(({ severity }) => severity === "error");

export function applyEdits(input, edits) {
  const parts = edits.flatMap(({ start, text }, index) => [
    input.subarray(edits[index - 1]?.end.offset ?? 0, start.offset),
    Buffer.from(text),
  ]);
  return Buffer.concat([...parts, input.subarray(edits.at(-1).end.offset)]);
}

/** With `isCareful`, each item is a copy of its own and every rule sees all of them. That must change nothing. */
export function findingsOf(api, input, name, isCareful) {
  const dialect = api.DIALECTS[name](input);
  const copying = (sink) => ({
    fault: (fault) => sink.fault(fault),
    pair: (item) => sink.pair({ ...item }),
    open: (item) => sink.open?.({ ...item }),
    close: (...args) => sink.close?.(...args),
    comment: (...args) => sink.comment?.(...args),
    blank: (...args) => sink.blank?.(...args),
    wantsDropped: sink.wantsDropped,
  });
  const careful = { ...dialect, traits: 0, parse: (bytes, from, sink) => dialect.parse(bytes, from, copying(sink)) };
  const levels = new Map(api.RULES.map((rule) => [rule.name, "warn"]));
  const plan = api.createPlan(api.RULES, dialect.family, { levels, options: new Map() });
  const { file, findings } = api.check("", input, () => (isCareful ? careful : dialect), plan, {});
  return findings
    .map(({ rule, detail }) => JSON.stringify([rule.name, detail.start, detail.end, rule.describe?.(detail, file)]))
    .sort();
}

export const INVARIANTS = {
  ...FEATURE_INVARIANTS,
  ...SHORTCUT_INVARIANTS,

  "spans lie inside the file, in order"(api, input, dialect, random) {
    let previous = 0;
    for (const diagnostic of api.lint(input, optionsFor(api, dialect, random)).diagnostics) {
      assert(diagnostic.start.offset >= previous);
      previous = diagnostic.start.offset;
      assert(diagnostic.message && diagnostic.help);
      assert.doesNotMatch(diagnostic.message + diagnostic.help, /undefined/);
      for (const { start, end } of [diagnostic, ...diagnostic.labels, ...(diagnostic.fix?.edits ?? [])]) {
        assert(
          start.offset >= 0 && start.offset <= end.offset && end.offset <= input.length,
          JSON.stringify(diagnostic),
        );
        assert(start.line >= 1 && start.column >= 1 && end.line >= start.line);
      }
      diagnostic.fix?.edits.forEach((edit, index, edits) =>
        assert(index === 0 || edit.start.offset >= edits[index - 1].end.offset),
      );
    }
  },

  "no report drives a terminal or a runner"(api, input, dialect, random) {
    const format = random.pick(FORMATS);
    const result = api.lint(input, { ...optionsFor(api, dialect, random), path: randomText(random, 3) || "x" });
    const text = api.render(result, {
      format,
      width: random.pick([20, 40, 120]),
      context: random.below(3),
      ascii: random.chance(0.3),
    });
    assert.doesNotMatch(text, /[\0-\x09\x0b-\x1f\x7f-\x9f\u200b\u2028-\u202e\ufeff]|##\[/);
    if (format === "github") assert.equal(text.match(/^::(?:error|warning) title=[^:]*::.*\n/gm)?.join("") ?? "", text);
    else assert.doesNotMatch(text, /^\s*::/m);
    if (["json", "gitlab", "sarif"].includes(format)) JSON.parse(text);
  },

  "a secret on a line of its own is in no report"(api, input, dialect, random) {
    const line =
      SECRET_LINES[dialect.replace(/\d/, "")] ?? `DB_PASSWORD${random.pick(["=", " = ", ": ", " ", "+="])}${CANARY}`;
    const result = api.lint(withLine(random, input, line), optionsFor(api, dialect, random));
    assert.doesNotMatch(api.render(result, { format: random.pick(FORMATS), context: 3 }), new RegExp(CANARY));
  },

  "safe fixes keep every value"(api, input, dialect, random) {
    const { output } = api.fix(input, optionsFor(api, dialect, random));
    const [before, after] = [input, output].map((bytes) => pairsOf(api, bytes, dialect));
    assert.deepEqual(after.slice(0, before.length), before);
    const standing = new Map(after);
    for (const [key, value] of new Map(before)) assert.equal(standing.get(key), value);
    if (dialect !== "dotenv" || hasErrors(api.lint(input, { dialect }).diagnostics)) return;
    assert.deepEqual(dotenv.parse(Buffer.from(output)), dotenv.parse(input));
  },

  "a fix removes its finding, adds no error, and writes the line that its help shows"(api, input, dialect, random) {
    const options = { ...optionsFor(api, dialect, random), showSecrets: true };
    const { diagnostics } = api.lint(input, options);
    const count = (all, name, severity) =>
      all.filter((each) => each.name === name && each.severity === severity).length;
    for (const { name, severity, message, help, fix } of diagnostics.filter((each) => each.fix).slice(0, 4)) {
      const output = applyEdits(input, fix.edits);
      if (message.startsWith("this file is UTF-")) continue;
      const after = api.lint(output, options).diagnostics;
      assert(count(after, name, severity) < count(diagnostics, name, severity), `${name} stays`);
      // A guess that makes a line readable may bring to light what a loader has against it, as may an LF after a lone CR.
      const uncovers = !fix.safe || (name === "missing-final-eol" && input.at(-1) === 0x0d);
      const errorsOf = (bytes, rule) =>
        count(api.lint(bytes, { ...options, loader: undefined }).diagnostics, rule, "error");
      for (const other of after.filter((each) => each.severity === "error"))
        assert(
          count(after, other.name, "error") <= count(diagnostics, other.name, "error") ||
            (uncovers && options.loader && errorsOf(output, other.name) <= errorsOf(input, other.name)),
          `${name} adds ${other.name}`,
        );
      // Only a line that is shown whole and without escapes can be looked for.
      const shown = [...help.matchAll(/(?:write|or|at|read|leave) `([^`]+)`/g)].map((match) => match[1]);
      if (!/write `/.test(help) || /<|\.\.\.|``/.test(help) || name === "invalid-character") continue;
      const text = output.toString().replaceAll("\t", " ");
      assert(
        shown.some((line) => text.includes(line)),
        `${name}: ${help}`,
      );
    }
  },

  "a safe fix keeps what npm dotenv and Node read"(api, input, dialect, random) {
    if (dialect !== "dotenv") return;
    const options = optionsFor(api, dialect, random);
    const offered = api.lint(input, options).diagnostics.filter(({ fix, code }) => fix?.safe && code !== "B.2");
    for (const output of offered.map(({ fix }) => applyEdits(input, fix.edits))) {
      for (const read of [dotenv.parse, parseEnv]) {
        const after = read(output.toString());
        for (const [key, value] of Object.entries(read(input.toString())))
          if (/^[\w.-]+$/.test(key)) assert.equal(after[key], value);
      }
    }
  },

  "a file with a conflict marker is never changed"(api, input, dialect, random) {
    const at = input.lastIndexOf("\n", random.below(input.length + 1)) + 1;
    const marker = Buffer.from(random.pick(["<<<<<<< HEAD\n", "=======\r\n", ">>>>>>> main\n"]));
    const marked = Buffer.concat([input.subarray(0, at), marker, input.subarray(at)]);
    if (api.lint(marked, { dialect }).diagnostics[0]?.message.startsWith("this file is UTF-")) return;
    assert.deepEqual(
      Buffer.from(api.fix(marked, { ...optionsFor(api, dialect, random), unsafe: true }).output),
      marked,
    );
  },

  "fixing twice equals fixing once"(api, input, dialect, random) {
    const options = { ...optionsFor(api, dialect, random), unsafe: random.chance(0.7) };
    const { output } = api.fix(input, options);
    assert.deepEqual(api.fix(output, options).output, output);
  },

  "no fix creates a duplicate key"(api, input, dialect, random) {
    if (!["kv", "voll"].includes(dialect) || /UTF-(?:16|32)[LB]E/.test(api.lint(input).diagnostics[0]?.message)) return;
    const repeats = (bytes) => {
      const keys = pairsOf(api, bytes, dialect).map(([key]) => key);
      return keys.length - new Set(keys).size;
    };
    assert(repeats(api.fix(input, { ...optionsFor(api, dialect, random), unsafe: true }).output) <= repeats(input));
  },

  async "any chunking of a stream gives the same result"(api, input, dialect, random) {
    const options = { dialect, comments: true, blanks: true, shebang: true };
    const chunks = [];
    for (let at = 0; at < input.length; at += chunks.at(-1).length)
      chunks.push(input.subarray(at, at + random.pick([0, 1, 1, 2, 7, 64, 2000])));
    const streamed = [];
    for await (const found of api.parseStream(chunks, options)) streamed.push(found);
    assert.deepEqual(streamed, [...api.parseIter(input, options)]);
  },

  "the tokens cover every byte once, and agree with the tree"(api, input, name) {
    const dialect = api.DIALECTS[name](input);
    const tokens = api.tokensOf(input, dialect);
    tokens.forEach(({ start, end }, index) => assert(start === (tokens[index - 1]?.end ?? 0) && end > start));
    assert.equal(tokens.at(-1)?.end ?? 0, input.length);
    const { root, comments, faults } = api.readTree("", input, dialect);
    if (faults.length > 0) return;
    const kinds = new Map(tokens.map(({ kind, start, end }) => [`${start}-${end}`, kind]));
    const expect = (start, end, pattern) =>
      start >= end || assert.match(kinds.get(`${start}-${end}`) ?? "none", pattern);
    assert(!tokens.some(({ kind }) => kind === "broken"));
    // A VOLL comment has its CR, and the token leaves that to the line end.
    for (const { start, end } of comments)
      expect(start, input[end - 1] === 13 && input[end] === 10 && name === "voll" ? end - 1 : end, /comment/);
    for (const node of api.descendantsOf(root)) {
      expect(node.keyStart, node.keyEnd, node.kind === "node" ? /name/ : /key$/);
      expect(node.typeStart, node.typeEnd, /type/);
      if (node.operator !== -1) expect(node.operator, node.operator + 1, /operator/);
      if (node.kind === "scalar") expect(node.valueStart, node.valueEnd, /string|text|number|keyword/);
      if (node.opener !== -1) expect(node.opener, node.opener + 1, /open/);
      if (node.closer !== -1) expect(node.closer, node.closer + 1, /close/);
    }
  },

  "no rule keeps the parser's item, or has a trigger that hides a finding"(api, input, dialect) {
    assert.deepEqual(findingsOf(api, input, dialect, false), findingsOf(api, input, dialect, true));
  },

  "a document has the errors that a check has"(api, input, dialect) {
    const document = api.parseDocument(input, { dialect });
    JSON.stringify(document);
    assert.equal(hasErrors(document.diagnostics), hasErrors(api.lint(input, { dialect }).diagnostics));
  },

  "after set, a fresh parse reads the new value and all else is unchanged"(api, input, dialect, random) {
    const document = api.parseDocument(input, { dialect });
    if (document.diagnostics.length > 0) return;
    const entriesOf = (bytes) => api.parse(bytes, { dialect: document.dialect, comments: true }).entries;
    const before = entriesOf(input);
    const entry = random.pick(before.filter(({ type }) => type === "pair"));
    const key =
      entry && random.chance(0.7)
        ? (entry.path ?? entry.key)
        : isFlat(dialect)
          ? "ADDED"
          : [...(entry?.path.slice(0, -1) ?? []), "added"];
    const value =
      isFlat(dialect) && dialect !== "ecf"
        ? randomText(random, 4)
        : random.pick([randomText(random, 4), randomText(random, 9), 7, -(2n ** 63n), true]);
    const isNew = !document.has(key);
    try {
      document.set(key, value);
    } catch (error) {
      assert.equal(error.name, "DiagnosticError", error.stack);
      return assert.deepEqual(Buffer.from(document.toBytes()), input);
    }
    const fresh = api.parseDocument(document.toBytes(), { dialect: document.dialect });
    assert.deepEqual(fresh.diagnostics, []);
    const read = fresh.get(key);
    assert.deepEqual(read?.arguments ? (read.arguments[0].value ?? read.arguments[0]) : read, value);
    const [old, now] = [before, entriesOf(document.toBytes())].map((entries) =>
      entries.map((each) => JSON.stringify([each.key, each.value, each.text])),
    );
    const first = now.findIndex((each, index) => each !== old[index]);
    if (first === -1) return assert.deepEqual(now, old);
    const grew = isNew || now.length > old.length;
    assert.deepEqual(now.toSpliced(first, 1), grew ? old : old.toSpliced(first, 1));
  },

  "delete removes a key and breaks nothing"(api, input, dialect, random) {
    const document = api.parseDocument(input, { dialect });
    const keys = document.keys();
    if (keys.length === 0) return;
    const wasValid = !hasErrors(document.diagnostics);
    const key = random.pick(keys);
    assert(document.delete(key));
    if (!wasValid) return;
    assert(!hasErrors(document.diagnostics));
    assert.deepEqual(
      document.keys(),
      keys.filter((other) => other !== key),
    );
  },

  "npm dotenv reads a clean file as we do"(api, input, dialect) {
    if (dialect !== "dotenv" || api.lint(input, { dialect }).diagnostics.length > 0) return;
    // It assigns to a plain object, which takes no key of this name.
    const pairs = pairsOf(api, input, dialect).filter(([key]) => key !== "__proto__");
    assert.deepEqual(Object.fromEntries(pairs), { ...dotenv.parse(input) });
  },

  "another KDL v2 parser gives the same verdict"(api, input, dialect) {
    if (dialect !== "kdl2" || !Buffer.from(input.toString()).equals(input)) return;
    // That parser takes forbidden code points and some broken numbers for identifiers, which the specification does not.
    const { diagnostics } = api.lint(input, { dialect });
    if (diagnostics.some(({ code, message }) => code === "B.3" || message.includes("is not a number"))) return;
    let isValid = true;
    try {
      parseKdl2(input.toString());
    } catch {
      isValid = false;
    }
    assert.equal(!hasErrors(diagnostics), isValid);
  },
};
