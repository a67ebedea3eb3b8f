import { dirname, resolve } from "node:path";
import { dialectOfPath } from "../dialects/names.js";
import { type Checked, check } from "../lint/check.js";
import { mend } from "../lint/fix.js";
import { isKivyLayout } from "../project/kivy.js";
import type { Project, Setup } from "../project/project.js";
import { readFile, borrowFile, readStandardInput } from "../project/read.js";
import type { Target } from "../project/walk.js";
import { replaceFile } from "../project/write.js";
import { sameBytes } from "../source/splice.js";
import type { DiffPrinter } from "./diff.js";
import { type CheckFlags, STDIN_NAME } from "./flags.js";
import type { Output } from "./output.js";
import type { RunReport } from "./report.js";

/** Takes one file after another through reading, mending and checking. Trouble with one does not stop the others. */
export class Checker {
  /** A set, because a broken configuration is met once for each file below it. */
  readonly troubles = new Set<unknown>();

  private readonly mends: boolean;

  constructor(
    private readonly flags: CheckFlags,
    private readonly project: Project,
    private readonly report: RunReport,
    private readonly stdout: Output,
    private readonly showDiff: DiffPrinter | undefined,
  ) {
    this.mends = Boolean(flags.fix || flags.unsafeFixes || flags.diff);
  }

  /** Returns a promise only for the first file of a kind, whose parser or example may have to load. */
  check(target: Target): Promise<void> | undefined {
    const setup = this.project.setupFor(target.path, target.config, target.dialect);
    if (!(setup instanceof Promise)) return void this.checkFile(target, setup);
    return setup.then(
      (ready) => this.checkFile(target, ready),
      (error: unknown) => void this.troubles.add(error),
    );
  }

  private checkFile({ name, location, isFound, dialect }: Target, setup: Setup): void {
    try {
      // What is to be written back is read to its end, whatever the file system says.
      const bytes = isFound && !this.mends ? borrowFile(location, name) : readFile(location, name);
      const checked = this.checkBytes(name, bytes, setup);
      if (checked.errors + checked.warnings === 0) return this.report.add(checked);
      if (isFound && dialect === "kv" && !setup.isChosen && isKivyLayout(bytes)) return;
      const now = this.mends ? this.mend(name, bytes, setup, location) : bytes;
      this.report.add(now === bytes ? checked : this.checkBytes(name, now, setup));
    } catch (error) {
      this.troubles.add(error);
    }
  }

  async checkStandardInput(): Promise<void> {
    const { flags, project } = this;
    const name = flags.stdinFilename ?? STDIN_NAME;
    const path = resolve(name);
    try {
      const config = await project.configFor(dirname(path));
      const bytes = readStandardInput(name);
      if (flags.stdinFilename === undefined || !project.isExcluded(path, config)) {
        const setup = await project.setupFor(path, config, dialectOfPath(name));
        this.report.add(this.checkBytes(name, this.mends ? this.mend(name, bytes, setup, undefined) : bytes, setup));
      } else if (this.mends && !flags.diff) {
        this.stdout.writeBytes(bytes);
      }
    } catch (error) {
      this.troubles.add(error);
    }
  }

  private checkBytes(name: string, bytes: Uint8Array, { grammar, plan, example }: Setup): Checked {
    const { showSecrets, quiet: errorsOnly } = this.flags;
    return check(name, bytes, grammar, plan, { example, showSecrets, errorsOnly, expected: this.report.expected });
  }

  /** Returns the bytes that the file now has. Without a `location`, they go to standard output. */
  private mend(
    name: string,
    bytes: Uint8Array,
    { grammar, plan, example }: Setup,
    location: string | Buffer | undefined,
  ): Uint8Array {
    const mended = mend(name, bytes, grammar, plan, { example, unsafe: this.flags.unsafeFixes === true });
    const isChanged = !sameBytes(mended.bytes, bytes);
    if (this.showDiff) {
      if (isChanged) this.showDiff(name, bytes, mended.bytes, grammar);
      return bytes;
    }
    try {
      if (location === undefined) this.stdout.writeBytes(mended.bytes);
      else if (isChanged) replaceFile(location, name, mended.bytes);
    } catch (error) {
      this.troubles.add(error);
      return bytes;
    }
    this.report.summary.fixed += mended.count;
    return mended.bytes;
  }
}
