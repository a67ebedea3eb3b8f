import { matchAt } from "../../dialects/dotenv/expressions.js";
import { bomLength } from "../../source/bytes.js";
import { STRING_PART } from "../../source/json.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import type { Problem } from "../schema.js";

// `JSON.parse` gives no places, and hides a repeated key.

export interface JsonNode extends Span {
  /** That of a scalar. */
  value?: string | number | boolean | null;
  /** Those of an object. */
  members?: JsonMember[];
}

export interface JsonMember {
  name: string;
  key: Span;
  node: JsonNode;
}

const MAX_NESTING = 128;
const SPACE = /[ \t\r\n]*/y;
const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

class Stop {
  constructor(readonly problem: Problem) {}
}

/** The tree of a JSON text, or its first mistake. */
export function readJson(bytes: Uint8Array): JsonNode | Problem {
  const text = byteString(bytes, 0, bytes.length);
  let at = bomLength(bytes);
  const next = (): string | undefined => text[(at += matchAt(SPACE, text, at)![0].length)];
  const takes = (mark: string): boolean => next() === mark && ++at > 0;

  function stop(help: string): never {
    const message = at < text.length ? "this schema is not valid JSON" : "this schema's JSON ends too soon";
    const span = spanAt(at, /[!-~]/.test(text[at] ?? "") ? 1 : 0);
    throw new Stop({
      ...span,
      message,
      help: /^\/[/*]|^#/.test(text.slice(at, at + 2)) ? "JSON has no comments; remove this one" : help,
    });
  }

  function scalar(): JsonNode {
    const start = at;
    if (takes('"')) {
      while (matchAt(STRING_PART, text, at)) at = STRING_PART.lastIndex;
      if (text[at] !== '"') stop(text[at] === "\\" ? "write a backslash as `\\\\`" : 'close the string with `"`');
      at++;
    } else at += matchAt(WORD, text, at)?.[0].length ?? stop("write a value here, and put text in double quotes");
    return { start, end: at, value: JSON.parse(decode(bytes, start, at)) as string | number | boolean | null };
  }

  function node(depth: number): JsonNode {
    const opener = next();
    if (opener !== "{" && opener !== "[") return scalar();
    if (depth > MAX_NESTING) stop("nest it less deeply");
    const closer = opener === "{" ? "}" : "]";
    const start = at++;
    const members: JsonMember[] = [];
    for (let isFirst = true; !takes(closer); isFirst = false) {
      if (!isFirst && !takes(",")) stop(`write \`,\` or \`${closer}\` before this`);
      if (next() === closer) stop("remove the comma before this");
      if (opener === "[") {
        node(depth + 1);
        continue;
      }
      if (next() !== '"') stop("write a name in double quotes here");
      const { value, ...key } = scalar();
      if (!takes(":")) stop("write `:` after the name");
      members.push({ name: String(value), key, node: node(depth + 1) });
    }
    return { start, end: at, ...(opener === "{" && { members }) };
  }

  try {
    const root = node(0);
    return next() === undefined ? root : stop("remove what follows the last bracket");
  } catch (error) {
    if (error instanceof Stop) return error.problem;
    throw error;
  }
}
