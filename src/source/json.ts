const TOKEN = /[ \t\r\n]*(?:([[\]{}:,"])|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
export const STRING_PART = /[^"\\\0-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** A JSON value whose integers are exact. */
export type Json = string | number | bigint | boolean | null | Json[] | { [key: string]: Json };

/** Calls `take` with the extent of each token. Returns false at the first text that is none. */
function tokenize(text: string, take: (start: number, end: number) => void): boolean {
  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text);
    if (!token) return false;
    const start = at;
    at = TOKEN.lastIndex;
    if (token[1] === '"') {
      for (STRING_PART.lastIndex = at; STRING_PART.test(text);) at = STRING_PART.lastIndex;
      if (text[at++] !== '"') return false;
    }
    take(start, at);
  }
  return true;
}

/** Whether the text is strict JSON with no white space around it. */
export function isJson(text: string): boolean {
  // Most values that are not JSON fail here, which spares the cost of an exception.
  if (text === "" || /^\s/.test(text) || !tokenize(text, () => {})) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Parses text that `isJson` accepts. An integer too large for a number becomes a bigint. */
export function parseJson(text: string): Json {
  if (!/\d{16}/.test(text)) return JSON.parse(text) as Json;
  // Every string gets a prefix, so that a large integer can pass through `JSON.parse` as a string with another.
  let marked = "";
  tokenize(text, (start, end) => {
    const token = text.slice(start, end).trimStart();
    const isKey = /^\s*:/.test(text.slice(end, end + 100));
    if (token.startsWith('"') && !isKey) marked += `"s${token.slice(1)}`;
    else marked += /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"n${token}"` : token;
  });
  return JSON.parse(marked, (_, value: unknown) => {
    if (typeof value !== "string") return value;
    return value.startsWith("n") ? BigInt(value.slice(1)) : value.slice(1);
  }) as Json;
}
