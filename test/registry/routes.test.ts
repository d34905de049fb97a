// Proxies and certificates. Loopback is never proxied, so these tests name hosts that cannot
// exist, and load a file into the CLI that sends each connection to a port on loopback instead.

import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { expect, test, vi } from "vitest";
import { Environment } from "../../src/project/environment.js";
import { proxyFor } from "../../src/registry/proxies.js";
import { testWith } from "../support/data.js";
import { later, manifestWith, Sandbox, succeeded } from "../support/sandbox.js";
import { listen, serve, withBody } from "../support/servers.js";
import { StandIn } from "../support/stand-in.js";

const testWithOpenssl = testWith("openssl", ["version"]);

const LOOPBACK_ONLY = `
const { Socket } = require("node:net");
const real = Socket.prototype.connect;
Socket.prototype.connect = function (...args) {
  const [options, listener] = args.flat();
  const port = options.host === "127.0.0.1" ? options.port : process.env.REGISTRY_PORT;
  return real.call(this, { host: "127.0.0.1", port: Number(port) }, listener);
};`;

async function started(server, scheme) {
  const running = await listen(server, scheme);
  later(running.close);
  return running;
}

let certificate;

async function makeCertificate() {
  const box = new Sandbox();
  const args =
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1,IP:192.0.2.7,DNS:registry.invalid";
  succeeded(await box.exec("openssl", args.split(" ")).done);
  return { key: box.read("key.pem"), cert: box.read("cert.pem") };
}

