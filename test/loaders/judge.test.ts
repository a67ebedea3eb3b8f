import { describe, expect, test } from "vitest";
import { settings } from "../../scripts/settings.mjs";
import { found, quickProject } from "../support/index.js";
import { createRandom } from "../support/random.js";
import { fix, lint, LOADER_NAMES, render } from "../support/subject.js";

const optionsFor = (loader) => (loader ? { loader } : { dialect: "dotenv" });
const findings = (text, loader) => lint(text, optionsFor(loader)).diagnostics;
const listed = (text, loader) => findings(text, loader).map(({ name, start }) => `${name}@${start.line}`);
const mended = (text, loader) => fix(text, { ...optionsFor(loader), unsafe: true }).output;

test.each([
  ["dotenv", String.raw`LDAP_USER="CORP\tsmith"`],
  ["dotenv", String.raw`LOG_FILE="logs\today.txt"`],
  ["dotenv", String.raw`MOTD="a\nb"`],
  ["dotenv", "HOST=localhost# change me"],
  ["dotenv", "TOPIC='$SYS/broker/#'"],
  ["systemd", 'OPTS="-Xms1g \\\n  -Xmx2g"'],
  ["shell", 'OPTS="-Xms1g \\\n  -Xmx2g"'],
  ["systemd", "OPTS=-Xms1g \\\n  -Xmx2g \\\n  mode=fast"],
  ["systemd", "; a comment"],
  ["laravel", String.raw`MATCH="\\.test\$"`],
  ["python", "DB_PASSWORD=$ECRET99"],
  ["next", "B=\nA=${B:-fen}"],
  ["cra", "VERSION=$npm_package_version"],
  ["compose", "HASH=$$2y$$10$$abc"],
  ["make", "TOKEN=ab$$cd\\#e"],
  ["shell", "export HOST=db PORT=5432\nA=1; B=2\nHOSTS=(alpha beta)\nC='x' D='y'\nE=$'a\\tb'"],
  ["shell", 'PATH="$PATH:/opt/bin"\nDIR=~/data'],
  ["compose", "A=redis://cache:6379/0?user=a@b\nB=pg://u:p%40x@db/a?c=d@e\nC=pg://u:[YOUR-PASSWORD]@db"],
  ["compose", "A=amqp://u:p@one,amqp://u:p@two\nB=https://${HOST}:${PORT}/@me\nC=git+ssh://git@host:o/r@v1"],
  ["dotenv", "OPTS=moss9${Zq7x"],
  ["python", "ACCENT=#0af # brand\nCHANNELS=#dev # ops"],
  ["docker", 'PALETTE=#fff, #000\nSIZE=27"\nPAPER=8x10"\nPASS=j8V%kq"'],
  ["shell", `R=eu\nexport R\nBIN="$HOME"/bin\nA="eu";\nB='it'\\''s'\nC=/opt/My\\ App`],
  ["xargs", "export A=1 B=2"],
])("%s reads %j as meant", (loader, lines) => {
  expect(listed(`${lines}\nZ=1\n`, loader)).toEqual([]);
});

