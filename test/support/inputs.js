import { randomFlat, randomKdl, randomKevs } from "./documents.js";
import { randomDotenv } from "./languages.js";
import { randomInput } from "./random.js";

/** Half are broken as `randomInput` breaks them. The rest are nearly valid, since `format` and loaders stop at errors. */
export function anyInput(api, random, dialect) {
  if (random.chance(0.5)) return randomInput(api, random, dialect);
  if (dialect.startsWith("kdl")) return Buffer.from(randomKdl(random, Number(dialect[3] ?? random.pick([1, 2]))));
  if (dialect === "kevs") return Buffer.from(randomKevs(random));
  return Buffer.from(dialect === "dotenv" && random.chance(0.8) ? randomDotenv(random) : randomFlat(random, dialect));
}