/** A project, its registry, and a proxy that leads there whichever host is asked for. */
async function setUp(scheme, proxyScheme = "http") {
  const tls = scheme === "https" ? await (certificate ??= makeCertificate()) : { cert: "" };
  const registry = new StandIn().publish("@acme/a");
  const serverFor = (kind, handler) =>
    kind === "https" ? createTlsServer(tls, withBody(handler)) : createServer(withBody(handler));
  const { port, url } = await started(serverFor(scheme, registry.handle), scheme);
  const proxy = { asked: [], logins: [], status: 200 };
  const note = ({ url: target, headers }) => {
    proxy.asked.push(target);
    proxy.logins.push(headers["proxy-authorization"]);
  };
  const server = serverFor(proxyScheme, (...args) => (note(args[0]), registry.handle(...args)));
  server.on("connect", (request, socket) => {
    note(request);
    socket.on("error", () => {});
    if (proxy.status === undefined) return later(() => socket.destroy());
    if (proxy.status !== 200) return socket.end(`HTTP/1.1 ${proxy.status} No\r\n\r\n`);
    const upstream = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    upstream.on("error", () => socket.destroy()).pipe(socket);
    socket.pipe(upstream);
  });
  proxy.url = (await started(server, proxyScheme)).url;
  const project = new Sandbox({
    "sufleur.yaml": manifestWith(["@acme/a"]),
    "loopback.cjs": LOOPBACK_ONLY,
    "certs/ours.pem": tls.cert,
  });
  project.env.NODE_OPTIONS = `--require ${project.path("loopback.cjs")}`;
  project.env.REGISTRY_PORT = String(port);
  const trust = tls.cert ? { SSL_CERT_FILE: "certs/ours.pem" } : {};
  // Nothing listens at this address of loopback, so it answers only if the diversion works.
  const diverted = `${scheme}://127.0.0.2:${port}`;
  const probe = await project.run("outdated", { env: { ...trust, SUFLEUR_ENDPOINT: diverted } });
  expect(probe.stderr).toMatch(tls.cert ? /127\.0\.0\.2 is not in the cert's list/ : /^$/);
  project.env.SUFLEUR_ENDPOINT = url;
  /** What the proxy was asked for in one run. */
  async function askedWith(endpoint, env) {
    const { stderr } = await project.ok("outdated", {
      env: { ...trust, SUFLEUR_ENDPOINT: endpoint, ...env },
    });
    expect(stderr).toBe("");
    return proxy.asked.splice(0);
  }
  return { project, proxy, url, askedWith };
}

test("plain HTTP goes through HTTP_PROXY, unless it is to loopback or has a key", async () => {
  const { project, proxy, url, askedWith } = await setUp("http");
  const [endpoint, env] = ["http://registry.invalid/graphql", { HTTP_PROXY: proxy.url }];
  expect(await askedWith(endpoint, env)).toEqual([endpoint]);
  expect(await askedWith(endpoint, { HTTPS_PROXY: proxy.url })).toEqual([]);
  expect(await askedWith(url, env)).toEqual([]);
  project.write({ "sufleur.yaml": `api_keys:\n  acme: a-key\n${manifestWith(["@acme/a"])}` });
  expect(await project.fails("update", { env: { ...env, SUFLEUR_ENDPOINT: endpoint } })).toContain(
    "refusing to send a key over plain HTTP",
  );
  expect(proxy.asked).toEqual([]);
});

testWithOpenssl("HTTPS goes through HTTPS_PROXY alone, and as NO_PROXY says", async () => {
  const { proxy, url, askedWith } = await setUp("https");
  const [named, numbered] = ["https://registry.invalid", "https://192.0.2.7"];
  const env = { HTTPS_PROXY: proxy.url };
  expect(await askedWith(named, env)).toEqual(["registry.invalid:443"]);
  expect(await askedWith(named, { HTTP_PROXY: proxy.url })).toEqual([]);
  expect(await askedWith(url, env)).toEqual([]);
  expect(await askedWith(numbered, { ...env, NO_PROXY: "a.invalid, 192.0.2.0/24" })).toEqual([]);
  expect(await askedWith(numbered, { ...env, NO_PROXY: "192.0.2.8/29" })).toEqual([
    "192.0.2.7:443",
  ]);
});

testWithOpenssl("a proxy may speak TLS, and take a password", async () => {
  const { proxy, askedWith } = await setUp("https", "https");
  for (const login of ["ada:p%40ss%", "token"])
    await askedWith("https://registry.invalid", {
      https_proxy: proxy.url.replace("//", `//${login}@`),
    });
  expect(proxy.logins).toEqual([`Basic ${btoa("ada:p@ss%")}`, `Basic ${btoa("token:")}`]);
});

testWithOpenssl("a failure names the proxy, and not its password", async () => {
  const { project, proxy } = await setUp("https");
  project.env.SUFLEUR_ENDPOINT = "https://registry.invalid";
  project.env.HTTPS_PROXY = proxy.url.replace("//", "//ada:secret@");
  for (const [status, cause] of [
    [407, "1 attempt: the proxy answered HTTP 407, and wants a password"],
    [403, "1 attempt: the proxy answered HTTP 403"],
    [undefined, "2 attempts: it timed out"],
  ]) {
    proxy.status = status;
    const env = { SUFLEUR_HTTP_TIMEOUT: status ? "30" : "0.3" };
    const message = await project.fails("install", { env });
    expect(message).toContain(`through the proxy \`${new URL(proxy.url).host}\` after ${cause}\n`);
    expect(message).not.toContain("secret");
  }
});

test.each([
  ["https://localhost:8443", "", false],
  ["https://[::1]", "", false],
  ["https://[::ffff:127.0.0.1]", "", false],
  ["https://127.9.9.9", "", false],
  ["https://a.invalid", "", true],
  ["https://a.invalid", "b.invalid,*", false],
  ["https://a.invalid", "A.INVALID", false],
  ["https://x.a.invalid", "a.invalid", false],
  ["https://xa.invalid", "a.invalid", true],
  ["https://x.a.invalid", ".a.invalid", false],
  ["https://x.a.invalid", "*.a.invalid", false],
  ["https://a.invalid", ".a.invalid", true],
  ["https://a.invalid", "a.invalid:443", false],
  ["https://a.invalid:8443", "a.invalid:443", true],
  ["https://bücher.invalid", "bücher.invalid", false],
  ["https://192.0.2.7", "192.0.2.7", false],
  ["https://192.0.2.7", "192.0.2.7:443", false],
  ["https://192.0.2.7", "2.7", true],
  ["https://192.0.2.7", "192.0.2.200/24", false],
  ["https://192.0.2.7", "192.0.2.0/33,192.0.2.0/,/24,,", true],
  ["https://a.invalid", "0.0.0.0/0", true],
  ["https://[2001:db8::7]", "2001:db8::/32", false],
  ["https://[2001:db8::7]", "2001:db8:0::7", false],
  ["https://[2001:db8::7]", "[2001:db8::7]:443", false],
  ["https://[2001:db8::7]", "192.0.2.0/24", true],
])("%s with NO_PROXY=%s is proxied: %s", (url, exceptions, isProxied) => {
  vi.stubEnv("HTTPS_PROXY", "proxy.invalid:3128");
  vi.stubEnv("NO_PROXY", exceptions);
  vi.stubEnv("no_proxy", "");
  const proxy = proxyFor(new URL(url), new Environment(new Sandbox().dir, expect.unreachable));
  vi.unstubAllEnvs();
  expect(proxy?.url.href).toBe(isProxied ? "http://proxy.invalid:3128/" : undefined);
});

/** Shows the CLI a folder of ours in place of the system's. */
const SYSTEM_STORE = `
const fs = require("node:fs");
for (const name of ["readdirSync", "readFileSync", "statSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) =>
    real(typeof path === "string" ? path.replace("/etc/ssl/certs", __dirname + "/certs") : path, ...rest);
}
require("node:tls").getCACertificates = () => [fs.readFileSync(__dirname + "/certs/ours.pem", "utf8")];`;

testWithOpenssl("an authority is trusted if the system or a variable names it", async () => {
  const { project } = await setUp("https");
  const broken = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
  project.write({
    "system.cjs": SYSTEM_STORE,
    "bundle.pem": `# Ours\n${broken}${project.read("certs/ours.pem")}`.replaceAll("\n", "\r\n"),
  });
  expect(await project.fails("install", { env: { SSL_CERT_FILE: "gone.pem" } })).toMatch(
    /^warning: `SSL_CERT_FILE` names `gone.pem`, where no [^]*TLS failed[^]*`SSL_CERT_FILE`/,
  );
  for (const env of [
    { SSL_CERT_FILE: "bundle.pem" },
    { SSL_CERT_DIR: "gone:certs" },
    { NODE_EXTRA_CA_CERTS: "certs/ours.pem" },
    { NODE_OPTIONS: `--require ${project.path("system.cjs")}` },
  ])
    expect((await project.ok("outdated", { env })).stderr, JSON.stringify(env)).toBe("");
  await project.write({ ".env": "SSL_CERT_FILE=bundle.pem" }).ok("install", { cwd: "certs" });
});

test("a proxy variable that is no URL is an error only where it is needed", async () => {
  const project = new Sandbox({ "sufleur.yaml": manifestWith(["@acme/a"]) });
  const server = await serve(new StandIn().publish("@acme/a").handle);
  later(server.close);
  await project.ok("install", { env: { SUFLEUR_ENDPOINT: server.url, HTTP_PROXY: "ftp://[" } });
  vi.stubEnv("HTTP_PROXY", "ftp://proxy.invalid");
  vi.stubEnv("NO_PROXY", "other.invalid");
  expect(() => proxyFor(new URL("http://a.invalid"), new Environment(project.dir))).toThrow(
    "`HTTP_PROXY` is not a proxy's URL",
  );
  vi.unstubAllEnvs();
});
