import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { failure, fileFailure } from "./failure.js";

/**
 * Replaces a file in one step, by renaming a finished copy over it: whenever the process dies, the file is wholly old
 * or wholly new. A symbolic link is followed, and the mode and owner are kept.
 */
export function replaceFile(path: string | Buffer, name: string, bytes: Uint8Array): void {
  let temporary: Buffer | undefined;
  try {
    // Latin-1 carries the bytes of a name that is not UTF-8 through the path functions.
    const target = realpathSync.native(path, "buffer");
    const stats = statSync(target);
    const { mode, uid, gid } = stats;
    if (!stats.isFile())
      throw failure(`cannot write \`${name}\`: it is not a regular file`, "use `-` to mend standard input");
    accessSync(target, constants.W_OK);
    const copy = Buffer.from(
      join(dirname(target.toString("latin1")), `.voll-lint-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`),
      "latin1",
    );
    const fd = openSync(copy, "wx", 0o600);
    temporary = copy;
    try {
      writeFileSync(fd, bytes);
      const own = fstatSync(fd);
      if (own.uid !== uid || own.gid !== gid) fchownSync(fd, uid, gid);
      fchmodSync(fd, mode & 0o7777);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw fileFailure("write", name, error, "; the file is unchanged");
  }
}
