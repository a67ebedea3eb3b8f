import type { Program } from "../../syntax/program.js";
import { niri } from "./niri.js";

const zellij: Program = { name: "zellij" };

/** A folder of the program's name, with the file in it or one level below. */
const IN_FOLDER = /(?:^|[\\/])\.?(niri|zellij)(?:[\\/][^\\/]+){1,2}$/;
/** A word of the file's name, as in `niri-config.kdl` and `.zellij.kdl`. */
const IN_NAME = /(?<![a-z])(niri|zellij)(?![a-z])[^\\/]*$/i;

/** The program that a path points to. Both read only KDL v1. */
export function programOf(path = ""): Program | undefined {
  const name = (IN_FOLDER.exec(path) ?? IN_NAME.exec(path))?.[1]!.toLowerCase();
  return [niri, zellij].find((program) => program.name === name);
}
