import { type Event, parseEvents, YAMLException } from "js-yaml";

/** Why a file cannot be read. `at` is an index into its text. */
export class YamlError {
  constructor(
    readonly reason: string,
    readonly at: number,
  ) {}
}

const PADDING = " ".repeat(64);
/** Each costs a reading of the whole file. */
const MOST_TRIES = 40;
const CLOSING_LINE = /^ *[\]}]/gm;

/**
 * The events of a YAML text, and the way from their offsets to indexes of the text.
 *
 * Compose takes the later lines of brackets and quotes at any indentation, and most people close a `[` below its key.
 * The YAML specification and js-yaml refuse that, so such lines are indented for the parser.
 */
export function readEvents(text: string): { events: Event[]; indexOf(offset: number): number } {
  let padded: number[] = [];
  const indexOf = (offset: number): number => {
    let low = 0;
    for (let high = padded.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (padded[middle]! + middle * PADDING.length < offset) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? offset : Math.max(padded[low - 1]!, offset - low * PADDING.length);
  };
  for (let tries = 1; ; tries++) {
    try {
      const pieces = [0, ...padded].map((start, index) => text.slice(start, padded[index]));
      return { events: parseEvents(pieces.join(PADDING), {}), indexOf };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const at = indexOf(error.mark?.position ?? 0);
      const line = text.lastIndexOf("\n", at - 1) + 1;
      // The parser's reason goes on to quote the file in a few cases, and the file may hold secrets.
      if (error.reason !== "deficient indentation" || tries === MOST_TRIES || padded.includes(line))
        throw new YamlError(error.reason.replace(/(?::| ") ?\S.*/s, ""), at);
      const closing = tries === 1 ? Array.from(text.matchAll(CLOSING_LINE), ({ index }) => index) : [];
      padded = [...new Set([...padded, ...closing, line])].sort((a, b) => a - b);
    }
  }
}
