import type { Report, Summary } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import type { FindKinds, Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import type { Characters, Colors } from "./theme.js";

export const FORMATS = ["fancy", "narrated", "frame", "short", "json", "github", "gitlab", "sarif"] as const;

export type Format = (typeof FORMATS)[number];

/** A format for people, which may leave out some findings of a file that has very many. */
export const isReadable = (format: Format): boolean =>
  format === "fancy" || format === "narrated" || format === "frame";

/** Turns reports into text one at a time, so that nothing piles up. */
export interface Reporter {
  start?(): string;
  report(report: Report, sources: Sources): string;
  /** It changes nothing, so it can be asked again if the run fails at the last moment. */
  end(summary: Summary): string;
  /** What the user should know of the finished report, and would not see in it. */
  caveat?(): string | undefined;
}

/** What a format may say of a rule. */
export interface RuleInfo {
  code: string;
  name: string;
  summary: string;
  explanation: string;
  url?: string;
}

export interface Style {
  characters: Characters;
  colors: Colors;
  /** For a source that does not know its own kinds. */
  findKinds?: (source: Source, span: Span) => ReturnType<FindKinds>;
  context: number;
  tabWidth: number;
  width: number;
  /** Codes are terminal hyperlinks. */
  links: boolean;
  /** A link that is not a hyperlink is written out. */
  urls: boolean;
  showSecrets: boolean;
}

export interface ReporterOptions extends Style {
  rules: readonly RuleInfo[];
  version: string;
  /** A file's path from the root of its repository. */
  repositoryPath(file: string): string;
}

export const DEFAULT_LAYOUT = { context: 1, tabWidth: 4, width: 120 };

/** The range that each number of the layout may take. */
export const LAYOUT_LIMITS = { context: [0, 1000], tabWidth: [1, 16], width: [20, 10_000] } as const;
