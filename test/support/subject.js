// What the property tests, the fuzzer and the benchmark look at: the library, and the parts of the engine below it.
export * from "../../src/api/index.js";
export { RULES } from "../../rules/all.js";
export { DIALECTS } from "../../src/dialects/all.js";
export { check } from "../../src/lint/check.js";
export { diagnose } from "../../src/lint/diagnose.js";
export { createPlan } from "../../src/lint/settings.js";
export { DIALECT_NAMES, EXTENSIONS, familyOf } from "../../src/syntax/names.js";
export { tokensOf } from "../../src/syntax/tokens.js";
export { descendantsOf, readTree } from "../../src/syntax/tree.js";
export { LOADER_NAMES } from "../../src/syntax/loader-names.js";
