import { expect, test } from "vitest";
import { corpus } from "../support/index.js";
import { INVARIANTS } from "../support/invariants.js";
import * as api from "../support/subject.js";

function tokens(dialect, text) {
  const bytes = Buffer.from(text);
  return api
    .tokensOf(bytes, api.DIALECTS[dialect](bytes))
    .filter(({ kind }) => kind !== "space" && kind !== "newline")
    .map(({ kind, start, end }) => `${kind}(${bytes.subarray(start, end)})`)
    .join(" ");
}

test.each([
  [
    "kv",
    "\ufeff#!/bin/x\n A = b # c\r\noops here",
    "mark(\ufeff) comment(#!/bin/x) key(A) operator(=) text( b # c) broken(oops) broken(here)",
  ],
  ["voll", "a.b=1\r\n", "key(a.b) operator(=) text(1\r)"],
  [
    "dotenv",
    'export A = "x\ny" # c\nB=1#d\nC # e\n',
    'keyword(export) key(A) operator(=) string("x\ny") comment(# c) key(B) operator(=) text(1) comment(#d) key(C) comment(# e)',
  ],
  ["dotenv", "A='x'y\nB=\"open\n", "key(A) operator(=) string('x') broken(y) key(B) operator(=) string(\"open)"],
  [
    "ecf",
    'format 2\n##\nx\n##\na b: -1\nc: "\n"d\ne: TRUE\nf: g\n',
    'keyword(format) number(2) comment(##\nx\n##) key(a b) operator(:) number(-1) key(c) operator(:) string("\n"d) key(e) operator(:) keyword(TRUE) key(f) operator(:) broken(g)',
  ],
  [
    "kevs",
    "a = [1; `x`; true;]; # c\n",
    "key(a) operator(=) open([) number(1) terminator(;) string(`x`) terminator(;) keyword(true) terminator(;) close(]) terminator(;) comment(# c)",
  ],
  [
    "kdl2",
    '/- (t)n "k" /* c */ = w \\ // d\n 1 { x #true; }\n',
    'slashdash(/-) parenthesis(() type(t) parenthesis()) name(n) key("k") comment(/* c */) operator(=) text(w) continuation(\\) comment(// d) number(1) open({) name(x) keyword(#true) terminator(;) close(})',
  ],
  ["kdl2", 'n 1. "open\n', 'name(n) broken(1.) string("open)'],
])("%s %j", (dialect, text, expected) => {
  expect(tokens(dialect, text)).toBe(expected);
});

for (const name of ["kdl1", "kdl2", "kevs", "ecf", "voll"]) {
  const suite = corpus(name);
  test.skipIf(!suite)(`the tokens of the public ${name} suite cover each case and agree with its tree`, () => {
    const holds = INVARIANTS["the tokens cover every byte once, and agree with the tree"];
    for (const { input } of suite.cases) expect(() => holds(api, Buffer.from(input), name), input).not.toThrow();
  });
}
