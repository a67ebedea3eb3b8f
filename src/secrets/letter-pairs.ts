// Written by scripts/letter-pairs.mjs.

/**
 * How surprising one letter (the column) is after another (the row) in a word, in half bits from `a` for none.
 * Index 0 is the edge of the word, and 1 to 26 are the letters.
 */
export const LETTER_PAIRS = [
  "zhkhiikmmiqnkjlkhpihjkllutp",
  "hvjiiuplultohjhnktgiflnqqno",
  "khooqftotglofpsiqwiilhwswnu",
  "kgvltgxwghwjjsvessjohkvwzpz",
  "ehssnesrugtynsqhrvllqkttxpy",
  "flpjimmnrlspkkgrnpfgjonrkqq",
  "ihsqsgiquewwjwqgwwjlliuqtls",
  "dirtueslkixtknikvvikoitxxrt",
  "gfusseuswguslmmhsuipjmwtwnu",
  "kjlhkikkuwysjjfgmpkihrkzpzl",
  "khqqqcqqqnqqooqgqmqgqiqmqqq",
  "fkopneomuhuuirlinsqihlsouqs",
  "hgopmfopsfzthrshqvvlkkntzjw",
  "ifjvreurxgvtqkshfxxmrkuxxtw",
  "fisihhmgqjuooqmjqtrhflnszso",
  "gnmkjoomumqojiemjvfikjmlrsu",
  "jgrppfptmjyshstfjxflikswvqt",
  "lrrrrrrrrqrrrrqprrrrrarprrr",
  "ggrmmeonugzoplmipsljilooymt",
  "dkvjqgprlhzpppsjjssigjvrtnx",
  "ggworertkfyzorviqzhjkkzrvlr",
  "njjjmhklsitqhigpjyghhxpspsq",
  "kftrvcvsvfvvsvvhvvosqovvvvv",
  "gfqqpftrigtqntihptikrntnttt",
  "fjriphptqhtttptoettmettttnt",
  "conosknqtkuulkilguqjmqrouur",
  "gftqtertrettoptlrottlhtotrk",
];
