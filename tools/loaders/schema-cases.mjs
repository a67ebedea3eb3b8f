// Values for each type of @env-spec, as a dotenv file writes them. `good` and `bad` are the verdicts of both varlock and
// voll-lint. Only varlock takes those in `stricter`, and only voll-lint those in `laxer`; docs/schema.md says why.
// prettier-ignore
export const CASES = [
  { type: "string", good: ["text", "12", '"two words"'], bad: ["", '""'] },
  { type: "string(minLength=3, maxLength=5)", good: ["abc", "abcde", "123", "äöü"], bad: ["ab", "abcdef", "12"] },
  { type: "string(isLength=2)", good: ["de", "🙂"], bad: ["d", "deu"] },
  { type: 'string(startsWith=pk-, endsWith="!")', good: ["pk-a!", "pk-!"], bad: ["sk-a!", "pk-a", "PK-a!"] },
  { type: "string(toUpperCase=true, startsWith=AB)", good: ["abc", "ABC"], bad: ["bc"] },
  { type: "string(toLowerCase=true, matches=/^[a-z]+$/)", good: ["ABC"], bad: ["AB1"] },
  { type: "string(matches=/^v\\d+$/i)", good: ["v1", "V22"], bad: ["v", "1"] },
  { type: 'string(matches="^(a|b){2,3}$")', good: ["ab", "bab"], bad: ["a", "abab", "ac"] },
  { type: 'string(matches="/b+/g")', good: ["abc", "b"], bad: ["ac"] },
  { type: 'string(matches=regex("^x"))', good: ["xy"], bad: ["yx"] },
  {
    type: "number",
    good: ["0", "-3", "1.5", ".5", "5.", "+7", "1e3", "007", '"42"', '" 42 "'],
    bad: ["abc", "true", "Infinity", "NaN", "1e999", "-", "x1"],
    stricter: ["12abc", "1,5", "1_000", "0x10", "1.2.3"],
  },
  { type: "number(min=1, max=10)", good: ["1", "10", "2.5"], bad: ["0", "11", "-1", "10.01"] },
  { type: "number(isInt=true, min=0)", good: ["0", "12", "3.0"], bad: ["-1", "x"], stricter: ["1.5"] },
  { type: "number(precision=1, max=1)", good: ["1.04", "0.99"], bad: ["1.06"] },
  { type: "number(precision=0, max=1)", good: ["1.4"], bad: ["1.6"] },
  { type: "number(min=1, max=10, coerceToMinMaxRange=true)", good: ["0", "99"], bad: ["x"] },
  { type: "number(isDivisibleBy=5)", good: ["0", "-15", "100"], bad: ["7", "2.5", "1000000000000001"] },
  { type: "number(isDivisibleBy=0.1)", good: ["0.2"], bad: ["0.25"], laxer: ["0.3"] },
  {
    type: "boolean",
    good: ["true", "false", "TRUE", "Yes", "no", "on", "OFF", "t", "F", "1", "0", '"true"'],
    bad: ["y", "n", "2", "ture", "enabled", "null", "1.0"],
  },
  { type: "enum(development, staging, production)", good: ["staging", '"production"'], bad: ["prodution", "Staging", "dev"] },
  { type: "enum(\"a b\", 'c,d', e)", good: ["a b", '"c,d"', "e"], bad: ["a", "c"] },
  { type: "enum(1, 2, true)", good: ["1", "true"], bad: ["3", "01", "false"], laxer: ['"1"'] },
  {
    type: "url",
    good: ["https://example.com", "postgres://u:p@db:5432/x?a=1", "localhost:3000", "mailto:a@b.c", "http://[::1]/"],
    bad: ["example.com", "/path", "http://", "http://a b", "http://db:99999", "//example.com"],
  },
  { type: "url(prependHttps=true)", good: ["example.com", "https://example.com"], bad: ["a b"] },
  { type: "url(noTrailingSlash=true)", good: ["https://a.test", "https://a.test/x"], bad: ["https://a.test/", "https://a.test/x/"] },
  { type: "url(allowedDomains=[a.test, b.test])", good: ["https://A.test/x"], bad: ["https://c.test", "https://x.a.test", "https://a.test:8"] },
  { type: 'url(allowedDomains="a.test,b.test")', good: ["https://b.test"], bad: ["https://c.test"], stricter: ["https://test"] },
  { type: 'url(matches="^https:")', good: ["https://a.test"], bad: ["http://a.test"] },
  {
    type: "email",
    good: ["a@example.com", "a.b+c@x.y.org", "ü@example.com", "a@[192.0.2.1]", "'\"a b\"@example.com'"],
    bad: ["a", "a@b", "@example.com", "a@@example.com", "a b@example.com", "a..b@example.com", "a@example.c", "a@bü.de"],
  },
  { type: "email(normalize=true)", good: ["A@EXAMPLE.COM"], bad: ["A"] },
  {
    type: "port",
    good: ["0", "80", "65535", '"80"', "080", "+80"],
    bad: ["65536", "80800", "-1", "http", '"80.5"', "8e1", "true"],
    stricter: ["80.5", "8O80", "80:80"],
  },
  { type: "port(min=1024, max=9999)", good: ["1024", "9999"], bad: ["80", "10000"] },
  { type: "ip", good: ["192.0.2.1", "0.0.0.0", "255.255.255.255"], bad: ["256.0.0.1", "1.2.3", "1.2.3.4.5", "01.2.3.4", "::1", "localhost", "10.0.0.0/8"] },
  { type: "ip(version=4)", good: ["192.0.2.1"], bad: ["::1"] },
  {
    type: "ip(version=6, normalize=true)",
    good: ["::1", "::", "2001:DB8::1", "1:2:3:4:5:6:7:8", "fe80::1%eth0"],
    bad: ["192.0.2.1", "1::2::3", "12345::", "1:2:3:4:5:6:7", "g::1"],
    laxer: ["::ffff:192.0.2.1"],
  },
  {
    type: "semver",
    good: ["1.2.3", "0.0.0", "1.2.3-beta.1", "1.2.3+b.01", "1.2.3-0a-b+c"],
    bad: ["1.2", "v1.2.3", "01.2.3", "1.2.3-", "1.2.3-01", "1.2.3+", "1.2.3-a..b", "^1.2.3"],
  },
  {
    type: "isoDate",
    good: ["2030-01-31", "2028-02-29", "2030-01", "2030", "20300131", "2030-W05-4", "2030-031", "2030-01-31T12:00", "2030-01-31T12:00:59.123Z", "2030-01-31 12:00:00+02:00", "20300131T120000-0500", "2030-01-31T24:00"],
    bad: ["2030-13-01", "2030-01-32", "2030-1-1", "31.01.2030", "01/31/2030", "203001", "2030-0131", "2030-01-31T25:00", "2030-01-31T12:60", "today"],
    stricter: ["2030-02-30", "2030-366", "2030-01-31T"],
    laxer: ["2032-W53", "2030-360", "2030-01-31T24:00:00"],
  },
  {
    type: "uuid",
    good: ["123e4567-e89b-42d3-a456-426614174000", "123E4567-E89B-12D3-A456-426614174000", "00000000-0000-0000-0000-000000000000"],
    bad: ["123e4567e89b42d3a456426614174000", "123e4567-e89b-72d3-a456-426614174000", "123e4567-e89b-42d3-c456-426614174000", "123e4567"],
  },
];

/** Each value under a key of its own, as a schema and a file, with who takes it. */
export function layOut(cases) {
  const rows = cases
    .flatMap(({ type, ...lists }) =>
      Object.entries(lists).flatMap(([list, values]) => values.map((value) => ({ type, value, list }))),
    )
    .map(({ type, value, list }, index) => ({
      key: `CASE_${index}`,
      type,
      value,
      varlock: list === "good" || list === "stricter",
      ours: list === "good" || list === "laxer",
    }));
  return {
    rows,
    schema: rows.map(({ key, type }) => `# @type=${type}\n${key}=\n`).join(""),
    file: rows.map(({ key, value }) => `${key}=${value}\n`).join(""),
  };
}
