import type { Rule } from "../../src/lint/rule.js";

export const unquotedSpace: Rule = {
  code: "L.21",
  name: "unquoted-space",
  summary: "An unquoted value holds a space.",
  explanation:
    "Most loaders read `NAME=Ada Lovelace` whole. Some refuse the file, and a shell that sources it runs `Lovelace` as a command. Turn this on if a shell reads your files.",
  examples: { dialect: "dotenv", bad: "NAME=Ada Lovelace\n", good: 'NAME="Ada Lovelace"\n' },
  misreadings: {
    space: { does: "needs quotes around a value with a space", label: "this has a space, and no quotes" },
    "quoted-space": { does: "splits a value at a space, even in quotes", label: "this has a space" },
  },
  levels: { dotenv: "off" },
  dotenvLinter: ["ValueWithoutQuotes"],
};
