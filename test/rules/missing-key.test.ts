import { expect, test } from "vitest";
import { quickProject } from "../support/index.js";

const many = Array.from({ length: 80 }, (_, index) => `# About ${index}\nKEY_${index}=${index}\n`).join("");

test.each([
  [
    ".env.example",
    "A=\n\n# The queue,\n# for jobs.\nQ=redis://q # local\n",
    "A=1\n",
    "A=1\n# The queue,\n# for jobs.\nQ=redis://q # local\n",
  ],
  [".env.example", '# OLD=1\n# voll-lint disable\nexport B="x\ny"\nC=3', "", 'export B="x\ny"\nC=3\n'],
  [".env.example", "# Why\nB=2\n", "A=1\r\n", "A=1\r\n# Why\r\nB=2\r\n"],
  [".env.example", "\ufeff# Why\r\nB=2\r\n", "A=1", "A=1\n# Why\nB=2\n"],
  [".env.example", "PASSWORD=changeme\n", "", "PASSWORD=changeme\n"],
  [".env.example", many, "", many],
  [".env.example", "DB_PORT=1\n", "DB_PROT=1\n", "DB_PROT=1\n"],
  [".env.production", "HOST=db\nPASSWORD=tigerlily\n", "", "HOST=db\nPASSWORD=\n"],
  ["example.kv", "B= x \n", "A=1\n", "A=1\n"],
])("the fix copies from the example, case %#", async (name, example, before, after) => {
  const { run, read } = quickProject({ [name]: example, ".env": before });
  await run([".env", "--example", name, "--unsafe-fixes", "--rule", "unused-suppression=off"]);
  expect(read(".env")).toBe(after);
});

test("no value of a real file goes into a template", async () => {
  const { run, read } = quickProject({ ".env": "# The door\nDOOR=tigerlily\n", ".env.example": "" });
  await run([".env.example", "--example", ".env", "--unsafe-fixes"]);
  expect(read(".env.example")).toBe("# The door\nDOOR=\n");
});

test.each([
  ["--format", "json"],
  ["--format", "sarif"],
  ["--unsafe-fixes", "--diff"],
])("%s %s shows no copied secret", async (...args) => {
  const { stdout, stderr } = await quickProject({
    ".env.schema": "# @sensitive @optional\nDOOR=\n",
    ".env.example": "DOOR=tigerlily\nPASSWORD=tigerlily\nQUEUE=jobs\n",
    ".env": "",
  }).run([".env", "--example", ".env.example", ...args]);
  expect(stdout).toContain("QUEUE=jobs");
  expect(stdout + stderr).not.toContain("tigerlily");
});
