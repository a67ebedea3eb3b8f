// TextMate grammars. They colour a file at once and tell VS Code where its strings and comments are. The server's
// tokens, which come from the real parsers, are laid over them.

const KEY = "support.type.property-name";
const OPERATOR = "keyword.operator.assignment";

const match = (name, pattern) => ({ name, match: pattern.source });
const capturesOf = (names) => Object.fromEntries(names.map((name, index) => [index + 1, { name }]));
const parts = (pattern, ...names) => ({ match: pattern.source, captures: capturesOf(names) });
const between = (name, begin, end, ...patterns) => ({ name, begin: begin.source, end, patterns });

const hashLine = match("comment.line.number-sign", /^\s*#.*/);
const escape = match("constant.character.escape", /\\(?:u\{[0-9a-fA-F]*\}|.)/);
const number = match("constant.numeric", /(?<![\w.-])[-+]?\d[\w.+-]*/);
const reference = match("variable.other", /(?<!\\)\$\{[^${}]+\}/);

const lines = [hashLine, parts(/^\s*([^=]*?)\s*(=)(.*)/, KEY, OPERATOR, "string.unquoted")];

const dotenv = [
  hashLine,
  {
    begin: /^\s*(?:(export)\s+)?([^\s=#]+)\s*(=)\s*?(?=\S|$)/.source,
    beginCaptures: capturesOf(["constant.language", KEY, OPERATOR]),
    end: "$",
    patterns: [
      { ...between("string.quoted.double", /"/, '"', escape, reference), begin: '\\G"' },
      { name: "string.quoted.single", begin: "\\G(['`])", end: "\\1" },
      match("comment.line.number-sign", /(?<=\s)#.*/),
      reference,
      match("string.unquoted", /[^\s$]+|\$/),
    ],
  },
];

const ecf = [
  between("comment.block", /^\s*##\s*$/, "^\\s*##\\s*$"),
  hashLine,
  parts(/^\s*(format) (\d+)\s*$/, "constant.language", "constant.numeric"),
  match("string.quoted.double", /".*/),
  parts(/^\s*([^\s":][^:]*?)\s*(:)/, KEY, OPERATOR),
  { name: "constant.language", match: "(?i)\\b(?:true|false|empty)\\b" },
  number,
];

const kevs = [
  match("comment.line.number-sign", /#.*/),
  between("string.quoted.double", /"/, '"|$', escape),
  between("string.quoted.other", /`/, "`"),
  parts(/(\w+)\s*(=)/, KEY, OPERATOR),
  match("constant.language", /\b(?:true|false)\b/),
  number,
];

const WORD = /[^\s\\/(){};[\]"=]+/.source;
const blockComment = between("comment.block", /\/\*/, "\\*/", { include: "#blockComment" });

const kdl = [
  match("comment.line.double-slash", /\/\/.*/),
  blockComment,
  match("comment.block", /\/-/),
  between("string.quoted.other", /(#+)("""|")/, "\\2\\1"),
  between("string.quoted.other", /\br(#*)"/, '"\\1'),
  between("string.quoted.triple", /"""/, '"""', escape),
  between("string.quoted.double", /"/, '"', escape),
  parts(/\(([^()]*)\)/, "entity.name.type"),
  parts(new RegExp(`(${WORD})\\s*(=)`), KEY, OPERATOR),
  parts(new RegExp(`(?:^|(?<=[{;]))\\s*(?!r?#*")(${WORD})`), "entity.name.tag"),
  match("constant.language", /#(?:true|false|null|-?inf|nan)\b|\b(?:true|false|null)(?![\w-])/),
  number,
  match("string.unquoted", new RegExp(WORD)),
];

const PATTERNS = { kv: lines, voll: lines, dotenv, ecf, kevs, kdl };

export const grammarOf = (family) => ({
  scopeName: `source.${family}`,
  patterns: PATTERNS[family],
  ...(family === "kdl" && { repository: { blockComment } }),
});
