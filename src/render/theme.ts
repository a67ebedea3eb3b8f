import type { Severity } from "../diagnostic/diagnostic.js";
import type { TextKind } from "../source/source.js";

/** The characters that the fancy format draws with. Each is one column wide. */
export interface Characters extends Record<Severity, string> {
  horizontal: string;
  vertical: string;
  /** The gutter beside a row of labels. */
  margin: string;
  /** The gutter where lines are left out. */
  gap: string;
  topCorner: string;
  bottomCorner: string;
  branch: string;
  underline: string;
  /** Where a label's message hangs from its underline. */
  anchor: string;
  /** Marks an empty span. */
  pointer: string;
  arrow: string;
  ellipsis: string;
}

export type Paint = (text: string) => string;

/** A kind of text that has no colour here stays plain. */
export interface Colors extends Record<Severity, Paint>, Partial<Record<TextKind, Paint>> {
  help: Paint;
  /** Labels other than the primary one. */
  secondary: Paint;
  path: Paint;
  /** Line numbers and the frame. */
  gutter: Paint;
  /** Escapes and masks, which stand in for the file's own text. */
  standIn: Paint;
  success: Paint;
}

export const UNICODE: Characters = {
  error: "×",
  warning: "!",
  advice: "i",
  horizontal: "─",
  vertical: "│",
  margin: "·",
  gap: "┆",
  topCorner: "╭",
  bottomCorner: "╰",
  branch: "├",
  underline: "─",
  anchor: "┬",
  pointer: "▲",
  arrow: "▶",
  ellipsis: "…",
};

export const ASCII: Characters = {
  error: "x",
  warning: "!",
  advice: "i",
  horizontal: "-",
  vertical: "|",
  margin: ":",
  gap: ":",
  topCorner: ",",
  bottomCorner: "`",
  branch: "|",
  underline: "^",
  anchor: "^",
  pointer: "^",
  arrow: ">",
  ellipsis: "~",
};

const plain: Paint = (text) => text;

export const NO_COLORS: Colors = {
  error: plain,
  warning: plain,
  advice: plain,
  help: plain,
  secondary: plain,
  path: plain,
  gutter: plain,
  standIn: plain,
  success: plain,
};
