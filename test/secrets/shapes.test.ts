import { expect, test } from "vitest";
import { DIALECTS } from "../../src/dialects/all.js";
import { openSource } from "../../src/syntax/scan.js";
import { piecesOf } from "../../src/secrets/quote.js";
import { joinPieces } from "../../src/source/printable.js";
import { createRandom } from "../support/random.js";

function shown(text, dialect = "dotenv") {
  const bytes = Buffer.from(text);
  const source = openSource("a", bytes, DIALECTS[dialect](bytes));
  const line = (_, index) => joinPieces(piecesOf(source, source.line(index + 1), false));
  return Array.from({ length: source.lineCount }, line).join("\n");
}

const LOWER = "abcdefghijklmnopqrstuvwxyz";
const ALPHANUMERIC = `${LOWER}${LOWER.toUpperCase()}0123456789`;
const PRINTABLE = String.fromCharCode(...Array.from({ length: 94 }, (_, index) => 33 + index));
const HEX = "0123456789abcdef";
const draw = (random, alphabet, length) => Array.from({ length }, () => random.pick(alphabet)).join("");
const from = (alphabet) => (random, length) => draw(random, alphabet, length);

const SECRETS = {
  printable: from(PRINTABLE),
  "with symbols": from(`${ALPHANUMERIC}!@#$%^&*`),
  "small letters and symbols": from(`${LOWER}0123456789!@#$%^&*(-_=+)`),
  "small letters": from(LOWER),
  "small letters and digits": from(`${LOWER}0123456789`),
  letters: from(LOWER + LOWER.toUpperCase()),
  alphanumeric: from(ALPHANUMERIC),
  base32: from(`${LOWER.toUpperCase()}234567`),
  hex: from(HEX),
  base64: (random, length) => `${draw(random, `${ALPHANUMERIC}+/`, length)}==`,
  base64url: from(`${ALPHANUMERIC}-_`),
  UUID: (random) => [8, 4, 4, 4, 12].map((length) => draw(random, HEX, length)).join("-"),
};

const PLACES = [
  ["dotenv", (value) => `X=${value}`],
  ["dotenv", (value) => `export X='${value}' # note`],
  ["dotenv", (value) => `# was ${value}`],
  ["kv", (value) => `X ${value}`],
  ["voll", (value) => `a.b = ${value}`],
  ["ecf", (value) => `format 1\nsome name: "${value}`],
  ["kevs", (value) => `x = ${JSON.stringify(value)};`],
  ["kdl", (value) => `node a=1 b=#"${value}"#`],
];

/** Whether six characters in a row are left. */
const leaks = (secret, text) =>
  Array.from(secret.slice(5), (_, at) => secret.slice(at, at + 6)).some((run) => text.includes(run));

function hiddenShare(make, lengthOf, places = PLACES) {
  const random = createRandom(1);
  const count = 800;
  let hidden = 0;
  for (let index = 0; index < count; index++) {
    const secret = make(random, lengthOf(random));
    const [dialect, place] = places[index % places.length];
    if (!leaks(secret, shown(place(secret), dialect))) hidden++;
  }
  return hidden / count;
}

test.each(Object.entries(SECRETS))("generated secrets are hidden under any key: %s", (_, make) => {
  expect(hiddenShare(make, (random) => 12 + random.below(53))).toBeGreaterThanOrEqual(0.99);
  expect(hiddenShare(make, () => 12)).toBeGreaterThanOrEqual(0.97);
});

test("any password in a URL is hidden", () => {
  const places = [
    "postgres://app:%@db/x",
    "https://app:%@example.com",
    "app:%@db:5432",
    "jdbc:oracle:thin:app/%@db:1521:x",
  ];
  const urls = places.map((url) => ["kv", (value) => `X=${url.replace("%", () => value)}`]);
  expect(hiddenShare(SECRETS.printable, (random) => 6 + random.below(30), urls)).toBeGreaterThanOrEqual(0.99);
});

