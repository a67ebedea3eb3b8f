import type { Dialect, DialectPicker } from "../syntax/dialect.js";
import { openSource } from "../syntax/scan.js";
import { type FileOptions, OpenFile } from "./file.js";
import type { Finding } from "./finding.js";
import { type Count, Pass, WRONG_GUESS } from "./pass.js";
import type { Plan } from "./settings.js";

export interface CheckOptions extends FileOptions {
  /** Warnings are counted but not listed. */
  errorsOnly?: boolean | undefined;
  /** How many findings the caller expects to take. More can be taken, at the price of reading the file again. */
  expected?: number | undefined;
}

const NO_COUNTS: ReadonlyMap<string, Count> = new Map();

export interface Checked {
  file: OpenFile;
  errors: number;
  warnings: number;
  /** How many findings each rule has, by its name, and how many of those are syntax errors. */
  counts: ReadonlyMap<string, Count>;
  /** In file order. It is an array if they were all held. */
  findings: Iterable<Finding>;
}

/** At most twice this many findings are held at a time, however many a file has. */
const PAGE = 250_000;

function* allPages(first: Pass, file: OpenFile, errorsOnly: boolean): Generator<Finding> {
  for (let pass = first, taken = 0; ;) {
    for (let i = taken; i < pass.findings.length; i++) yield pass.findings[i]!;
    if (!pass.hasMore) return;
    const from = pass.findings.at(-1)!.detail.start;
    taken = pass.findings.length - pass.findings.findIndex((finding) => finding.detail.start === from);
    pass.findings = [];
    pass = new Pass(file, { from, size: PAGE + taken, errorsOnly, isGuess: false }).run();
  }
}

/** Reads a file again, and holds none of its findings. They come nearly in order: some rules report only at the end. */
export function visitFindings(file: OpenFile, visit: (finding: Finding) => void): void {
  new Pass(file, { from: 0, size: 0, errorsOnly: false, isGuess: false, visit }).run();
}

function checkAs(
  name: string,
  bytes: Uint8Array,
  dialect: Dialect,
  pickDialect: DialectPicker,
  plan: Plan,
  options: CheckOptions,
  isGuess: boolean,
): Checked {
  const file = new OpenFile(openSource(name, bytes, dialect), dialect, plan, options, pickDialect);
  const errorsOnly = options.errorsOnly === true;
  const pass = new Pass(file, { from: 0, size: Math.min(options.expected ?? PAGE, PAGE), errorsOnly, isGuess }).run();
  const findings = pass.hasMore ? allPages(pass, file, errorsOnly) : pass.findings;
  return { file, errors: pass.errors, warnings: pass.warnings, counts: pass.counts ?? NO_COUNTS, findings };
}

export function check(
  name: string,
  bytes: Uint8Array,
  pickDialect: DialectPicker,
  plan: Plan,
  options: CheckOptions,
): Checked {
  try {
    if (pickDialect.guess)
      return checkAs(name, bytes, pickDialect.guess(bytes, options.path ?? name), pickDialect, plan, options, true);
  } catch (error) {
    if (error !== WRONG_GUESS) throw error;
  }
  return checkAs(name, bytes, pickDialect(bytes, options.path ?? name), pickDialect, plan, options, false);
}
