import type { Rule } from "../../src/lint/rule.js";
import { COLON, startsWith } from "../../src/source/bytes.js";
import { insert } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import { rewrite } from "../shared/describing.js";

const LONGEST = 2000;

export const unquotedUrl: Rule = {
  code: "L.25",
  name: "unquoted-url",
  summary: "A URL has no quotes, so its `//` starts a comment.",
  explanation: "In KDL v2 `proxy http://host` is valid: the value is `http:`, and the rest of the line is a comment.",
  examples: { dialect: "kdl", bad: "proxy http://example.com\n", good: 'proxy "http://example.com"\n' },
  levels: { kdl: "warn" },
  create: ({ bytes }, report) => ({
    pair({ valueStart: start, valueEnd }) {
      if (bytes[valueEnd - 1] !== COLON || !startsWith(bytes, valueEnd, "//")) return;
      const rest = /^\/\/[!#-:<-[\]-z|~]+/.exec(byteString(bytes, valueEnd, valueEnd + LONGEST));
      if (rest) report({ start, end: valueEnd + rest[0].length });
    },
  }),
  describe: (url) => ({
    message: "this URL is cut off after its scheme",
    label: "`//` starts a comment",
    ...rewrite("put the URL in quotes", [insert(url.start, '"'), insert(url.end, '"')]),
  }),
};
