export const LOADER_NAMES = [
  "dotenv",
  "dotenv-expand",
  "next",
  "vite",
  "node",
  "bun",
  "python",
  "phpdotenv",
  "symfony",
  "ruby",
  "godotenv",
  "compose",
  "docker",
  "systemd",
  "shell",
] as const;

export type LoaderName = (typeof LOADER_NAMES)[number];
