import { printable } from "../source/printable.js";

const LONGEST = 60;
const MOST_CHOICES = 12;

/** Text of the schema for a message: printable, short, and in backticks. */
export function shown(text: string): string {
  const short = printable(text.length > LONGEST ? `${text.slice(0, LONGEST).toWellFormed()}...` : text);
  return short.includes("`") ? `\`\` ${short} \`\`` : `\`${short}\``;
}

export function listed(choices: readonly string[]): string {
  const words = choices.slice(0, MOST_CHOICES).map(shown);
  if (choices.length > MOST_CHOICES) words.push(`one of ${choices.length - MOST_CHOICES} more`);
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** What follows a noun: " from 1 to 5". */
export function within(min: number | undefined, max: number | undefined): string {
  if (min === undefined) return max === undefined ? "" : ` of at most ${max}`;
  return max === undefined ? ` of at least ${min}` : ` from ${min} to ${max}`;
}
