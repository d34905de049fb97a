import { chmodSync } from "node:fs";
import { describe, expect } from "vitest";
import Mustache from "mustache";
import { dataSet, querychatInputs, testWith } from "../support/data.js";
import { bothOutputs, Modules } from "../support/modules.js";
import { later, Sandbox, until } from "../support/sandbox.js";
import { serve } from "../support/servers.js";
import { PUBLISH, source } from "../support/sources.js";

async function startNginx(host) {
  const { port, url, close } = await serve(() => {});
  close();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((name) => `${name}_temp_path tmp;`)
    .join(" ");
  host.write({
    "nginx.conf": `daemon off; master_process off; pid nginx.pid; events {}
http { access_log off; ${temporary} gzip on; gzip_types *;
  server { listen 127.0.0.1:${port};
    location /prompts/ { if ($http_authorization != "Bearer key-of-acme") { return 401; } alias ${host.path("registry")}/; } } }`,
  });
  chmodSync(host.dir, 0o755);
  const { child } = host.exec("nginx", ["-p", host.dir, "-c", "nginx.conf", "-e", "stderr"]);
  later(() => child.kill());
  await until(() =>
    fetch(url).then(
      () => true,
      () => false,
    ),
  );
  return url;
}

describe.skipIf(!process.env.SUFLEUR_CONFORMANCE_DIR && !process.env.SUFLEUR_SKIP_NOTHING)(
  "with SUFLEUR_CONFORMANCE_DIR set",
  () => {
    testWith("nginx", ["-v"])(
      "querychat is checked, published, installed over nginx, generated and rendered",
      async () => {
        const files = dataSet("querychat-prompts", ".mustache");
        const host = new Sandbox({
          ...source("1.0.0", files),
          "registry/acme/+all.json": { prompts: ["p"] },
        });
        expect(await host.json("check src --json")).toEqual({ ok: true, problems: [] });
        await host.ok(PUBLISH);
        const project = new Sandbox({
          "sufleur.yaml": `api_keys:\n  acme: \${KEY}\nregistries:\n  acme: ${await startNginx(host)}/prompts\n${bothOutputs()}`,
        });
        expect(await project.fails("add @acme/p", { env: { KEY: "wrong" } })).toMatch(
          /HTTP 401.*`acme`[^]*`KEY`/,
        );
        project.env.KEY = "key-of-acme";
        expect(await project.fails("add @acme/q")).toContain("has no `@acme/q`");
        await project.ok("add @acme/+all");
        await project.ok("generate");
        const modules = new Modules(project);
        const expected = querychatInputs().map((input) => ({
          prompt: Mustache.render(files.prompt, input, files, { escape: String }),
        }));
        expect(
          await modules.call(
            querychatInputs().map((input) => ["@acme/p", "render", "prompt", input]),
          ),
        ).toEqual(expected);
        expect(
          (
            await project.ok([
              "render",
              "@acme/p",
              "-e",
              "prompt",
              "--vars",
              JSON.stringify(querychatInputs()[0]),
            ])
          ).stdout,
        ).toBe(expected[0].prompt);
        await modules.check();
      },
    );
  },
);
