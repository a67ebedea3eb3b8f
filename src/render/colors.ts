import { Chalk } from "chalk";
import type { TextKind } from "../source/source.js";
import type { Colors, Paint } from "./theme.js";

// The sixteen basic colours follow the user's own palette, on light and dark backgrounds alike.
const chalk = new Chalk({ level: 1 });

export const REPORT_COLORS: Colors = {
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

// Red, yellow, magenta and bold are left to labels. Plain blue is too dark on black in several stock palettes.
const TEXT_COLORS: Record<TextKind, Paint> = {
  key: chalk.blueBright,
  string: chalk.green,
  number: chalk.cyan,
  keyword: chalk.cyan.italic,
  comment: chalk.dim,
};

export const COLORS: Colors = { ...REPORT_COLORS, ...TEXT_COLORS };
