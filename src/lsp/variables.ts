// What the editor tells of a variable across files.
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Location, Position } from "vscode-languageserver";
import { readEnvFile } from "../compose/env-file.js";
import type { ComposeDialect } from "../compose/view.js";
import { groundOf } from "../project/ground.js";
import type { Span } from "../source/span.js";
import type { Dialect } from "../syntax/dialect.js";
import { dialectOfWalked } from "../syntax/names.js";
import { trace } from "../trace/index.js";
import type { Route } from "../trace/types.js";
import type { Analysis } from "./analysis.js";
import { withExampleMasks } from "./known-keys.js";
import type { Markup } from "./markup.js";
import { Positions } from "./positions.js";

/** A trace reads whole files with each reader, which must not hold the editor up. */
const LARGEST = 2 ** 18;

export interface Variable extends Span {
  name: string;
  /** It is a reference, and not a key. */
  isUse: boolean;
}

/** The key or the reference at an offset of a dotenv file or a Compose file. */
export function variableAt({ file, bytes, path }: Analysis, offset: number): Variable | undefined {
  const { dialect } = file;
  if (bytes.length > LARGEST || !(dialect.isGuest || dialect.loaders)) return undefined;
  const compose = dialect.isGuest ? (dialect as ComposeDialect).viewOf(bytes).file : undefined;
  const entries = compose ? [] : readEnvFile(path, path, bytes).entries;
  const keys = compose?.assignments.map(({ name, nameSpan }) => ({ name, span: nameSpan })) ?? entries;
  const uses = compose?.uses ?? entries.flatMap((entry) => entry.uses);
  const isHere = ({ span }: { span: Span }): boolean => span.start <= offset && offset <= span.end;
  const use = uses.findLast(isHere);
  const found = use ?? keys.find(isHere);
  if (!found) return undefined;
  const { name, span } = found;
  const isMasked = file.isMasked({ start: span.start, end: span.start + name.length });
  return isMasked ? undefined : { name, start: span.start, end: span.end, isUse: use !== undefined };
}

function envFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (dialectOfWalked(name) === "dotenv" ? join(folder, name) : []));
  } catch {
    // The folder of a file that is not saved yet need not exist.
    return [];
  }
}

/** Traces a variable through the open file as it is now, and through the saved files around it. */
async function routesOf(analysis: Analysis, name: string): Promise<Route[]> {
  const { project, path, isOnDisk, file } = analysis;
  if (!project || !isOnDisk) return [];
  const folder = dirname(path);
  const paths = [...envFilesIn(folder), ...(file.dialect.isGuest ? [] : [path])];
  const edited = { path, source: file.source, withMasks: (dialect: Dialect) => withExampleMasks(analysis, dialect) };
  const ground = await groundOf(project, folder, paths, false, edited);
  return trace(name, ground).routes;
}

/**
 * What `voll-lint trace` says of the readers that take the open file, without its excerpts. `isBesideReadings`: the
 * hover shows already what each reader gets from this file alone.
 */
export async function describeRoutes(
  analysis: Analysis,
  name: string,
  isBesideReadings: boolean,
  markup: Markup,
): Promise<string[]> {
  const { path } = analysis;
  // A configuration that cannot be read may have named a schema, whose masks are then unknown.
  const routes = await routesOf(analysis, name).catch(() => []);
  const plain = (text: string): string => markup.text(text.replaceAll("`", ""));
  return routes
    .filter(({ paths }) => paths.includes(path) && (!isBesideReadings || paths.length > 1))
    .map(({ title, results }) =>
      markup.lines([
        markup.bold(plain(title)),
        ...results.map(({ lead, value }) => {
          const shown = value?.startsWith("`") ? markup.code(value.slice(1, -1)) : value && markup.text(value);
          return shown ? `${plain(lead)}: ${shown}` : plain(lead);
        }),
      ]),
    );
}

/** The entries that a reference leads to. */
export async function definitionsAt(analysis: Analysis, position: Position): Promise<Location[]> {
  const { path, uri, bytes, file, positions, client } = analysis;
  const variable = variableAt(analysis, positions.offsetOf(position));
  if (!variable?.isUse) return [];
  const { name, start } = variable;
  const own = file.dialect.isGuest ? [] : readEnvFile(path, path, bytes).entries.filter((entry) => entry.name === name);
  const nearest = own.findLast(({ value }) => value.end <= start) ?? own.findLast(({ span }) => span.start > start);
  if (nearest) return [{ uri, range: positions.range(nearest.span) }];

  const routes = await routesOf(analysis, name).catch(() => []);
  const setters = (some: readonly Route[]) =>
    some.flatMap(({ steps }) => steps).filter((step) => step.isSetter && step.path !== path);
  const read = setters(routes.filter(({ paths }) => paths.includes(path)));
  const places = new Map((read.length > 0 ? read : setters(routes)).map((step) => [step.path, step]));
  return Array.from(places.values(), (step) => ({
    uri: pathToFileURL(step.path).href,
    range: new Positions(step.source.bytes, client.endsLinesAtCr).range(step),
  }));
}
