import { bomLength } from "../source/bytes.js";
import { byteString } from "../source/utf8.js";

const BY_NAME: [language: string, names: RegExp][] = [
  ["Python", /\.pyi?$/],
  ["JavaScript or TypeScript", /\.[cm]?[jt]sx?$/],
  ["JSON", /\.json[c5]?$/],
  ["YAML", /\.ya?ml$/],
  ["TOML", /\.toml$/],
  ["INI", /\.ini$/],
  ["XML or HTML", /\.(?:xml|html?|plist)$/],
  ["a shell script", /\.(?:sh|bash|zsh|fish|ps1|bat|cmd)$|^\.(?:envrc|bashrc|zshrc|profile|bash_profile)$/],
  ["a makefile", /^(?:gnu)?makefile$|\.mk$/],
  ["a Dockerfile", /^(?:docker|container)file$/],
  ["Java properties", /\.properties$/],
  ["Markdown", /\.md$/],
  ["source code", /\.(?:rb|php|go|rs|java|kts?|gradle|[ch]|cpp|cs|lua|pl|exs?|nix|tf|tfvars|hcl|sql|s?css)$/],
];

// These see the lines that are neither blank nor a `#` comment.
const BY_CONTENT: [language: string, text: RegExp][] = [
  ["JSON", /^(?:\[\s*)?\{\s*"[^"\n]*"\s*:/],
  ["XML or HTML", /^<(?:\?xml|!doctype|[a-z][\w:-]*(?: [^\n]*)?>[^]*<\/)/i],
  ["PHP", /^<\?php/],
  ["YAML", /^(?:---\s*\n[\w.-]+:\s|(?:[\w.-]+:(?: [^\n]*)?\r?\n)*[\w.-]+: *\r?\n(?: +[\w.-]+:\s| *- \S))/],
  ["INI or TOML", /^(?:;[^\n]*\n)*\[\[?[\w. "'-]+\]\]?\s*\n\s*[\w.-]+ *=/],
  ["Python", /^(?:(?:from [\w.]+ )?import [\w.*, ]+|(?:def|class) \w+(?:\([^\n]*\))?:)\r?$/m],
  [
    "JavaScript or TypeScript",
    // Beside a line such as `PORT=80`, the code was only pasted into a file of settings. So the pattern starts at
    // the top of the text, `(?<![^])`, makes sure that no such line follows, and then looks for a line of code.
    /(?<![^])(?![^]*^[A-Z][A-Z\d_]*=)[^]*^(?:(?:export )?(?:const|let|var) \w+ = |module\.exports = |export default |import .* from ["'])/m,
  ],
  [
    "a shell script",
    /^\s*(?:if .*; *then|for \w+ in .*; *do|case .* in|\w+ *\(\) *\{)\s*$[^]*^\s*(?:fi|done|esac|\})\s*$/m,
  ],
];

const HEAD = 4096;

/** The language that a file's content is plainly in, where that is none of ours. */
export function languageOfText(bytes: Uint8Array): string | undefined {
  const head = byteString(bytes, bomLength(bytes), Math.min(bytes.length, HEAD));
  // A quoted value may hold any language.
  const own = head.replace(/=[ \t]*(["'`])(?:(?!\1)[^\n])*\n[^]*/, "=").replace(/^[ \t]*(?:#.*)?\r?\n/gm, "");
  return BY_CONTENT.find(([, pattern]) => pattern.test(own))?.[0];
}

/** The same, by the file's name or else its content. */
export function languageOf(path: string, bytes: Uint8Array): string | undefined {
  const name = path.replace(/^.*[\\/]/s, "").toLowerCase();
  return BY_NAME.find(([, pattern]) => pattern.test(name))?.[0] ?? languageOfText(bytes);
}
