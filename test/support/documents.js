// Seeded documents in careless layouts. Nearly all are valid.
const blanks = (random) => random.pick([" ", " ", " ", " ", "  ", "   ", "     ", "\t", " \t"]);
const maybe = (random) => (random.chance(0.7) ? "" : blanks(random));
const words = (text) => text.split(" ");

const KDL_STRINGS = ['"a"', '""', '"two words"', '"世界"', '"q\\"\\\\"', '"\\u{41}\\n"', '"// {"', '"\\\\s"'];
const KDL = {
  1: {
    names: [...words("a node long-name r - é #x a#b inf -inf nan .5 +.5 a\u200eb"), '"q"', 'r"raw"'],
    values: [
      ...KDL_STRINGS,
      ...words('1 -0o17 1_0.5e3 true false null r"" r"c:\\d" r#"a"b"# r#"""# r#"""x"# r##"a"#"## "a\\/b" "\\\\/"'),
      '"a\nb"',
      '"a\r\n  \n b\n"',
      'r"a\n  b"',
      'r#"""\n""""#',
      'r"\n \n"',
      '"\x01\u202e\v"',
      'r"\u2028"',
      '"\n"',
    ],
  },
  2: {
    names: [...words("a node long-name r - é a<b a,b >"), '"q"', '#"raw"#', '"""\n n\n """'],
    values: [
      ...KDL_STRINGS,
      ...words('1 -0o17 1_0.5e3 #true #false #null bare a,b - #""# #"c:\\d"# ##"a"#"## "a\\sb"'),
      '"a\\\n   b"',
      '"""\n  a\n\n   "b"\\s\n  """',
      '#"""\n\t"#\\\n\t""x\n\t"""#',
      '"""\n"""',
      '"""\r\n a\r\n """',
    ],
  },
};

export function randomKdl(random, version) {
  const { names, values } = KDL[version];
  const v2 = version === 2;
  const eol = random.pick(["\n", "\n", "\n", "\r\n"]);
  let count = 0;
  const remark = () => `// c${count++}${maybe(random)}`;
  const odd = () =>
    random.pick([`/* c${count++} */`, `/* c${count++}${eol} /* */ */`, ` \\${eol}`, ` \\ ${remark()}${eol}`, "\u00a0"]);
  const space = () => (random.chance(0.1) ? odd() : "") + blanks(random);
  const inner = () => (v2 && random.chance(0.1) ? space() : "");
  const type = () => (random.chance(0.1) ? `(${inner()}${random.pick(names)}${inner()})${inner()}` : "");
  const dash = () => `/-${maybe(random)}${v2 && random.chance(0.2) ? random.pick([eol, remark() + eol + eol]) : ""}`;
  const entry = () =>
    (random.chance(0.1) ? (v2 && random.chance(0.3) ? "" : space()) + dash() : space()) +
    (random.chance(0.4) ? `${random.pick(names)}${inner()}=${inner()}` : "") +
    type() +
    random.pick(values);
  const between = () => random.some(2, () => maybe(random) + (random.chance(0.3) ? remark() : "") + eol).join("");
  const block = (depth, isDropped) =>
    `${random.chance(0.2) ? "" : space()}${isDropped ? dash() : ""}{${nodes(depth + 1)}}`;
  const node = (depth, isLast) => {
    let text = maybe(random) + (v2 && random.chance(0.03) ? `\\${eol}` : "") + (random.chance(0.1) ? dash() : "");
    text += type() + random.pick(names) + random.some(3, entry).join("");
    if (depth < 3 && random.chance(0.4)) {
      const extra = () => (v2 && random.chance(0.1) ? block(2, true) : "");
      text += extra() + block(depth, random.chance(0.1)) + extra();
    }
    const ends = [";", eol, eol, remark() + eol, `; ${remark()}${eol}`, ...(isLast && (v2 || depth === 0) ? [""] : [])];
    return text + (random.chance(0.3) ? space() : "") + random.pick(ends);
  };
  const nodes = (depth) => {
    const size = random.below(4);
    return (
      Array.from({ length: size }, (_, index) => between() + node(depth, index === size - 1)).join("") + maybe(random)
    );
  };
  return (
    (random.chance(0.1) ? "\ufeff" : "") + (random.chance(0.1) ? `/- kdl-version ${version}${eol}` : "") + nodes(0)
  );
}

export function randomKevs(random) {
  let count = 0;
  const gap = () => random.some(3, () => random.pick(["\n", "\n", blanks(random), ` # c${count++} \n`])).join("");
  const value = (depth) => {
    if (depth > 2 || random.chance(0.6)) return random.pick(['"a  b"', "`x\n  y `", "1", "-20 ", "true", '"#"']);
    return random.chance(0.5)
      ? `{${entries(depth + 1)}}`
      : `[${random.some(3, () => `${gap()}${value(depth + 1)};`).join("")}${gap()}]`;
  };
  const entries = (depth) =>
    random.some(4, () => `${gap()}k${count++}${maybe(random)}=${maybe(random)}${value(depth)};`).join("") + gap();
  return entries(0);
}

const FLAT = {
  kv: ["A~=~one~", "LONG_KEY~=~", "B=# x", "#!x", "#~note~"],
  voll: ["a.b~=~1~", "long-key~=~", "c=x\r", "#~note~"],
  ecf: ['a$~:~"x  y"~', "long key $~:~1~", 'm$:~"~\n~"one~\n~"two~', "##\n~text~\n~##", "#~note~"],
  dotenv: [
    "A$=1",
    "A$~=~1~",
    "export ~B$=x~",
    'C$="a  b"~',
    "D$=1 ~# c~",
    "#~note~",
    "E$=~",
    'M$="a~\n\n\n~b"~',
    "F$=it's~",
    "G$=a\\~",
    "# a\\~",
    "H$=${A0}~",
    "I$=a b",
    'J$=x"y',
    "K$=`a\n~b`",
    "export L$=$(a~",
    "N$=b)",
  ],
};

/** In these lines `~` stands for any blanks, and `$` for a number. */
export function randomFlat(random, dialect) {
  const eol = dialect !== "voll" && random.chance(0.2) ? "\r\n" : "\n";
  let count = 0;
  const line = () => `~${random.chance(0.35) ? "" : random.pick(FLAT[dialect])}`.replace(/\$(?![{(])/, count++);
  const text = [...(dialect === "ecf" ? ["~format 1~"] : []), ...random.some(10, line)].join("\n");
  return (text + random.pick(["", "\n"])).replaceAll("~", () => maybe(random)).replaceAll("\n", eol);
}