test.each([
  ["dotenv", String.raw`USER_NAME="CORP\nancy"`, "ambiguous-escape@1", String.raw`USER_NAME='CORP\nancy'`],
  ["dotenv", String.raw`DB="db01\reporting"`, "ambiguous-escape@1", String.raw`DB='db01\reporting'`],
  ["dotenv", 'OPTS="-a \\\n-b"', "ambiguous-escape@1", 'OPTS="-a -b"'],
  ["dotenv", "TOPIC=$share/grp/#", "ambiguous-hash@1", "TOPIC='$share/grp/#'"],
  ["docker", 'FORMAT="$remote_addr $request"', "quoted-value@1", "FORMAT=$remote_addr $request"],
  ["docker", 'A="${host}/x"', "quoted-value@1", "A=${host}/x"],
  ["docker", 'DIR="D:\\data\\"', "unterminated-string@1", "DIR=D:\\data\\"],
  ["compose", "URL=https://g/u?$select=id", "accidental-dollar@1", "URL='https://g/u?$select=id'"],
  ["compose", 'FILTER={"$gt":5}', "accidental-dollar@1", `FILTER='{"$gt":5}'`],
  ["compose", "TOKEN=$$argon2id$v=19$c2Fs", "accidental-dollar@1", "TOKEN='$argon2id$v=19$c2Fs'"],
  ["compose", "URL=#set me", "inline-comment@1", 'URL="" #set me'],
  ["python", "HOST=localhost# change me", "inline-comment@1", "HOST=localhost # change me"],
  ["python", "B=\nA=${B:-fen}", "unexpanded-reference@2", "B=\nA=fen"],
  ["symfony", "R='\\\\nas\\d'\nA=${R}/x", "unexpanded-reference@2", "R='\\\\nas\\d'\nA='\\\\nas\\d/x'"],
  ["laravel", 'CERT="QUJD\nZQ=="', "unsupported-syntax@2", String.raw`CERT="QUJD\nZQ=="`],
  ["laravel", "TITLE=“Ada L”", "curly-quotes@1", 'TITLE="Ada L"'],
  ["docker", "TITLE=“Ada L”", "curly-quotes@1", "TITLE=Ada L"],
  ["laravel", "URL=mysql://app:red#fox@db/shop", "url-password@1", "URL=mysql://app:red%23fox@db/shop"],
  ["symfony", "URL=mysql://app:a?b/c@db:3306/shop", "url-password@1", "URL=mysql://app:a%3Fb%2Fc@db:3306/shop"],
  [undefined, 'URL="pg://app:p@s[s] 5%@db/x"', "url-password@1", 'URL="pg://app:p%40s%5Bs%5D%205%25@db/x"'],
  [
    undefined,
    'C={\n  "u": "x?a=b",\n  "l": [1, "}"]\n}',
    "missing-operator@2",
    `C='{\n  "u": "x?a=b",\n  "l": [1, "}"]\n}'`,
  ],
  [undefined, "OPTS=-a \\\n-b \\\n-c=d", "missing-operator@2", 'OPTS="-a -b -c=d"'],
  ["shell", "OPTS=moss9${Zq7x", "accidental-dollar@1", "OPTS='moss9${Zq7x'"],
  ["compose", "env=dev\nQUEUE=jobs${env", "bad-substitution@2", "env=dev\nQUEUE=jobs${env}"],
  ["dotenv", "ACCENT=#0af # brand", "ambiguous-hash@1", 'ACCENT="#0af" # brand'],
  ["python", "PALETTE=#fff, #000", "ambiguous-hash@1", 'PALETTE="#fff, #000"'],
  ["laravel", 'TITLE=Blue Shop"', "unterminated-string@1", 'TITLE="Blue Shop"'],
  ["docker", 'TITLE=Blue Shop"', "unterminated-string@1", "TITLE=Blue Shop"],
  ["laravel", String.raw`DIR=/opt/My\ App`, "ambiguous-escape@1", 'DIR="/opt/My App"'],
  ["shell", "RULE=Host(`a.invalid`)", "shell-syntax@1", "RULE='Host(`a.invalid`)'"],
  ["shell", "URL=jdbc:h2:mem:a;MODE=MySQL", "shell-syntax@1", 'URL="jdbc:h2:mem:a;MODE=MySQL"'],
  ["shell", "ARGS=--build-arg A=b", "unquoted-space@1", 'ARGS="--build-arg A=b"'],
  ["shell", "SEPARATOR=;", "shell-syntax@1", 'SEPARATOR=";"'],
  ["xargs", "MODE=fast # don't", "unsupported-syntax@1", "# don't\nMODE=fast"],
  ["dotenv", "TAGS=#sale #new", "ambiguous-hash@1", 'TAGS="#sale #new"'],
])("for %s, %j is one finding, and its fix leaves none", (loader, lines, finding, right) => {
  expect(listed(`${lines}\nZ=1\n`, loader)).toEqual([finding]);
  expect(mended(`${lines}\nZ=1\n`, loader)).toBe(`${right}\nZ=1\n`);
  expect(listed(`${right}\nZ=1\n`, loader)).toEqual([]);
});

