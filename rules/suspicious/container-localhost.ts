import type { ComposeProject, Place, Service, Setting } from "../../src/compose/types.js";
import type { ComposeView } from "../../src/compose/view.js";
import type { ComposePart, Rule } from "../../src/lint/rule.js";
import type { Span } from "../../src/source/span.js";
import { finding, labelAt } from "../compose/shared.js";

interface Misdirected extends Span {
  setting: Setting;
  service: Service;
  meant: Service;
}

/** For each kind of server: the words of its keys and URL schemes, and the names of its images. */
const SERVERS: [words: RegExp, images: RegExp][] = [
  [/^(?:postgres(?:ql)?|pg|pghost|psql)$/, /postgres|postgis|pgvector|timescale|pgbouncer/],
  [/^(?:mysql2?|mariadb)$/, /mysql|mariadb|percona/],
  [/^mongo(?:db)?$/, /mongo(?!-express)/],
  [/^(?:rediss?|valkey)$/, /(?:redis|valkey)(?!-?(?:commander|insight))|keydb|dragonfly/],
  [/^(?:amqps?|rabbit(?:mq)?)$/, /rabbitmq/],
  [/^memcached?$/, /memcached/],
  [/^(?:elastic(?:search)?|opensearch)$/, /elasticsearch|opensearch(?!.*dashboards)/],
  [/^meili(?:search)?$/, /meilisearch/],
  [/^kafka$/, /kafka(?!-ui)/],
  [/^(?:smtp|mail|mailer|email)$/, /mailhog|mailpit|maildev|mailcatcher/],
  [/^(?:db|database)$/, /postgres|postgis|pgvector|timescale|mysql|mariadb|percona|mongo(?!-express)|mssql/],
];

/** Each service reads its env files anew, so many services with one huge file would take quadratic time. */
const MOST_ENTRIES = 200_000;
const LOOPBACK = /^(?:([a-z][\w+:]*):\/\/(?:[^/@]*@)?)?(?:localhost|127\.0\.0\.1)(?=$|:\d|\/)/i;
const ADDRESS_KEY = /(?:HOST|HOSTNAME|HOSTS|SERVERS?|ADDR|ADDRESS|URL|URI|DSN|BROKERS?)$/i;
/** Addresses for a browser, for tools on the host, or to listen on. */
const OTHER_PURPOSE = /PUBLIC|EXTERNAL|LOCAL|TEST|LISTEN|BIND|ADVERTISED|^(?:VITE|REACT_APP|VUE_APP)_/i;

/** The service that an address is plainly meant for: the only one of its kind, or the one that the key names. */
function meantBy({ name, value }: Setting, service: Service, dependencies: readonly Service[]): Service | undefined {
  const match = LOOPBACK.exec(value ?? "");
  if (!match || !ADDRESS_KEY.test(name) || OTHER_PURPOSE.test(name)) return undefined;
  const scheme = match[1]?.toLowerCase() ?? "";
  const words = name.toLowerCase().split(/[_.]+/);
  const kind = [...scheme.split(/[+:]/), ...words].map((word) => SERVERS.find(([each]) => each.test(word)));
  const images = SERVERS.find((server) => kind.includes(server))?.[1];
  // A web address is as often for the browser as for the container.
  if (scheme.startsWith("http") && !images?.test("elasticsearch meilisearch")) return undefined;
  if (images?.test(service.image ?? "")) return undefined;
  const ofKind = images ? dependencies.filter(({ image }) => images.test(image ?? "")) : [];
  if (ofKind.length === 1) return ofKind[0];
  return dependencies.find((each) => `${each.name.replaceAll("-", "_")}_host` === name.toLowerCase());
}

function* misdirectedIn(service: Service, { services }: ComposeProject, view: ComposeView): Generator<Misdirected> {
  const dependencies = service.dependencies
    .flatMap((name) => services.get(name) ?? [])
    .filter((each) => !each.networkMode);
  const settings = [...view.environmentOf(service).values()];
  // A service that is given the right host under another key may well leave this one unused.
  const hosts = new Set(settings.map(({ value = "" }) => /^(?:[\w+:]+:\/\/(?:[^/@]*@)?)?([\w.-]*)/.exec(value)![1]));
  const isKnown = (host: string): boolean =>
    hosts.has(host) && settings.some(({ name, value }) => ADDRESS_KEY.test(name) && value?.includes(host));
  for (const setting of settings) {
    const { file, span } = setting.through ?? setting;
    const meant = file === view.file ? meantBy(setting, service, dependencies) : undefined;
    if (meant && !isKnown(meant.name)) yield { start: span.start, end: span.end, setting, service, meant };
  }
}

function findAll(view: ComposeView): Iterable<Misdirected> {
  const found = new Map<string, Misdirected>();
  let budget = MOST_ENTRIES;
  for (const project of view.projects.filter(({ isWhole }) => isWhole))
    for (const service of project.services.values()) {
      if (service.networkMode || service.dependencies.length === 0) continue;
      for (const { envFile } of service.envFiles) budget -= envFile?.entries.length ?? 0;
      for (const each of budget < 0 ? [] : misdirectedIn(service, project, view)) {
        const key = `${each.setting.file.path} ${each.setting.span.start}`;
        if (!found.has(key)) found.set(key, each);
      }
    }
  return found.values();
}

/** The entry of an env file that holds the address, if the Compose file does not. */
function originOf({ setting, service }: Misdirected): Place | undefined {
  if (setting.through) return setting;
  return setting.uses
    .map(({ name }) => service.scope.variables.get(name))
    .find((variable) => /localhost|127\.0\.0\.1/i.test(variable?.value ?? ""));
}

const inCompose: ComposePart<Misdirected> = {
  isFatal: false,
  takesErrorLevel: true,
  create: finding(findAll),
  describe(misdirected, file) {
    const { setting, service, meant } = misdirected;
    const [key, host] = [file.show(setting.name), file.show(meant.name)];
    const origin = originOf(misdirected);
    return {
      message: `${key} points at localhost, which inside ${file.show(service.name)} is that container itself`,
      label: setting.through ? "the service gets it from this file" : "the service gets it here",
      labels: [
        labelAt(meant, "this service is probably meant", file),
        ...(origin ? [labelAt(origin, "it is set here", file)] : []),
      ],
      help: origin
        ? `use the host ${host}; if programs outside Docker need this line, set ${key} under the service's \`environment\``
        : `use the host ${host}`,
    };
  },
};

export const containerLocalhost: Rule = {
  code: "L.42",
  name: "container-localhost",
  summary: "A container is given `localhost` where another service is meant.",
  explanation:
    "Inside a container, `localhost` is that container, and other services are reached by their names. The rule reports an address in a Compose file's service only where the service depends on a database, a cache or a like server that the key or the URL plainly names.",
  examples: {
    dialect: "dotenv",
    path: "compose.yaml",
    beside: {},
    bad: "services:\n  app:\n    image: app\n    depends_on: [db]\n    environment:\n      DB_HOST: localhost\n  db:\n    image: postgres\n",
    good: "services:\n  app:\n    image: app\n    depends_on: [db]\n    environment:\n      DB_HOST: db\n  db:\n    image: postgres\n",
  },
  levels: { dotenv: "warn" },
  compose: inCompose,
};
