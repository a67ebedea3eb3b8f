import { expect, test } from "vitest";
import { format } from "../../src/api/index.js";
import { project } from "../support/index.js";

test("a loader outside the usual ones holds `fmt` back only in the files that it reads", () => {
  // django-environ passes over an indented line.
  const text = "  A=1\n\n\nB=2\n";
  const formatted = (files) => project(files).run(["fmt", "-", "--stdin-filename", ".env"], { input: text }).stdout;
  expect(formatted({})).toBe("A=1\n\nB=2\n");
  expect(formatted({ "requirements.txt": "django-environ\n" })).toBe("  A=1\n\nB=2\n");
});

test("comments keep their indentation", () => {
  const text = "  # Mail\n    # host  \n\t# port\n  A=1\n";
  expect(format(text, { dialect: "dotenv" }).output).toBe("  # Mail\n    # host\n\t# port\nA=1\n");
});
