// Small Compose projects, in the forms on which docker-compose 1.29 and today's specification agree.
//
// Left out, since 1.29 lacks them or reads them otherwise: `include`, `!override` and `!reset`, several documents,
// `path:` items in `env_file`, `${A:+x}`, nested defaults, a `$` before no name, booleans, references in an `env_file`,
// a bare `$A` in `.env`, a build argument that nothing sets, an unset variable under an `x-` key that nothing refers to, and
// a service that has `environment` in one file and `env_file` in a later one.
//
// Every env file is named by a service, since `unset-variable` is quiet about the keys of one that may be meant for
// `--env-file`.

const VARIABLES = ["ALPHA", "BRAVO", "CHARLIE", "DELTA", "ECHO", "FOXTROT", "golf_1"];
const KEYS = ["ONE", "TWO", "THREE", "ALPHA", "BRAVO"];
const WORDS = ["a", "x1", "é€", "b-c", "/srv/x", "k=v"];

export function generateProject({ pick }) {
  const isChosen = () => pick([true, false]);
  const some = (items) => items.filter(isChosen);
  const indented = (lines) => lines.map((line) => `  ${line}`);

  function piece() {
    const [name, word] = [pick(VARIABLES), pick(WORDS)];
    return pick([word, `\${${name}}`, `$${name}/`, `\${${name}:-${word}}`, `\${${name}-${word}}`, `$$${name}/`]);
  }
  const value = () => `v${piece()}${pick(["", piece(), ` ${piece()}`])}`;
  const scalar = (text) => pick([text, `"${text}"`, `'${text}'`]);
  const mapping = (keys) => keys.map((key) => `${key}: ${pick(["", scalar(value()), scalar(value()), "7"])}`);
  const list = (keys) => keys.map((key) => `- ${pick([key, scalar(`${key}=${value()}`), `${key}="${pick(WORDS)}"`])}`);

  function environment() {
    const keys = some(KEYS);
    if (keys.length === 0) return [];
    return ["environment:", ...indented(pick([list(keys), mapping(keys), [...mapping(keys), "<<: *shared"]]))];
  }
  const args = () => ["args:", `  - FIRST`, ...some(KEYS).map((key) => `  - ${scalar(`${key}=${value()}`)}`)];
  const file = (services) => [
    "x-shared: &shared",
    ...indented([`ONE: \${${pick(VARIABLES)}:-shared}`, "SHARED: $FIRST"]),
    "services:",
    ...indented(Object.entries(services).flatMap(([name, lines]) => [`${name}:`, ...indented(lines)])),
  ];
  const entries = (keys, ...more) =>
    keys.map((key) => `${key}=${pick(["", pick(WORDS), `"${pick(WORDS)} z"`, `'${pick(WORDS)}'`, ...more])}`);

  const files = {
    ".env": ["FIRST=first", ...entries(some(VARIABLES), "${FIRST}-x")],
    "a.env": ["# note", ...entries(some(KEYS))],
    "b.env": entries(some(KEYS)),
    "base/c.env": entries(some(KEYS)),
    "docker-compose.yml": file({
      db: ["image: db", `env_file: ${pick(["[a.env, b.env]", "[b.env, a.env]"])}`, ...environment()],
      web: ["image: web", `command: ${scalar(value())} # $NOT_USED`, "extends: db", ...environment()],
      job: [
        "build:",
        ...indented(["context: .", ...args()]),
        "extends: {file: base/common.yml, service: base}",
        ...environment(),
      ],
    }),
    "base/common.yml": file({ base: ["image: base", "env_file: c.env", ...environment()] }),
    ...(isChosen() && { "docker-compose.override.yml": file({ job: ["user: ada", ...environment()] }) }),
  };
  const lineEnd = pick(["\n", "\n", "\r\n"]);
  return Object.fromEntries(Object.entries(files).map(([name, lines]) => [name, lines.join(lineEnd) + lineEnd]));
}
