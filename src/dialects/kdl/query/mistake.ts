import type { Span } from "../../../source/span.js";

/** A query with one mistake mended. It may hold further ones. */
export interface Mending {
  query: string;
  /** The change in words, for where no query that works can be shown. */
  advice: string;
  /** What the query is for, if the author may have meant something else: "for a descendant". */
  purpose?: string | undefined;
}

/** What the parser of queries throws. Its span counts bytes. */
export class Mistake extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly label: string,
    readonly help: string | Mending,
  ) {
    super(message);
  }
}
