import { expect, test } from "vitest";
import { lint, render } from "../../src/api/index.js";
import { latin1 } from "../support/index.js";

const FORMATS = ["fancy", "narrated", "frame", "short", "json", "github", "gitlab", "sarif"];
const BAD_LINE = { kv: "x-y=1\n", voll: "_x=1\n", dotenv: "1x=1\n", ecf: "x: y\n", kevs: "x = y;\n", kdl: "x 1.\n" };

function reports(input, dialect, options = {}) {
  const bytes = Buffer.concat([Buffer.from(input), Buffer.from(input[0] === 0xff ? "" : BAD_LINE[dialect])]);
  const result = lint(bytes, {
    dialect,
    rules: { "key-case": "warn", "json-value": "warn", "unquoted-space": "warn" },
    ...options,
  });
  return FORMATS.map((format) => render(result, { format, context: 20, ...options })).join("");
}

test.each([
  ["kv", 'DB_PASSWORD=hunter2\napiKey=hunter2\nSTRIPE_KEY=hunter2 \ngithub.token="hunter2"\nSMTP_PASS=a hunter2\n'],
  [
    "kv",
    "PASSWORD: hunter2\nPASSWORD hunter2\nexport SECRET=hunter2\nTOKEN+=hunter2\nTOKEN＝hunter2\nDB_PASSWORDhunter2\n",
  ],
  ["kv", "PASS\u200bWORD=hunter2\nРASSWORD=hunter2\nAPI KEY=hunter2\n\ufeffTOKEN=hunter2\n"],
  ["kv", "# SECRET=hunter2\n#export TOKEN='hunter2'\n// password: hunter2\n# password hunter2\n"],
  ["kv", 'PASSWORD=abc # hunter2\nTOKEN="abc" hunter2\nSECRET=abc\nhunter2\n'],
  [
    "kv",
    "URL=postgres://app:hunter2@db/app\nB=redis://:hun@hunter2@host\nC=https://x/?a=1&token=hunter2\nD=Server=db;Password=hunter2;\n",
  ],
  [
    "kv",
    "CERT=-----BEGIN RSA PRIVATE KEY-----\nhunter2\nProc-Type: hunter2\nhunter2A+/==\n-----END RSA PRIVATE KEY-----\n",
  ],
  [
    "kv",
    "A=-----BEGIN KEY-----\\nhunter2\\n-----END KEY-----\nB=x9Kd3hunter2Lq0ZmX27vBn4Rt\nC=ghp_hunter2aaaaaaaaaaaaaaaaaaaa\n",
  ],
  ["kv", "A=1\rPASSWORD=hunter2\rB=2\n"],
  ["kv", latin1("PASSWORD=hunter2\xe9\n")],
  ["kv", Buffer.from("\ufeffPASSWORD=hunter2\n", "utf16le")],
  ...["ROOTPW", "MNEMONIC", "SEED_PHRASE", "JWT", "GH_PAT", "DB_CREDS", "PASSCODE", "PRIVKEY", "AUTH_HEADER"].map(
    (key) => ["dotenv", `${key}=hunter2\n`],
  ),
  ["dotenv", "DB_PASSWORD=\n!hunter2\nTOKEN=\n\nhunter2\nURL=postgres://app:\nhunter2@db/x\nH=Basic aGhunter2==\n"],
  ["ecf", "format 1\ndb password hunter2\n# my api key hunter2\n"],
  ["kevs", 'secrets {\n db = "hunter2";\n};\ntokens [\n "hunter2";\n];\n# secrets = {\n#  db = "hunter2";\n# };\n'],
  ["kdl", '/*\ncredentials {\n  db "hunter2"\n}\n*/\n/* secrets { a hunter2; } */\nsecrets\n{\n  db "hunter2"\n}\n'],
  ["kdl", '// secrets {\n//   db "hunter2"\n// }\ndb user=a password=#"one\nhunter2 two\nx=hunter2"#\n'],
  ["voll", "db.password = hunter2\r\n"],
  [
    "dotenv",
    "DB_PASSWORD:\n  hunter2\nDBPASS=hunter2#x\nENCRYPTIONKEY=hunter2\nU=u:hunter2@tcp(h:3306)/db\nO=--password hunter2\n",
  ],
  ["ecf", 'format 1\npassword:\n"hunter2"\n'],
  ["kevs", 'secrets = {\n  a = "x";\n  db = hunter2;\n  a = {\n    b = "hunter2";\n  };\n};\n'],
  ["kdl", 'credentials {\n  db "hunter2\n  c 12hunter2\n}\n'],
  ["dotenv", 'SECRET="hunter2\nuser=hunter2\n\n# hunter2\nhunter2"\nSECRET=hunter2#hunter2\n'],
  ["dotenv", 'SECRET="hunter2\nhunter2 and more\n'],
  ["dotenv", "# SECRET=\"hunter2\n# hunter2\"\nTOKEN='hun'hunter2'\nPASSWORD=“hunter2”\nAPI_KEY=${hunter2\n"],
  ["ecf", 'format 1\napi key: "hunter2\npassword: hunter2\nsecret: "\n"hunter2\n"a: hunter2\n'],
  [
    "kevs",
    'secrets = {\n  a = "hunter2";\n  b = [\n    "hunter2";\n  ];\n};\ntoken = `a\nb = hunter2`;\ndb = {password = "hunter2"; x = 1.5;};\n',
  ],
  [
    "kdl",
    'password hunter2\ndb user=a password="hunter2"\ncredentials {\n  a "hunter2"\n}\n/- token """\n  a=hunter2\n  """\nx { secret #"hunter2"#; }\n',
  ],
])("no format shows the secrets of %s %j", (dialect, input) => {
  expect(reports(input, dialect)).not.toMatch(/h.{0,6}u.{0,6}n.{0,6}t.{0,6}e.{0,6}r.{0,6}2/);
  expect(reports(input, dialect, { showSecrets: true })).toContain("hunter2");
});

test.each([
  "KEY=value",
  "MONKEY=banana",
  "KEYBOARD=dvorak",
  "AUTHOR=Ada",
  "BYPASS=cache",
  "# rules.duplicate-key = off",
  `FILL=${"a".repeat(40)}`,
  "URL=https://example.com:8080/a@b",
  "DIR=/var/lib/postgresql/15/main/pg_wal/archive_status",
  "CLASS=AbstractSingletonProxyFactoryBean",
  "SERVICE_1_UPSTREAM_2_TIMEOUT_MS=30",
  "# The password is set by the deploy script",
])("%j is shown as it is", (line) => {
  expect(render(lint(`${line}\nx-y=1\n`))).toContain(line);
});

test("a result that lost its class is still masked", () => {
  const result = structuredClone({
    ...lint("x-y=1\nTOKEN=hunter2\n"),
    source: { name: "a.kv", bytes: Buffer.from("x-y=1\nTOKEN=hunter2\n") },
  });
  const diagnostics = result.diagnostics.map((diagnostic) => ({ ...diagnostic, file: "a.kv" }));
  expect(render({ ...result, diagnostics })).toContain("TOKEN=<masked>");
});
