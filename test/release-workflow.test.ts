// The release workflow's own commands, against stand-ins for npm and GitHub.

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import manifest from "../package.json";
import { writeMainPackage } from "../scripts/packaging/npm.js";
import { ROOT } from "../scripts/paths.js";
import { Sandbox, succeeded } from "./support/sandbox.js";

const { jobs } = parse(readFileSync(join(ROOT, ".github/workflows/release.yml"), "utf8"));

test("an npm package names the repository that the workflow runs in", async () => {
  const box = new Sandbox();
  vi.stubEnv("GITHUB_SERVER_URL", "https://forge.invalid");
  vi.stubEnv("GITHUB_REPOSITORY", "acme/sufleur");
  await writeMainPackage("", box.dir).finally(() => vi.unstubAllEnvs());
  const args = ["-xOf", `sufleur-${manifest.version}.tgz`, "package/package.json"];
  expect(JSON.parse(succeeded(await box.exec("tar", args).done).stdout).repository).toEqual({
    type: "git",
    url: "git+https://forge.invalid/acme/sufleur.git",
  });
});

/** Both tools in one. Like the real ones, it refuses to make a thing twice. */
const TOOL = `#!/bin/bash
once() { ! grep -qx "$1" published && echo "$1" >> published; }
if [[ $* == $FAIL_AT ]]; then exit 1; fi
case "$1 $2" in
  "view "*) grep -x "\${2/@/-}.tgz" published ;;
  "publish "*) once "$(basename "$2")" ;;
  "release view") grep -x draft published ;;
  "release create") once draft ;;
  "release upload") once files || [[ $* == *--clobber ]] ;;
  "release edit") once release || true ;;
  *) exit 1 ;;
esac`;

test.each(["publish *win32*", "publish *sufleur-1*", "release upload*", "release edit*"])(
  "a release that failed at `%s` can be run again",
  async (failure) => {
    const tarballs = ["sufleur-linux-x64-", "sufleur-win32-x64-", "sufleur-"].map(
      (name) => `${name}1.2.0-rc.1.tgz`,
    );
    const box = new Sandbox({ "bin/npm": TOOL, "bin/gh": TOOL, published: "" });
    for (const name of tarballs) box.write({ [`packages/${name}`]: "" });
    for (const tool of ["npm", "gh"]) chmodSync(box.path(`bin/${tool}`), 0o755);
    box.env = { PATH: `${box.path("bin")}:/usr/bin:/bin`, GITHUB_REF_NAME: "v1.2.0-rc.1" };
    const steps = jobs.publish.steps.filter(({ run = "" }) => /\b(npm|gh) /.test(run));
    const script = steps.map(({ run }) => run).join("\n");
    const publish = (env) => box.exec("bash", ["-ec", script], { env }).done;
    expect((await publish({ FAIL_AT: failure })).code).toBe(1);
    succeeded(await publish({}));
    expect(box.read("published").split("\n")).toEqual([
      ...tarballs,
      "draft",
      "files",
      "release",
      "",
    ]);
  },
);

test("the steps that are actions pass over what is there", () => {
  const settingsOf = (job, action) => job.steps.find(({ uses }) => uses?.includes(action)).with;
  expect(settingsOf(jobs.publish, "pypi-publish")["skip-existing"]).toBe(true);
  expect(settingsOf(jobs.build, "upload-artifact").overwrite).toBe(true);
});
