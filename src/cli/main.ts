import { RULES } from "../../rules/all.js";
import { EXIT } from "./failures.js";
import { isWritingToStream } from "./output.js";
import { run } from "./program.js";

run(process.argv.slice(2), RULES).then(
  (status) => {
    process.exitCode = status;
    // All other output is written by now, and leaving at once spares Node a millisecond of tidying up.
    if (!isWritingToStream()) process.exit();
  },
  // Even standard error cannot be written.
  () => (process.exitCode = EXIT.failure),
);
