import { expect, test } from "vitest";
import { DIALECTS } from "../../src/dialects/all.js";
import { piecesOf } from "../../src/secrets/quote.js";
import { joinPieces } from "../../src/source/printable.js";
import { Source } from "../../src/source/source.js";
import { openSource } from "../../src/syntax/scan.js";

const shown = (source) =>
  Array.from({ length: source.lineCount }, (_, at) => joinPieces(piecesOf(source, source.line(at + 1), false))).join(
    "\n",
  );

// In a case, what must be masked stands «so», and `@{` stands for `${`.
const bytesOf = (written) => Buffer.from(written.replaceAll("@{", "${").replace(/[«»]/g, ""));
const masked = (written) => written.replaceAll("@{", "${").replace(/«.*?»/g, "<masked>");

const cases = (text) => text.trim().split("\n");

test.each(
  cases(String.raw`
DATABASE_URL=postgres://«app:my tigerlily»@db/app
X="postgres://«app:2024 my tiger»@db/app"
X=redis://«: tiger lily»@cache
X=amqp://«app:ti@ger lily»@queue
X=amqp://«app:ti # ger»@queue
X=amqp://«app:$tiger lily»@one,amqp://«b:c d»@two
X=postgres://«app:tiger»@db/app # ask ops@example.com
X=http://db:8080 ops@example.com
X=postgres://«app:pa$SWORD»@db
X=postgres://$DB_USER:$DB_PASSWORD@db
BASIC_AUTH_USERS=«bob:tigerlily,eve:1234»
proxyAuthList="«bob:1234»"
AUTH_USERS=«bob:\tiger»
AUTH_STORE=C:\users
AUTH_HOST=idp:8080
OAUTH_SCOPES=read:user
AUTHOR=ada:lovelace
CMD=curl -u «bob:tigerlily» https://x.test
CMD=curl -sSu '«bob:tiger lily»' --user=«eve:x» -u«al:y»
CMD=docker run -u 1000:1000 app
API_KEY=@{OTHER_KEY}
API_KEY="@{other}"
API_KEY=$OTHER_KEY
API_KEY=@{A}@{B}
API_KEY=@{A:-@{B}}
API_KEY=@{A:?must be set}
API_KEY=@{A} «# was hunter2»
API_KEY=@{A} «tiger lily»
X=@{A}PASSWORD=«tiger»
API_KEY=@{A:-«hunter2»}
API_KEY=@{A:-@{B:-«hunter2»}}
API_KEY=«@{A}hunter2»
API_KEY=«hunter2@{A}»
API_KEY=«$ECRET99»
API_KEY=«$ECRET_WORD»
API_KEY=«$TARFISH»
API_KEY=«$MY_DOG_1»
API_KEY=«$tarfish»
API_KEY='«$MY_DOG»'
AUTHORIZATION=Bearer @{TOKEN}
MAX_TOKENS=4k
LLM_MAX_OUTPUT_TOKENS=lots
TOKEN_TTL=1 hour
PASSWORD_MIN_LENGTH=8
CACHE_KEY_PREFIX=shop
SSH_KEY_PATH=~/.ssh/id_ed25519
SSH_KEY_PATH=«qT7xZk2LmV9wRb4NcY»
MAX_PASSWORD=«hunter2»
MAX_BOT_TOKEN=«hunter2»
PATH_KEY=«hunter2»
`),
)("in a dotenv file: %s", (line) =>
  expect(shown(openSource("a", bytesOf(line), DIALECTS.dotenv()))).toBe(masked(line)),
);

test.each([
  ...cases(String.raw`
POSTGRES_PASSWORD: «tiger lily»
POSTGRES_PASSWORD: "@{DB_PASSWORD}"
POSTGRES_PASSWORD: @{DB_PASSWORD:-«tiger»}
POSTGRES_PASSWORD_FILE: /run/secrets/db_password
  - DB_PASSWORD=«tiger lily»
  - "DB_PASSWORD=«tiger"»
  - "DB_PASSWORD=@{DB_PASSWORD}"
  - 'DB_PASSWORD=@{DB_PASSWORD:-«tiger»}'
  - ADMIN_HASH=«$2y$10$abcdefghijklmnopqrstuv»
  - "traefik.http.middlewares.a.basicauth.users=«bob:$$apr1$$salt$$wordy"»
user: "node:node"
command: redis-server --requirepass «tiger» --port 1
command: redis-server --requirepass "$$REDIS_PASSWORD"
command: ["redis-server", "--requirepass", "«tiger»"]
test: ["CMD", "mysqladmin", "ping", "-p«tiger"]»
test: redis-cli -a «tiger» ping
"start": "DB_PASSWORD=«tiger node app.js",»
"start": "API_KEY=$API_KEY dotenv -e .env -- node app.js",
"start": "API_KEY=$API_KEY DB_PASSWORD=«tiger node app.js",»
"ping": "curl -u \"«bob:tiger lily»\" localhost",
"@better-auth/cli": "catalog:",
DB_PASSWORD ?= «tiger»
DB_PASSWORD := $(ROOT_PASSWORD)
PGPASSWORD=$(DB_PASSWORD) psql -h db
psql postgres://$(DB_USER):$(DB_PASSWORD)@db/app
mysql -u root -p«tiger» app
mysql -u root -p app
pg_isready -U @{USER:-app}
date -u +%H:%M
URL: postgres://@{DB_USER}:@{DB_PASSWORD:?not set}@db/app
curl -u "$USER:$API_TOKEN" localhost
export TOKEN="$CI_TOKEN"
docker run --env-file .env -e DB_PASSWORD="$DB_PASSWORD" -p 80:80 app
TOKEN: @{{ secrets.TOKEN }}
`),
  "environment:\n  - DB_PASSWORD=«tiger»\n  - DEBUG\n  - PORT=80",
  "environment:\n  - DB_PASSWORD=\n  - DEBUG=1\n  - PORT",
  "environment:\n  DB_PASSWORD:\n  PORT: 80\n  API_KEY: «>»\n    «tiger lily»",
])("in a Compose file, a manifest or a script: %s", (line) =>
  expect(shown(new Source("a", bytesOf(line)))).toBe(masked(line)),
);
