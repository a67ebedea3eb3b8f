import { COLORS, REPORT_COLORS } from "./colors.js";
import { DEFAULT_LAYOUT, LAYOUT_LIMITS, type Style } from "./reporter.js";
import { ASCII, type Characters, type Colors, NO_COLORS, UNICODE } from "./theme.js";

export interface Theme {
  characters?: Partial<Characters>;
  /** Used when `color` is on. */
  colors?: Partial<Colors>;
}

export interface StyleOptions {
  /** The default is false, or true if the theme has colours: the library does not look at the terminal. */
  color?: boolean;
  ascii?: boolean;
  theme?: Theme;
  /** Lines to show around each label. The default is 1. */
  context?: number;
  /** The default is 4. */
  tabWidth?: number;
  /** The default is 120. */
  width?: number;
  /** Make codes terminal hyperlinks. */
  links?: boolean;
  showSecrets?: boolean;
}

function layoutNumber(options: StyleOptions, name: keyof typeof DEFAULT_LAYOUT): number {
  const value = options[name] ?? DEFAULT_LAYOUT[name];
  const [least, most] = LAYOUT_LIMITS[name];
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`\`${name}\` must be a whole number from ${least} to ${most}`);
}

/** A theme that paints the frame itself may not be for a terminal, so it gets no colours inside that it did not name. */
const colorsOf = (own: Theme["colors"]): Colors => ({ ...(own?.gutter || own?.path ? REPORT_COLORS : COLORS), ...own });

export function styleOf(options: StyleOptions, urls: boolean): Style {
  const { theme } = options;
  return {
    characters: { ...(options.ascii ? ASCII : UNICODE), ...theme?.characters },
    colors: (options.color ?? theme?.colors) ? colorsOf(theme?.colors) : NO_COLORS,
    context: layoutNumber(options, "context"),
    tabWidth: layoutNumber(options, "tabWidth"),
    width: layoutNumber(options, "width"),
    links: options.links === true,
    urls,
    showSecrets: options.showSecrets === true,
  };
}
