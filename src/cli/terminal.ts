import { DEFAULT_LAYOUT, type Format, LAYOUT_LIMITS, type Style } from "../render/reporter.js";
import { ASCII, NO_COLORS, UNICODE } from "../render/theme.js";
import type { Output } from "./output.js";

export interface StyleFlags {
  /** False is `--no-color`. */
  color?: "auto" | "always" | "never" | false;
  ascii?: boolean;
  context?: number;
  tabWidth?: number;
  width?: number;
  showSecrets?: boolean;
}

const { env } = process;

const isOn = (value: string | undefined): boolean => value !== undefined && value !== "0" && value !== "false";

export const readableFormat = (): Format =>
  env.NO_GRAPHICS !== undefined && env.NO_GRAPHICS !== "0" ? "narrated" : "fancy";

function wantsColor({ color = "auto" }: StyleFlags, output: Output, isFile: boolean): boolean {
  if (color !== "auto") return color === "always";
  if (isFile) return false;
  if (env.FORCE_COLOR) return isOn(env.FORCE_COLOR);
  return !env.NO_COLOR && output.terminal !== undefined && env.TERM !== "dumb";
}

/** Terminals do not say whether they know OSC 8, so those that do are known by their variables. */
function supportsLinks(output: Output): boolean {
  if (env.FORCE_HYPERLINK) return isOn(env.FORCE_HYPERLINK);
  if (!output.terminal || env.CI) return false;
  const isKnown = /iTerm|WezTerm|vscode|ghostty|kitty|alacritty|foot/i.test(`${env.TERM_PROGRAM} ${env.TERM}`);
  return (
    isKnown || Number(env.VTE_VERSION) >= 5002 || env.WT_SESSION !== undefined || env.KONSOLE_VERSION !== undefined
  );
}

function lacksUnicode(output: Output): boolean {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return output.terminal !== undefined && (env.TERM === "linux" || (!!locale && !/utf-?8/i.test(locale)));
}

export async function styleFor(flags: StyleFlags, output: Output, isFile = false): Promise<Style> {
  const columns = output.terminal?.columns || DEFAULT_LAYOUT.width;
  return {
    characters: flags.ascii || lacksUnicode(output) ? ASCII : UNICODE,
    colors: wantsColor(flags, output, isFile) ? (await import("../render/colors.js")).COLORS : NO_COLORS,
    context: flags.context ?? DEFAULT_LAYOUT.context,
    tabWidth: flags.tabWidth ?? DEFAULT_LAYOUT.tabWidth,
    width: flags.width ?? Math.max(columns, LAYOUT_LIMITS.width[0]),
    links: !isFile && flags.color !== "never" && flags.color !== false && supportsLinks(output),
    urls: false,
    showSecrets: flags.showSecrets === true,
  };
}
