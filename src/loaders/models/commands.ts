import { commandOutput, type Run } from "./run.js";

/** From each `(` to its `)`, where neither it nor any pair inside is empty. */
function pairsOf(value: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: parenthesis, index } of value.matchAll(/[()]/g)) {
    const start = parenthesis === ")" ? open.pop() : void open.push(index);
    if (start === index - 1) open.length = 0;
    else if (start !== undefined) pairs.set(start, index);
  }
  return pairs;
}

/** Symfony and Ruby run each `$(...)` whose parentheses are balanced. A backslash before it is dropped instead. */
export function replaceCommands(run: Run, value: string, at: number): string {
  if (!value.includes("$(")) return value;
  const pairs = pairsOf(value);
  let result = "";
  let done = 0;
  for (const { index } of value.matchAll(/\$\(/g)) {
    const close = pairs.get(index + 1);
    if (index < done || close === undefined) continue;
    if (value[index - 1] === "\\") result += value.slice(done, index - 1) + value.slice(index, close + 1);
    else result += value.slice(done, index) + commandOutput(run, at);
    done = close + 1;
  }
  return result + value.slice(done);
}
