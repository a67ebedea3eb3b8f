import { type MarkupContent, MarkupKind } from "vscode-languageserver";

/** Builds what an editor shows, in the format that it takes. A file's text stays text: it cannot link or load anything. */
export interface Markup {
  text(text: string): string;
  code(text: string): string;
  bold(text: string): string;
  lines(lines: readonly string[]): string;
  /** Leaves out empty paragraphs. */
  content(paragraphs: readonly string[]): MarkupContent;
}

const contentIn =
  (kind: MarkupKind): Markup["content"] =>
  (paragraphs) => ({ kind, value: paragraphs.filter(Boolean).join("\n\n") });

function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  const padding = /^[` ]|[` ]$/.test(text) && text.trim() ? " " : "";
  return fence + padding + text + padding + fence;
}

const MARKDOWN: Markup = {
  text: (text) => text.replace(/[\\`*_[\]<>&|~]|^[#+=-]|(?<=^\d+)[.)]|\$(?=\()/g, "\\$&"),
  code: fenced,
  bold: (text) => `**${text}**`,
  lines: (lines) => lines.join("  \n"),
  content: contentIn(MarkupKind.Markdown),
};

const PLAIN: Markup = {
  text: (text) => text,
  code: (text) => `\`${text}\``,
  bold: (text) => text,
  lines: (lines) => lines.join("\n"),
  content: contentIn(MarkupKind.PlainText),
};

export const markupOf = (kind: MarkupKind): Markup => (kind === MarkupKind.Markdown ? MARKDOWN : PLAIN);
