import { toBytes } from "../source/utf8.js";

const [HASH, ZERO] = [0x23, 0x30];
/** More than the names, marks and numbers that stand between two texts. */
const ROOM = 400;

/** Builds a long list as bytes. Joined strings would have to be flattened and encoded, which costs more than making them. */
export class ByteWriter {
  protected bytes = Buffer.allocUnsafe(2 ** 12);
  length = 0;

  /** What has been written. It lasts until the next write. */
  take(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  protected reserve(count: number): void {
    const needed = this.length + count + ROOM;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * needed);
  }

  text(text: string): void {
    const encoded = toBytes(text);
    this.reserve(encoded.length);
    this.bytes.set(encoded, this.length);
    this.length += encoded.length;
  }

  /** For the short ASCII of the format itself. */
  mark(text: string): void {
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
    this.length = at;
  }

  number(lead: string, value: number): void {
    this.mark(lead);
    if ((value | 0) !== value || value < 0) return this.text(JSON.stringify(value));
    const { bytes } = this;
    let at = this.length;
    for (let power = 10; power <= value; power *= 10) at++;
    this.length = at + 1;
    for (let rest = value | 0, first = true; rest > 0 || first; first = false) {
      const next = (rest / 10) | 0;
      bytes[at--] = ZERO + rest - next * 10;
      rest = next;
    }
  }

  /** Writes again what stands between two earlier lengths. */
  protected repeat(from: number, to: number): void {
    this.reserve(to - from);
    this.bytes.copyWithin(this.length, from, to);
    this.length += to - from;
  }

  /** Writes text if it is printable ASCII with no `##` and no byte of `stops`, and tells whether it was. */
  plain(text: string, stops?: Uint8Array): boolean {
    this.reserve(text.length);
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || stops?.[code] === 1 || (code === HASH && bytes[at - 1] === HASH)) return false;
      bytes[at++] = code;
    }
    this.length = at;
    return true;
  }
}
