import type { Severity } from "./diagnostic.js";

/** A named text. Offsets into it index `text` as it is given: UTF-16 units of a string, or bytes. */
export interface SourceText {
  name: string;
  text: string | Uint8Array;
}

export interface LabelInit {
  start: number;
  /** Exclusive. Without it the label is an empty span. */
  end?: number;
  message?: string;
  /** The first label is the primary one unless another says so. */
  primary?: boolean;
  /** For a label in another text than the diagnostic's own. */
  source?: SourceText;
}

/** A diagnostic as a program writes it down. */
export interface DiagnosticInit {
  message: string;
  code?: string;
  /** The default is "error". */
  severity?: Severity;
  help?: string;
  url?: string;
  source?: SourceText;
  labels?: LabelInit[];
  /** The start of a chain that is followed through `Error.cause`. */
  cause?: unknown;
  /** These share the diagnostic's source unless they have their own. */
  related?: (DiagnosticInit | Error)[];
}

export class DiagnosticError extends Error {
  override name = "DiagnosticError";
  diagnostic: DiagnosticInit;

  constructor(diagnostic: DiagnosticInit, options?: { cause?: unknown }) {
    if (typeof diagnostic?.message !== "string") throw new TypeError("a diagnostic needs a `message` string");
    const cause = options?.cause ?? diagnostic.cause;
    super(diagnostic.message, cause === undefined ? undefined : { cause });
    this.diagnostic = diagnostic;
  }

  /** Attaches the text that the labels point into, for code that learns of it only after the error was made. */
  withSource(source: SourceText): this {
    this.diagnostic = { ...this.diagnostic, source };
    return this;
  }
}
