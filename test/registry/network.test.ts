import { createServer as createTcpServer } from "node:net";
import { expect, test } from "vitest";
import { later, MANIFEST, manifestWith, Sandbox } from "../support/sandbox.js";
import { serve } from "../support/servers.js";
import { StandIn } from "../support/stand-in.js";

const KEY = "sk-very-secret-key";

/** `fault` answers a request itself, or returns false to let the stand-in answer. */
async function projectBehind(fault, keys = []) {
  const registry = new StandIn();
  for (const key of ["@acme/a", ...keys]) registry.publish(key);
  const project = new Sandbox({
    "sufleur.yaml": `api_keys:\n  acme: \${ACME_KEY}\n${manifestWith(keys)}`,
    ".env": `ACME_KEY=${KEY}\n`,
  });
  const arrivals = [];
  await project.useServer((request, response, body) => {
    arrivals.push(Date.now());
    if (fault(response, { count: arrivals.length, request, body }) === false)
      registry.handle(request, response, body);
  });
  return { project, registry, arrivals };
}

const answer =
  (status, body = "", headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));

// The tests that wait out retries and timeouts do so side by side.
test.concurrent.each([
  ["a reset", (response) => response.socket.resetAndDestroy()],
  ["408", answer(408)],
  ["429", answer(429)],
  ["503", answer(503, "<html>")],
])("%s is retried, a bounded number of times", async (_, fault) => {
  const { project, arrivals } = await projectBehind(
    (response, { count }) => count < 7 && fault(response),
  );
  await project.fails("add @acme/a");
  expect(arrivals).toHaveLength(4);
  await project.ok("add @acme/a");
});

test.concurrent("Retry-After is honoured, unless it is too long to wait", async () => {
  const { project, arrivals } = await projectBehind(
    (response, { count }) =>
      count < 3 && answer(429, "", { "retry-after": count === 1 ? "3600" : "1" })(response),
  );
  expect(await project.fails("add @acme/a")).toContain("asks for a wait of 3600 seconds");
  await project.ok("add @acme/a");
  expect(arrivals[2] - arrivals[1]).toBeGreaterThanOrEqual(990);
});

test.each([401, 403, 404])(
  "%i is not retried, and names the workspace and its variable",
  async (status) => {
    const { project, arrivals } = await projectBehind(answer(status));
    expect(await project.fails("add @acme/a")).toMatch(
      new RegExp(`HTTP ${status}.*workspace \`acme\`[^]*\`ACME_KEY\``),
    );
    expect(arrivals).toHaveLength(1);
  },
);

const version = { version: "9.0.0", status: "PUBLISHED", files: [] };

test.concurrent.each([
  ["no answer", () => {}, "timed out"],
  ["a stalled body", (response) => response.writeHead(200).write("{"), "timed out"],
  ["an HTML page", answer(200, "<!DOCTYPE html><h1>Log in</h1>"), "an HTML page instead of JSON"],
  ["cut-off JSON", answer(200, '{"data": {"p0"'), "cut off"],
  [
    "a cut-off body",
    (response) =>
      response.writeHead(200, { "content-length": 99 }).write("{", () => response.destroy()),
    "cut off",
  ],
  ["data: null", answer(200, { data: null }), "it has no data"],
  [
    "partial errors",
    answer(200, {
      data: { p0: { version } },
      errors: [
        {
          message: "Tools\x1b[2J\r\nfailed",
          path: ["p0", "version"],
          extensions: { stack: "hidden" },
        },
      ],
    }),
    "cannot get `@acme/a`: Tools\\u001b[2J failed\n",
  ],
  [
    "another version",
    answer(200, { data: { p0: { version } } }),
    "version 9.0.0 is outside the range `^1`",
  ],
  [
    "a path as a version",
    answer(200, { data: { p0: { version: { ...version, version: "../../x" } } } }),
    "is not a version",
  ],
  [
    "a wrong shape",
    answer(200, { data: { p0: { version: { ...version, files: 1 } } } }),
    "`version.files` must be a list",
  ],
  ["a redirect loop", answer(307, "", { location: "/again" }), "redirects more than 5 times"],
])("%s gives a clear error", async (_, fault, message) => {
  const { project } = await projectBehind(fault);
  expect(
    await project.fails("add @acme/a ^1", {
      env: { SUFLEUR_HTTP_TIMEOUT: message === "timed out" ? "0.3" : "30" },
    }),
  ).toContain(message);
});

