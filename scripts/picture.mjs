const DARK = {
  background: "#0d1117",
  text: "#e6edf3",
  colors: { 31: "#ff7b72", 32: "#7ee787", 33: "#e3b341", 35: "#d2a8ff", 36: "#56d4dd", 94: "#79c0ff" },
};
const [CELL, ROW, MARGIN] = [8.4, 17, 16];

const escape = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Draws text with ANSI colours as an SVG. Each character has its own place, so any font lines up. */
export function drawTerminal(output, { background, text: ink, colors } = DARK) {
  const lines = output.trimEnd().split("\n");
  const texts = [];
  let widest = 0;
  lines.forEach((line, row) => {
    const style = {};
    let column = 0;
    for (const [, code, text] of line.matchAll(/\x1b\[(\d+)m|([^\x1b ]+| +)/g)) {
      if (code === "1") style["font-weight"] = "bold";
      else if (code === "2") style.opacity = "0.6";
      else if (code === "3" || code === "23") style["font-style"] = code === "3" ? "italic" : undefined;
      else if (code === "22") style["font-weight"] = style.opacity = undefined;
      else if (code === "39" || code in colors) style.fill = colors[code];
      if (text === undefined) continue;
      const places = Array.from(text, () => (MARGIN + CELL * column++).toFixed(1)).join(" ");
      const attributes = Object.entries(style).flatMap(([name, value]) => (value ? ` ${name}="${value}"` : []));
      if (text.trim())
        texts.push(
          `<text x="${places}" y="${MARGIN + ROW * (row + 1) - 4}"${attributes.join("")}>${escape(text)}</text>`,
        );
    }
    widest = Math.max(widest, column);
  });
  const [width, height] = [Math.ceil(2 * MARGIN + CELL * widest), 2 * MARGIN + ROW * lines.length];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="100%" height="100%" rx="8" fill="${background}"/>
<g font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" fill="${ink}">
${texts.join("\n")}
</g>
</svg>
`;
}