test.each([
  ["compose", "GROUP=$Default", /write `GROUP='\$Default'`; if it starts a variable, write `GROUP="\$\{Default\}"`/],
  ["compose", "A=ab$$cd", /write `A='ab\$\$cd'`; if it stands for one, write `A='ab\$cd'`/],
  ["next", "B=x\nA='${B}'", /if the `\$` is text, write `A="\\\$\{B\}"`; if it starts a variable, write `A="\$\{B\}"`/],
  ["python", "DB_PASSWORD=$VAULT_PASSWORD", /if the `\$` starts a variable, .*; if it is text, /],
  ["systemd", String.raw`A="one\ntwo"`, /if the backslash is an escape, .*; if it is text, /],
  [
    "docker",
    "BORDER=1px solid #ccc",
    /starts a comment, move the comment .*; if it is part of the value, keep the line/,
  ],
  ["docker", 'MESSAGE="Post in #general"', /^write `MESSAGE=Post in #general`, and silence/],
  ["docker", 'DB_PASSWORD="kite #moss"', /^remove the quotes, and silence/],
  ["laravel", "export HOST=db PORT=5432", /if this is shell code/],
  ["shell,dotenv", "HOSTS=(alpha beta)", /if this is shell code/],
  ["shell", "REV=`zqrev`", /silence this line if the command is meant/],
  ["dotenvx", "V=${cat VERSION | cut -d . -f 1}", /write `\$\(\.\.\.\)`/],
  ["dotenv-expand", "DB_PASSWORD='kite$$42'\nURL=pg://app:${DB_PASSWORD}@db", /in place of the reference/],
  [undefined, 'MOTD="""\nline one\nline two\n"""', /put one " before the text/],
  ["dotenv", "export HOST=db PORT=5432", /if this is shell code/],
  ["dotenv", "R=eu\nexport R", /^delete the line if the key is set above/],
  ["dotenv", String.raw`DIR=/opt/My\ App`, /an escape, write `DIR="\/opt\/My App"`; if it is text/],
  ["next", "TLS=1\nFLAG=${TLS:+--tls}", /write the value itself/],
  ["dotenv", "TLS=1\nFLAG=${TLS:+--tls}", /write the value itself/],
  ["docker", String.raw`PRICE=^\$\d+`, /if it is text, keep the line/],
  ["docker", String.raw`PROMPT=\w\$ # as in bash`, /if the backslash is an escape, .*; if it is text, /],
])("for %s, %j is one finding that explains and does not write", (loader, lines, help) => {
  const text = `${lines}\nZ=1\n`;
  expect(findings(text, loader).map((each) => each.help)).toEqual([expect.stringMatching(help)]);
  expect(mended(text, loader)).toBe(text);
});

describe("the whole file", () => {
  test("a mistake in a variable is not reported again where it is used, until only the use is wrong", () => {
    const text = "DB_PASSWORD=kite$moss9\nURL=pg://app:${DB_PASSWORD}@db/app\n";
    expect(listed(text, "next")).toEqual(["accidental-dollar@1"]);
    expect(listed(mended(text, "next"), "next")).toEqual(["unexpanded-reference@2"]);
    expect(listed(mended(text, "compose"), "compose")).toEqual([]);
  });

  test("a refusal hides no later mistake, and is not blamed on the lines that use its variable", () => {
    expect(listed('A=b c\nB="${A}"\nC=d e\nDIR="C:\\work"\n', "laravel")).toEqual([
      "unquoted-space@1",
      "unquoted-space@3",
      "windows-path@4",
    ]);
  });

  test("the lines that another swallows have no finding", () => {
    const text = "OWNER=O'Brien\nPORT=80\nSHOP=Zq's\nLAST=1\n";
    expect(listed(text, "shell")).toEqual(["shell-syntax@1", "shell-syntax@3"]);
    expect(findings(text, "shell")[0].message).toContain("loses the next line");
  });

  test.each([
    ["laravel", 'A=1\n# as in A="2\n# more\nB=2\nC=3\n'],
    ["systemd", "A=1\n# C:\\dir\\\nB=2\nC=3\n"],
  ])("for %s, a comment that swallows the entry below is to blame", (loader, text) => {
    expect(listed(text, loader)).toEqual(["unsupported-syntax@2"]);
  });

  test("a cycle is one finding", () => {
    expect(listed("A=1\nB=x${C}\nC=y${B}\n", "next")).toHaveLength(1);
  });

  test("a message does not show what a secret variable has put into a value", () => {
    const result = lint("DB_PASSWORD=sw0rdfish\nA=${NO:-$DB_PASSWORD}\n", { loader: "ruby" });
    expect(result.diagnostics).toHaveLength(1);
    expect(render(result, { format: "json" })).not.toContain("sw0rdfish");
  });

  test("a file that is read in pieces has the findings of its parts", () => {
    const parts = [1, 2, 3].map((seed) =>
      settings(900, { seed, mistakes: 0.05 }).replace(/\b(?=[A-Z]+_[A-Z])/g, `P${seed}`),
    );
    for (const loader of ["compose", "laravel", undefined]) {
      const names = (text) => findings(text, loader).map(({ name }) => name);
      expect(names(parts.join(""))).toEqual(parts.flatMap(names));
    }
  });
});

test("a label covers enough to be seen in an editor", () => {
  expect(findings("APP_NAME=My App\n", "laravel").map(({ start, end }) => [start.column, end.column])).toEqual([
    [10, 16],
  ]);
  expect(found('A="C:\\temp"\n', { dialect: "dotenv" })).toEqual(["windows-path@1:6"]);
});

test("a finding and its help name only the file's own readers, as their users know them", () => {
  const text = '\ufeffA = 1\nB: 2\nC\nD=a b\nE="C:\\w\\\\"\nF=\'it\'s\'\nG=${ x}\nH=a#b\nPASS="a$b"\n';
  const report = (loader) => render(lint(text, { loader }), { format: "narrated" });
  expect(report("laravel")).toMatch(/Laravel/);
  expect(report("laravel")).not.toMatch(/phpdotenv|npm|Node|python|shell|Compose|Docker|Next/);
  expect(report("symfony")).not.toMatch(/phpdotenv|npm|Node|python|shell|Compose|Docker|Next/);
});

test("a file's findings are the same alone, and before or after any other", async () => {
  const random = createRandom(19);
  const keys = ["MOTD", "PASSPORT_NOTE", "DB_PASSWORD", "WORKER_START_ARGS", "UID", "LDAP_USER"];
  const values = ['"a\\nb"', "run mode=fast", "-Xmx1g -Dmode=fast", "a$b", "$HOME", "$Default", "1", '"CORP\\nancy"'];
  const texts = Array.from({ length: 12 }, (_, seed) => {
    const own = keys.filter(() => random.chance(0.5)).map((key) => `${key}=${random.pick(values)}\n`);
    return own.join("") + settings(6, { seed, mistakes: 0.3 });
  });
  const names = texts.map((_, index) => `${index}.env`);
  const { json } = quickProject(Object.fromEntries(names.map((name, index) => [name, texts[index]])));
  const summary = (diagnostics) => diagnostics.map(({ name, start, message }) => `${name}@${start.line} ${message}`);
  for (const loader of ["shell", "dotenv", random.pick(LOADER_NAMES)]) {
    const alone = texts.map((text) => summary(findings(text, loader)));
    expect(alone.flat().length).toBeGreaterThan(5);
    for (const order of [names, names.toReversed()]) {
      const { diagnostics } = await json([...order, "--loader", loader]);
      expect(names.map((name) => summary(diagnostics.filter(({ file }) => file === name)))).toEqual(alone);
    }
  }
});

test("a line of blanks is blamed where Node 20 loses the key below it", () => {
  expect(listed("A=1\n   \nC=3\n", "node@20")).toEqual(["unsupported-syntax@2"]);
});
