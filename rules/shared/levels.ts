import type { Level, Rule } from "../../src/lint/rule.js";
import { FAMILIES, type Family } from "../../src/syntax/names.js";

export const inEveryDialect = (level: Level): Rule["levels"] =>
  Object.fromEntries(FAMILIES.map((family) => [family, level]));

export const inFlatDialects = (level: Level): Record<Family, Level | undefined> => ({
  kv: level,
  voll: level,
  dotenv: level,
  ecf: level,
  kevs: undefined,
  kdl: undefined,
});

/** The place of an error in Appendix B of Kv Format 1.0. */
export const specUrl = (anchor: string): string => `https://kvformat.org/spec/1.0-rc4.html#${anchor}`;
