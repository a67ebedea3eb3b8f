import { eastAsianWidth } from "get-east-asian-width";
import { lazyPattern } from "../source/characters.js";

const joining = lazyPattern(String.raw`[\p{M}\p{Emoji_Modifier}\p{Regional_Indicator}\u200c\u200d\u1160-\u11ff]`);
const zeroWidth = lazyPattern(String.raw`[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]`);
const emoji = lazyPattern(String.raw`^(?:\p{Emoji_Presentation}|\p{Emoji}[\ufe0f\u20e3\p{Emoji_Modifier}])`);

let segmenter: Intl.Segmenter | undefined;

const isAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** What a reader takes for single characters. The segmenter is slow to start, so plain text goes without it. */
export function clustersOf(text: string): string[] {
  if (!/[\u0300-\uffff]/.test(text) || !joining().test(text)) return Array.from(text);
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), (part) => part.segment);
}

export function clusterWidth(cluster: string): number {
  if (cluster.length === 1 && cluster < "\u0300") return 1;
  if (emoji().test(cluster)) return 2;
  let width = 0;
  for (const character of cluster) if (!zeroWidth().test(character)) width += eastAsianWidth(character.codePointAt(0)!);
  return width;
}

/** The columns that printable text takes in a terminal. */
export function widthOf(text: string): number {
  return isAscii(text) ? text.length : clustersOf(text).reduce((sum, cluster) => sum + clusterWidth(cluster), 0);
}
