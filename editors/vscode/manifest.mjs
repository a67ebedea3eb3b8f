import { grammarOf } from "./grammars.mjs";

const HASH = { lineComment: "#" };
const BRACES = ["{", "}"];

/** `pairs` are closed as they are typed. Quotes mean nothing in Kv and VOLL, and in ECF one may stand alone. */
const LANGUAGES = {
  kv: { title: "Kv", comments: HASH, pairs: [] },
  voll: { title: "VOLL", comments: HASH, pairs: [] },
  dotenv: { title: "dotenv", comments: HASH, pairs: [BRACES, ['"', '"'], ["'", "'"]] },
  ecf: { title: "ECF", comments: HASH, pairs: [] },
  kevs: { title: "KEVS", comments: HASH, pairs: [BRACES, ["[", "]"], ['"', '"'], ["`", "`"]] },
  kdl: {
    title: "KDL",
    comments: { lineComment: "//", blockComment: ["/*", "*/"] },
    pairs: [BRACES, ["(", ")"], ['"', '"']],
  },
};

// A pattern beats another language's extension, so `.env.*` would take `.env.json` too. These are only the commonest
// names: the extension gives its language to any other file of ours that has none.
const STAGE = "{local,dev,development,prod,production,staging,test,example,sample,template,dist,defaults,schema}";
const DOTENV_NAMES = {
  filenames: [".env", ".flaskenv", ".dev.vars"],
  filenamePatterns: [`.env.${STAGE}`, `.env.${STAGE}.${STAGE}`],
};

const COMMANDS = { fixAll: "Fix All Safe Problems", showReaders: "Show Who Reads This File", trace: "Trace a Key" };

function configurationOf({ comments, pairs }) {
  return {
    comments,
    brackets: pairs.filter(([open, close]) => open !== close),
    autoClosingPairs: pairs.map(([open, close]) => ({ open, close, notIn: ["string", "comment"] })),
    surroundingPairs: pairs,
  };
}

/** The extension's JSON files by their paths. `names` is src/syntax/names.ts, and `project` the project's package.json. */
export function filesOf({ FAMILIES, EXTENSIONS }, project) {
  const manifest = {
    name: project.name,
    displayName: project.name,
    publisher: project.name,
    description: project.description,
    version: project.version,
    license: project.license,
    // The first release that has Node 20, which the server needs.
    engines: { vscode: "^1.90.0" },
    categories: ["Linters", "Formatters", "Programming Languages"],
    main: "./extension.cjs",
    extensionKind: ["workspace"],
    // A file may be ours whatever its language.
    activationEvents: ["onLanguage"],
    capabilities: {
      untrustedWorkspaces: { supported: true },
      virtualWorkspaces: {
        supported: "limited",
        description: "Configurations, examples and schemas are read only from disk.",
      },
    },
    contributes: {
      commands: Object.entries(COMMANDS).map(([id, title]) => ({
        command: `voll-lint.${id}`,
        title,
        category: "voll-lint",
      })),
      languages: FAMILIES.map((id) => ({
        id,
        aliases: [LANGUAGES[id].title],
        extensions: [`.${EXTENSIONS[id]}`],
        ...(id === "dotenv" && DOTENV_NAMES),
        configuration: `./languages/${id}.json`,
      })),
      grammars: FAMILIES.map((id) => ({ language: id, scopeName: `source.${id}`, path: `./grammars/${id}.json` })),
      // The server's tokens get the colours of the grammars, so that nothing changes when they arrive.
      semanticTokenScopes: FAMILIES.map((language) => ({
        language,
        scopes: {
          property: ["support.type.property-name"],
          class: ["entity.name.tag"],
          keyword: ["constant.language"],
        },
      })),
      // Suggestions made of the words of open files would show their secrets.
      configurationDefaults: Object.fromEntries(
        FAMILIES.map((id) => [
          `[${id}]`,
          { "editor.wordBasedSuggestions": "off", "editor.quickSuggestions": { strings: "on" } },
        ]),
      ),
    },
  };
  return Object.fromEntries([
    ["package.json", manifest],
    ...FAMILIES.flatMap((id) => [
      [`languages/${id}.json`, configurationOf(LANGUAGES[id])],
      [`grammars/${id}.json`, grammarOf(id)],
    ]),
  ]);
}
