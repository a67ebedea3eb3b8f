import type { Span } from "../source/span.js";
import { hideInCommands } from "./commands.js";
import { looksSecret } from "./keys.js";
import { hidePemBodies, secretsInLine } from "./line.js";
import { hideIssuedTokens, hideRandomRuns } from "./shapes.js";
import { hideUrlUsers } from "./urls.js";

// In another tool's source code, names and expressions are what a report is about. Only sure secrets are hidden.

const SETTINGS_FILE =
  /(?:^|[\\/])\.(?:env(?![^\\/]*\.[cm]?[jt]sx?$)[^\\/]*|npmrc|netrc)$|\.(?:env|kv|voll|ecf|kevs|kdl|ini|cfg|conf|properties|toml|ya?ml)$/i;

export const holdsSettings = (name: string): boolean => SETTINGS_FILE.test(name);

const VARIABLE = /^[\s#]*(?:(?:export|ENV)\s+)?[A-Z_][A-Z\d_]*=(?!=)/;
/** With a key in small letters, or blanks around the operator, the value must not read as an expression. */
const PLAIN_SETTING =
  /^(?:# ?)?(?:export )?[A-Za-z_][\w.-]*=[^\s=([][^([]*(?<![;,{])$|^\s*[A-Za-z_][\w.-]*(?: = |: )(?=[^\s\d]+\d)[^\s.([]+(?<![;,{])$/;
const NAME_BEFORE =
  /([\w$.-]+)["'\]]{0,2}\s*(?::\s*[\w&]+\s*)?(?:=>|:=|[=!]==?|[=:])\s*[A-Za-z@]?$|["']([A-Z\d_]+)["'],\s*$/;
const NAME_REACH = 80;

function hideNamedLiterals(text: string, found: Span[]): void {
  const quotes = /["'`]/g;
  for (let quote = quotes.exec(text); quote; quote = quotes.exec(text)) {
    const start = quote.index + 1;
    const name = NAME_BEFORE.exec(text.slice(Math.max(0, quote.index - NAME_REACH), quote.index));
    if (!name || !looksSecret(name[1] ?? name[2]!)) continue;
    let end = start;
    while (end < text.length && text[end] !== quote[0]) end += text[end] === "\\" ? 2 : 1;
    found.push({ start, end: Math.min(end, text.length) });
    quotes.lastIndex = end + 1;
  }
}

const isSetting = (text: string): boolean => VARIABLE.test(text) || PLAIN_SETTING.test(text.slice(0, 1000));

export function secretsInCode(text: string): Span[] {
  if (isSetting(text)) return secretsInLine(text);
  const found: Span[] = [];
  hideNamedLiterals(text, found);
  hideInCommands(text, found);
  hideIssuedTokens(text, found);
  hideRandomRuns(text, found);
  hidePemBodies(text, found);
  for (const word of text.includes("://") ? text.matchAll(/[^\s"'`]+/g) : []) {
    if (word[0].includes("@")) hideUrlUsers(text, { start: word.index, end: word.index + word[0].length }, found);
  }
  return found;
}
