import { Chalk } from "chalk";
import type { Colors } from "./theme.js";

// The sixteen basic colours follow the user's own palette, on light and dark backgrounds alike.
const chalk = new Chalk({ level: 1 });

export const COLORS: Colors = {
  error: chalk.red.bold,
  warning: chalk.yellow.bold,
  advice: chalk.cyan.bold,
  help: chalk.cyan,
  secondary: chalk.magenta,
  path: chalk.bold,
  gutter: chalk.dim,
  standIn: chalk.dim.italic,
  success: chalk.green,
};
