export type Scalar = string | number | bigint | boolean | null;

/** An integer is a number while that is exact, and a bigint beyond. */
export type Value = Scalar | Value[] | { [key: string]: Value };

export const isScalar = (value: Value): value is Scalar => typeof value !== "object" || value === null;

/** An integer as a number while that is exact. */
export const exactInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

export const fitsInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** Reads a sign and a `0x`, `0o` or `0b` prefix, which `BigInt` does not take together. */
export const signedBigInt = (text: string): bigint =>
  text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text.replace(/^\+/, ""));
