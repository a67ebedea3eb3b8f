import { type Claim, LIBRARY, type SignKind } from "./claim.js";
import { asString, asTable, placeOf, tomlOf, valueAt, valuesOf } from "./data.js";
import type { SignFile } from "./folder.js";

const CRATES = ["dotenvy", "dotenvy_macro", "dotenv", "dotenv_codegen"];
const SECTIONS = ["dependencies", "dev-dependencies", "build-dependencies"];

async function claimsIn(file: SignFile): Promise<Claim[]> {
  const data = await tomlOf(file);
  const crates = [data, data.workspace, ...valuesOf(data.target)]
    .flatMap((table) => SECTIONS.flatMap((section) => Object.entries(asTable(valueAt(table, section)))))
    .map(([name, details]) => asString(valueAt(details, "package")) ?? name);
  const crate = CRATES.find((name) => crates.includes(name));
  if (!crate) return [];
  const title = crate.startsWith("dotenvy") ? undefined : "the dotenv crate";
  return [{ loader: "dotenvy", title, place: placeOf(file, crate, /dependencies/), ...LIBRARY }];
}

export const rustSigns: SignKind = (folder) => {
  const file = folder.open("Cargo.toml");
  return file?.text.includes("dotenv") ? claimsIn(file) : [];
};
