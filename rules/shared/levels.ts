import type { Level, Rule } from "../../src/lint/rule.js";

export const inEveryDialect = (level: Level): Rule["levels"] => ({
  kv: level,
  voll: level,
  dotenv: level,
  ecf: level,
  kevs: level,
  kdl: level,
});

export const inFlatDialects = (level: Level): Rule["levels"] => ({ kv: level, voll: level, dotenv: level, ecf: level });

/** The place of an error in Appendix B of Kv Format 1.0. */
export const specUrl = (anchor: string): string => `https://kvformat.org/spec/1.0-rc4.html#${anchor}`;