test.each([
  ["413", answer(413)],
  ["a GraphQL error", answer(200, { errors: [{ message: "Query is too complex" }] })],
])("a batch that is refused with %s is split", async (_, refuse) => {
  const keys = Array.from({ length: 30 }, (_, index) => `@acme/p${index}`);
  const { project } = await projectBehind(
    (response, { body }) => body.includes("p4:") && refuse(response),
    keys,
  );
  expect((await project.ok("install")).stderr).toContain("30 prompts installed");
});

test("a key appears nowhere, even when the server echoes it", async () => {
  const echo = (response, { count, request }) =>
    count === 1 &&
    answer(200, { errors: [{ message: `bad ${request.headers.authorization}` }] })(response);
  const { project } = await projectBehind(echo);
  const logs = [
    await project.fails("-v add @acme/a"),
    (await project.ok("add @acme/a --verbose")).stderr,
    (await project.ok("generate")).stderr,
  ];
  expect(logs[1]).toMatch(/^> POST http:.*\n[^]*^< HTTP 200/m);
  expect(JSON.stringify([logs, project.remove(".env").snapshot()])).not.toContain(KEY);
  expect(
    await project.write({ "sufleur.yaml": `api_keys:\n  acme: "${KEY}\n` }).fails("install"),
  ).not.toContain(KEY);
});

test("a key goes only to its own workspace, and never to another origin", async () => {
  const elsewhere = new StandIn().publish("@acme/a");
  const other = await serve(elsewhere.handle);
  later(other.close);
  const { project, registry } = await projectBehind(
    (response, { request }) =>
      request.headers["x-workspace"] === "acme" &&
      answer(307, "", { location: other.url })(response),
    ["@open/b"],
  );
  await project.ok("add @acme/a");
  expect(
    [...registry.requests, ...elsewhere.requests].map(({ headers }) => headers.authorization),
  ).toEqual([undefined, undefined]);
});

test("`.env` yields to the environment, and supplies nothing else", async () => {
  const { project, registry } = await projectBehind(() => false);
  project.write({ ".env": "ACME_KEY=from-file\nFORCE_COLOR=1\nNODE_TLS_REJECT_UNAUTHORIZED=0\n" });
  expect(await project.run("add @acme/a", { env: { ACME_KEY: "from-shell" } })).toEqual({
    code: 0,
    stdout: "",
    stderr: "+ @acme/a 1.0.0\n",
  });
  expect(registry.requests[0].headers.authorization).toBe("Bearer from-shell");
});

test("a name from a registry never becomes a path", async () => {
  const { project, registry } = await projectBehind(() => false);
  registry
    .publish("@acme/b", { files: { "../../escaped": "x" } })
    .collections.set("@acme/+all", ["../../escaped"]);
  expect(await project.fails("add @acme/+all")).toContain("which is not a prompt name");
  await project.ok("add @acme/b");
  expect(Object.keys(project.snapshot()).filter((path) => path.includes("escaped"))).toEqual([]);
});

test("a connection that never opens times out", async () => {
  const silent = createTcpServer((socket) => socket.resume());
  await new Promise((resolve) => silent.listen(0, "127.0.0.1", resolve));
  later(() => silent.close());
  const env = {
    SUFLEUR_ENDPOINT: `https://127.0.0.1:${silent.address().port}`,
    SUFLEUR_HTTP_TIMEOUT: "0.3",
  };
  expect(await new Sandbox({ "sufleur.yaml": MANIFEST }).fails("add @acme/a", { env })).toContain(
    "after 2 attempts: it timed out",
  );
});