const ORDINARY = String.raw`
postgres:16.4-alpine ghcr.io/home-assistant/home-assistant:2024.12.1 mcr.microsoft.com/dotnet/aspnet:8.0-jammy
nvidia/cuda:12.4.1-cudnn-devel-ubuntu22.04 registry.k8s.io/kube-proxy:v1.31.0 php:8.3-fpm-alpine3.20 actions/checkout@v4
mydb.c9akciq32rqx.us-east-1.rds.amazonaws.com d111111abcdef8.cloudfront.net kafka-0.kafka.svc:9092,kafka-1.kafka.svc:9092
192.168.100.200:8080 10.0.0.0/8,172.16.0.0/12 2001:db8:85a3::8a2e:370:7334 http://[::1]:8080/health 00:1A:2B:3C:4D:5E
jane.doe+alerts@example.co.uk mailto:ops@example.com git@github.com:example/project.git https://medium.com/@someone
https://unpkg.com/react@18.3.1/umd/react.js https://example.com/search?q=linter&lang=en-US&page=2 http://localhost:PORT
https://example.com/cb?next=https%3A%2F%2Fexample.org%2Fhome jdbc:postgresql://db:5432/app?sslmode=require sqlite://:memory:
/usr/lib/x86_64-linux-gnu/libssl.so.3 ~/.config/nvim/init.lua ./src/**/*.{js,jsx,ts,tsx} /var/run/php/php8.3-fpm.sock
C:\Users\Ada\AppData\Local\Temp D:\srv\www\v2\bin \\fileserver\share\docs %USERPROFILE%\.cache s3://my-bucket/backups/db
1.0.0-beta.11+build.2024 v20.11.1-lts >=3.9,<4.0,!=3.11.2 8.0.36-0ubuntu0.22.04.1 1234567890123456 3.14159265358979
2024-12-20T04:30:00.000Z 2024-12-20T04:30:00+01:00 20241220T043000Z America/Argentina/Buenos_Aires Europe/Ljubljana
en_US.UTF-8,de_DE.UTF-8 zh-Hans-CN,pt-BR,sv-SE utf8mb4_0900_ai_ci SQL_Latin1_General_CP1_CI_AS x86_64-unknown-linux-musl
org.hibernate.dialect.PostgreSQLDialect App\Http\Controllers\HomeController django.core.mail.backends.smtp.EmailBackend
XMLHttpRequestUpload OAuth2ClientFactory myapp.wsgi:application RollingUpdate elasticsearch administrator dockerswarm
%Y-%m-%dT%H:%M:%S%z yyyy-MM-dd'T'HH:mm:ss.SSSZ DD/MM/YYYY_HH:mm %(asctime)s:%(levelname)s:%(message)s {time}|{level}|{message}
$HOME/bin:$PATH @{HOST}:@{PORT}/@{DB_NAME} @{REDIS_URL:-redis://cache:6379/0} postgres://@{DB_USER}:@{DB_PW}@db/app {{.Values.image}}
--max-old-space-size=4096 -XX:MaxRAMPercentage=75.0 -XX:+UseG1GC -Dfile.encoding=UTF-8 -Wl,-rpath,/opt/lib
GET,POST,PUT,DELETE,OPTIONS jpg,jpeg,png,gif,svg,pdf ECDHE-RSA-AES128-GCM-SHA256 TLS_AES_256_GCM_SHA384 TLSv1.2,TLSv1.3
{"level":"info","tags":["web","db"]} ["en","fr","de","es"] {"a":1,"b":[2,3]} ^[a-z0-9_-]{3,16}$ ^https?://.*\.example\.com$
gpt-4o-mini-2024-07-18 meta-llama/Llama-3.1-8B-Instruct Standard_D4s_v3 db.r6g.2xlarge arn:aws:iam::123456789012:role/deploy
Здравствуйте,мир! こんにちは世界、設定ファイルです Größenänderung Donaudampfschifffahrt bibliothèque_générale rgba(255,255,255,0.8)
`
  .replaceAll("@{", "${")
  .trim()
  .split(/\s+/)
  .concat("*/15 0-6,18-23 * * MON-FRI", "%h %l %u %t %>s %b", "%d{ISO8601} [%thread] %-5level %logger{36} - %msg%n")
  .concat(
    "-Xms512m -Xmx2g -XX:+UseZGC",
    "Ada Lovelace <ada@example.com>",
    "Basic plan",
    "Host(`${DOMAIN}`)",
    "Host(`api.example.org`) && PathPrefix(`/v1`)",
    "default-src 'self'; img-src *",
  );

test("ordinary values stay readable", () => {
  const lines = ORDINARY.flatMap((value) => [`X=${value}`, `# X="${value}"`]);
  expect(lines.filter((line) => shown(line) !== line)).toEqual([]);
});

test.each([
  'bind "Ctrl Shift [" "Alt =" { MessagePlugin "zellij:session-manager"; SwitchToMode "Normal"; }',
  'pane size="50%" split_direction="vertical" cwd=#"C:\\src"#',
  "K8S_GCP_X509_JWKS_CFG=1",
  "XKQZVWPJHGFDTY=1",
  "db[0].opts[tls]=1",
  "<img>|[x](y)=1",
])("the keys of %s are shown", (line) => expect(shown(line, line.includes('"') ? "kdl" : "dotenv")).toBe(line));

test.each([
  ["X=postgres://app:2024/Zq7hunterX#1@db/x", "X=postgres://<masked>@db/x"],
  ["X=https://hunter@example.com/a", "X=https://<masked>@example.com/a"],
  ["X=redis://a:p@s/s@one,redis://b:c@two", "X=redis://<masked>@one,redis://<masked>@two"],
  ["X=user:pw@host", "X=<masked>@host"],
  ["X=jdbc:oracle:thin:scott/tiger@db:1521:x", "X=jdbc:oracle:thin:<masked>@db:1521:x"],
  ["X=scott/tiger@db:1521/x", "X=<masked>@db:1521/x"],
  ["X=postgres://app:hun\nter@db/x", "X=postgres://<masked>\n<masked>@db/x"],
  ["X=http://db:80\nMAIL=a@example.com", "X=http://db:80\nMAIL=a@example.com"],
  ["X=https://example.com/ping/5f0c2a1e-7b3d-4c8e-9a6f-1d2e3f4a5b6c", "X=https://example.com/ping/<masked>"],
  ["X=https://example.com/f?v=2&sig=k3Jx%2BqZ9vTw7Lm0%2FpRb%3D", "X=https://example.com/f?v=2&sig=<masked>"],
  ["X=https://example.com/services/hooks/qT7xZk2LmV9wRb4NcY", "X=https://example.com/services/hooks/<masked>"],
  ['X={"name":"service","value":"qT7$Zk,2L;V9w!b4"}', 'X={"name":"service","value":"<masked>"}'],
  ['X="qT7$Zk 2L;V9w!b4 x^Q"', 'X="<masked>"'],
  ["X=7KQ2-XW9J-ZP4V-B8TD", "X=<masked>"],
  ["X = Bearer Zq7hunterX", "X = Bearer <masked>"],
  ["PASSWORD=\n\n# note\n!two words\nPORT=1", "PASSWORD=\n\n# note\n<masked>\nPORT=1"],
  ["PASSWORD=abc\noops here", "PASSWORD=<masked>\noops here"],
  ["secrets:\n  a: one\n  b: two\nc: 3", "secrets:\n  a: <masked>\n  b: <masked>\nc: 3"],
])("%j is shown as %j", (text, expected) => expect(shown(text)).toBe(expected));
