import type { Slip } from "../syntax/misreading.js";
import { hasGluedOpenBrace, holdsSecret } from "./looks.js";

// The mistakes that show in a value whoever reads it. Each function gives the value as it was meant to be typed.

export interface Repair {
  slip: Slip;
  value: string;
  /** The characters of the value as written that show the slip. */
  from: number;
  to: number;
}

/** A straight quote may stand at the end. */
const CURLY = /^([‘-„])([^“-„]*)[‘-„"']$/;

export function repairCurlyQuotes(value: string): Repair | undefined {
  const [, opener, inner = ""] = CURLY.exec(value) ?? [];
  if (opener === undefined) return undefined;
  const [usual, other] = opener < "“" ? "'\"" : "\"'";
  const quote = inner.includes(usual!) ? other : usual;
  return { slip: "curly", value: quote + inner + quote, from: 0, to: value.length };
}

/** `Corner Shop"`, but not the inches of `27"`, nor a password that holds other punctuation too. */
export function repairLostQuote(value: string): Repair | undefined {
  if (!/^[\p{L}\d_ ./:@+=,-]+"$/u.test(value) || /(?:^|[ =,:]|\dx)[\d./]+"$/.test(value)) return undefined;
  return { slip: "lost-quote", value: value.slice(0, -1), from: 0, to: value.length };
}

/** `${HOME/bin`. In a secret or inside a word, `${` may be text, unless the name of another key follows. */
export function repairLostBrace(key: string, value: string, isKey: (name: string) => boolean): Repair | undefined {
  const open = /^(?:[^\\$]|\\.|\$\$|\$(?![{$])|\$\{[^}]*\})*?(?=\$\{([A-Za-z_]\w*)(?![\w:])(?![^$]*\}))/.exec(value);
  if (!open || /^['`]/.test(value)) return undefined;
  if ((holdsSecret(key) || hasGluedOpenBrace(value)) && !isKey(open[1]!)) return undefined;
  const [from, to] = [open[0].length, open[0].length + "${".length + open[1]!.length];
  return { slip: "lost-brace", value: `${value.slice(0, to)}}${value.slice(to)}`, from, to };
}

const UP_TO_PASSWORD = /^["'`]?[a-z][\w+.:-]*:\/\/[^\s:/?#@[]*:/i;
/** The `@` that a host follows. An earlier one is part of the password. */
const BEFORE_HOST = /@(?=\/|[\w$[{<%(][^@/?,;\s#"'`[]*(?:[/?,;\s"'`]|$|#[^@]*$))/;
/** What a loader, a template or the user fills in. */
const PLACEHOLDER = /\$\{[^}]*\}|\$\([^)]*\)|\{\{.*?\}\}|^\[.*\]$|^<.*>$|^%[\w.():]*%$|^%s$/g;
const PORT = /^(?:\d{1,5}|\$\{[^}]*\}|\$?\W?[A-Z_]*port\W?)[/?#,; ]/i;

/** The characters at which a URL's parser ends the password, or gives up. A `%` must start an escape. */
const BREAKS_URL = /[#/?@[\] ]|%(?![\da-f]{2})/i;

export function repairUrlPassword(value: string): Repair | undefined {
  const lead = UP_TO_PASSWORD.exec(value)?.[0];
  const length = lead ? value.slice(lead.length).search(BEFORE_HOST) : -1;
  if (!lead || length === -1 || /^\W?(?:file|sqlite)/i.test(lead)) return undefined;
  const [from, to] = [lead.length, lead.length + length];
  const password = value.slice(from, to);
  const text = password.replace(PLACEHOLDER, (placeholder) => "x".repeat(placeholder.length));
  // `db:5432/app?user=a@b` has a port and no password. `app:12#x@db` has a password, unless `app` looks like a host.
  const hasPort =
    PORT.test(password) && (!/^\d+#/.test(password) || /^\W?(?:http|ws)|\.[^/]*:$|localhost:$/i.test(lead));
  if (hasPort || !BREAKS_URL.test(text) || text.includes("://")) return undefined;
  const unsafe = /%(?![\da-f]{2})/i.test(text) ? "#/?@[] %" : "#/?@[] ";
  const encoded = password.replace(/./g, (each, at: number) =>
    unsafe.includes(text[at]!) ? encodeURIComponent(each) : each,
  );
  return {
    slip: "url-password",
    value: value.slice(0, from) + encoded + value.slice(to),
    from: from + text.search(BREAKS_URL),
    to,
  };
}
