import { appendFileSync } from "node:fs";

/** Ends a run that cannot start as the command ends one that fails. The text is ours, and needs no escaping. */
export function giveUp(reason) {
  const { GITHUB_ACTIONS, GITHUB_STEP_SUMMARY } = process.env;
  console.error(`voll-lint: ${reason}`);
  try {
    if (GITHUB_ACTIONS === "true") {
      console.error(`::error title=voll-lint failed::${reason}`);
      if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, `\n### voll-lint\n\nThe run failed: ${reason}\n`);
    }
  } finally {
    process.exit(2);
  }
}
