// What the property tests, the fuzzer and the benchmark look at: the library, and the parts of the engine below it.
export * from "../../src/api/index.js";
export { pickerFor } from "../../src/api/loaders.js";
export { RULES } from "../../rules/all.js";
export { DIALECTS } from "../../src/dialects/all.js";
export { check } from "../../src/lint/check.js";
export { diagnose, toBriefReport } from "../../src/lint/diagnose.js";
export { createPlan } from "../../src/lint/settings.js";
export { DIALECT_NAMES, EXTENSIONS, familyOf } from "../../src/syntax/names.js";
export { tokensOf } from "../../src/syntax/tokens.js";
export { descendantsOf, readTree } from "../../src/syntax/tree.js";
export { LOADER_NAMES } from "../../src/syntax/loader-names.js";
export { describeDifferences } from "../../src/cli/loaders.js";
export { LOADERS } from "../../src/loaders/models/index.js";
export { short } from "../../src/render/short.js";
export { styleOf } from "../../src/render/style.js";
export { openSource } from "../../src/syntax/scan.js";
export { checkConvert, checkFormat, isValid } from "./rewriting.js";
