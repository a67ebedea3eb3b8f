import { RULES } from "../../rules/all.js";
import { EXIT } from "./failures.js";
import { isWritingToStream } from "./output.js";
import { run } from "./program.js";

// The parts that load on first use need this one to have finished loading.
Promise.resolve()
  .then(() => run(process.argv.slice(2), RULES))
  .then(
    (status) => {
      process.exitCode = status;
      // All other output is written by now, and leaving at once spares Node a millisecond of tidying up.
      if (!isWritingToStream()) process.exit();
    },
    // Even standard error cannot be written.
    () => (process.exitCode = EXIT.failure),
  );
