import { expect, test } from "vitest";
import { format } from "../../src/api/index.js";
import { quickProject } from "../support/index.js";

test("a loader outside the usual ones holds `fmt` back only in the files that it reads", async () => {
  // django-environ passes over an indented line.
  const text = "  A=1\n\n\nB=2\n";
  const formatted = async (files) =>
    (await quickProject(files).run(["fmt", "-", "--stdin-filename", ".env"], { input: text })).stdout;
  expect(await formatted({})).toBe("A=1\n\nB=2\n");
  expect(await formatted({ "requirements.txt": "django-environ\n" })).toBe("  A=1\n\nB=2\n");
});

test("comments keep their indentation", () => {
  const text = "  # Mail\n    # host  \n\t# port\n  A=1\n";
  expect(format(text, { dialect: "dotenv" }).output).toBe("  # Mail\n    # host\n\t# port\nA=1\n");
});
