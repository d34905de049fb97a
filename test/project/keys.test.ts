// `.env`, and keys that are empty or left over.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GO_CLI, testWithGoCli } from "../support/data.js";
import { hostedProject, manifestWith, Sandbox } from "../support/sandbox.js";
import { PUBLISH, source } from "../support/sources.js";

const latin1 = (text) => Buffer.from(text, "latin1");

/** What is written, with `K` for the variable, and the key that is then sent. */
const AS_THE_GO_CLI = [
  ["K=ab#cd", "ab#cd"],
  ["K=#cd", "#cd"],
  ["K=ab # note", "ab"],
  ["K=ab\t#note", "ab"],
  ['K="ab#cd"# note', "ab#cd"],
  ["OTHER=x\nK=${OTHER}y", "xy"],
  ["OTHER=x\nK=$OTHER.y", "x.y"],
  ['OTHER=x\nK="${OTHER}y"', "xy"],
  ["OTHER=x\nK='${OTHER}y'", "${OTHER}y"],
  ["OTHER=x\nK=\\${OTHER}y", "${OTHER}y"],
  ['OTHER=x\nK="\\${OTHER}y"', "${OTHER}y"],
  ["OTHER='$X'\nNEXT=a${OTHER}\nK=${NEXT}", "a$X"],
  ["REAL=from-file\nK=${REAL}", "from-file"],
  ["K=a\nK=${K}b", "ab"],
  ["K=a$b$", "a$b$"],
  ["K=$ecret", "$ecret"],
  ['K="a\\"b\\\\c"', 'a"b\\c'],
  ["K=a\\nb", "a\\nb"],
  ["export K = ab\r", "ab"],
  ["K: ab", "ab"],
  ['K=ab\nPEM="one\nK=inside\n"', "ab"],
  ["NAME=caf\xe9\n# \xff\nK=ab # \xe9", "ab"],
  ["K=", undefined],
  ['K=""', undefined],
];

/** Here the Go CLI garbles the key, or drops the whole file. */
const BETTER = [
  ["K=${SHELL_ONLY}", "from-shell"],
  ["K=a$B1", "a$B1"],
  ["K= # none yet", undefined],
  ["K=ab # one # two", "ab"],
  ["K=`ab`", "ab"],
  ["not an assignment\nA-B=1\nK=ab", "ab"],
  ['NOTE="open\nK="ab"', "ab"],
];

/** One run asks a workspace for each case. */
async function keysSent(cases, run) {
  const workspaces = cases.map((_, index) => `w${index}`);
  const lines = cases.map(([text], index) => text.replace(/\bK\b/g, `K${index}`));
  const apiKeys = workspaces.map((name, index) => `  ${name}: \${K${index}}\n`).join("");
  const { project, registry } = await hostedProject({
    ".env": latin1(`${lines.join("\n")}\n`),
    "sufleur.yaml": `api_keys:\n${apiKeys}${manifestWith(workspaces.map((name) => `@${name}/a`))}`,
  });
  for (const name of workspaces) registry.publish(`@${name}/a`);
  Object.assign(project.env, { HOME: project.dir, REAL: "from-shell", SHELL_ONLY: "from-shell" });
  const { code, stderr } = await run(project);
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  return cases.map(([text], index) => {
    const { headers } = registry.requests.find((one) => one.headers["x-workspace"] === `w${index}`);
    return [text, headers.authorization?.slice("Bearer ".length)];
  });
}

test("`.env` is read as people write it", async () => {
  const cases = [...AS_THE_GO_CLI, ...BETTER];
  expect(await keysSent(cases, (project) => project.run("install"))).toEqual(cases);
});

testWithGoCli("the Go CLI reads those lines in the same way", async () => {
  const run = (project) => project.exec(GO_CLI, ["install"]).done;
  expect(await keysSent(AS_THE_GO_CLI, run)).toEqual(AS_THE_GO_CLI);
});

const WITH_KEY = "api_keys:\n  acme: ${KEY}\n";

async function keyedProject(dotEnv) {
  const made = await hostedProject({
    ".env": dotEnv,
    "sufleur.yaml": WITH_KEY + manifestWith(["@acme/a"]),
  });
  made.registry.publish("@acme/a");
  return made;
}

test.each([
  ["A=1\nKEY=secr\xe9t", "has a byte that is not UTF-8", 2],
  ["A=secr\xe9t\nKEY=${A}", "has a byte that is not UTF-8", 2],
  ['KEY="secret\nA="1"', "has a quote that is never closed", 1],
  ['KEY="secret"more', "goes on after its closing quote", 1],
  ["KEY=${A:-secret}", "has a .* that is not a plain", 1],
  [`KEY=secret\n${"KEY=${KEY}${KEY}\n".repeat(60)}`, "is longer than the limit", 61],
])("a fault in a value that is needed names its line (%#)", async (text, cause, line) => {
  const { project } = await keyedProject(latin1(text));
  const message = await project.fails("install");
  expect(message).toMatch(
    new RegExp(`^error: \`KEY\` in \`.env\` ${cause}.*\n  --> .env:${line}:`),
  );
  expect(message).not.toContain("secr");
});

test("a reference to nothing is empty, as in the Go CLI, but not in silence", async () => {
  const { project, registry } = await keyedProject("UNUSED=${GONE}\nKEY=a${LATER}\nLATER=b\n");
  const { stderr } = await project.ok("install");
  expect(stderr.match(/^warning: .*/gm)).toEqual([
    "warning: `KEY` in `.env` refers to `LATER`, which is not set and counts as empty",
  ]);
  expect(registry.requests[0].headers.authorization).toBe("Bearer a");
});

test("an empty key installs public prompts, and is named when a private one is refused", async () => {
  const { project, registry } = await keyedProject("KEY=from-file\n");
  project.env.KEY = "";
  await project.ok("install");
  expect(registry.requests[0].headers).not.toHaveProperty("authorization");
  registry.keys.set("acme", "from-file");
  expect(await project.fails("update")).toMatch(/HTTP 401[^]*`KEY` is empty, so no key was sent/);
});

test("an object store's refusals are explained, and only what changes skips its cache", async () => {
  const bucket = new Sandbox({ ...source("1.0.0"), "registry/acme/+all.json": { prompts: ["p"] } });
  await bucket.ok(PUBLISH);
  const project = new Sandbox({ ".env": "KEY=left-over\n" });
  const caching = {};
  const { url } = await project.useServer(({ url: path, headers }, response) => {
    const name = `registry${decodeURIComponent(path)}`;
    if (headers.authorization) return response.writeHead(400).end("<Error>InvalidArgument</Error>");
    if (!bucket.has(name)) return response.writeHead(403).end("<Error>AccessDenied</Error>");
    caching[path] = headers["cache-control"];
    response.end(readFileSync(bucket.path(name)));
  });
  const manifest = `registries:\n  acme: ${url}\n${manifestWith([])}`;
  expect(await project.write({ "sufleur.yaml": WITH_KEY + manifest }).fails("add @acme/p")).toMatch(
    /HTTP 400[^]*key in `KEY`.*S3 refuses any key.*remove `acme` from `api_keys`/,
  );
  expect(await project.write({ "sufleur.yaml": manifest }).fails("add @acme/q")).toContain(
    "/acme/q/index.json` answered HTTP 403 (forbidden) for workspace `acme`: either the file does not exist, or access to it is denied\n",
  );
  await project.ok("add @acme/+all");
  expect(caching).toStrictEqual({
    "/acme/%2Ball.json": "no-cache",
    "/acme/p/index.json": "no-cache",
    "/acme/p/1.0.0.json": undefined,
  });
});
