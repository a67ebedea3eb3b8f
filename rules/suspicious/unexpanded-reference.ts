import type { Rule } from "../../src/lint/rule.js";

export const unexpandedReference: Rule = {
  code: "L.31",
  name: "unexpanded-reference",
  summary: "The file's loader does not expand a reference as it was meant.",
  explanation:
    "Some loaders expand nothing. Others know only `${NAME}`, have no defaults, see only the keys above, or expand a `$` in the value of the variable once more. A reference that works is no finding, also where its variable comes from the environment.",
  examples: {
    dialect: "dotenv",
    loader: "python",
    bad: "HOST=db\nURL=http://$HOST/\n",
    good: "HOST=db\nURL=http://${HOST}/\n",
  },
  misreadings: {
    reference: {
      does: "does not expand this as it was meant",
      label: "a reference to a variable",
      advice: "write the value itself, or have the program expand it",
    },
    carried: {
      does: "changes the value of this variable as it puts it in",
      label: "a reference to a variable with special characters",
      advice: "write the value itself, or give the variable a value without `$` and `\\`",
    },
    order: {
      does: "expands this before its variable is set",
      label: "used here",
      advice: "move this line below the one that sets the variable",
    },
  },
  levels: { dotenv: "warn" },
};
