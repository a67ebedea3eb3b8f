import { DiagnosticError } from "../../../diagnostic/error.js";
import { printable } from "../../../source/printable.js";
import { toBytes, toText } from "../../../source/utf8.js";
import { type Mending, Mistake } from "./mistake.js";
import { readSelectors } from "./parser.js";
import type { Selector } from "./select.js";

const LONGEST_SHOWN = 200;
const MOST_MISTAKES = 20;

/** A `*` in the place of a node, with the `[` of a matcher after it. The first choice passes over strings. */
const STAR = /"(?:\\.|[^"\\])*"|(?<=^|[\s>)])\*(?:\[|(?=$|[\s>]))/g;

const withoutStars = (query: string): string =>
  query.replace(STAR, (found) => (found === "*" ? "[]" : found === "*[" ? "[" : found));

/** The query with all its mistakes mended, if each can be, and if it can be shown as it must be typed. */
function workingForm(query: string, mended = 0): string | undefined {
  if (mended > MOST_MISTAKES || query.length > LONGEST_SHOWN) return undefined;
  try {
    readSelectors(query);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return typeof error.help === "string" ? undefined : workingForm(error.help.query, mended + 1);
  }
  return printable(query) === query && !query.includes("`") ? query : undefined;
}

function helpOf({ query, advice, purpose }: Mending): string {
  const working = workingForm(withoutStars(query));
  return (purpose ? `${purpose}, ` : "") + (working === undefined ? advice : `write \`${working}\``);
}

export function parseQuery(text: string): Selector[] {
  try {
    return readSelectors(text);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const { span, message, label, help } = error;
    const index = (at: number): number => toText(toBytes(text).subarray(0, at)).length;
    throw new DiagnosticError({
      message,
      help: typeof help === "string" ? help : helpOf(help),
      source: { name: "<query>", text },
      labels: [{ start: index(span.start), end: index(span.end), message: label }],
    });
  }
}

/** For a valid query that found nothing: `*`, `a.b` and `a>b` are each the name of one node. */
export function noteOnNoMatch(text: string): string | undefined {
  const isPath = /^[\w+*-]+(?:(?:\.|>>?)[\w+*-]+)+$/.test(text);
  const spaced = isPath ? text.replace(/\.|>>?/g, (step) => (step === "." ? " > " : ` ${step} `)) : text;
  const meant = withoutStars(spaced);
  const working = meant === text ? undefined : workingForm(meant);
  if (working === undefined) return undefined;
  return isPath
    ? `No node is named \`${text}\`. For a path, write \`${working}\`.`
    : `No node is named \`*\`. Any node is \`[]\`, so write \`${working}\`.`;
}
