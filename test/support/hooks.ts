// Steps into the CLI's calls to `fs`.

import { Sandbox } from "./sandbox.js";

/** Has the CLI call `before(name, ...paths)`, given as source, ahead of these calls to `fs`. */
export function withHook(before, names = ["renameSync", "rmSync"]) {
  const hook = `const fs = require("node:fs"), before = ${before};
for (const name of ${JSON.stringify(names)}) {
  const real = fs[name];
  fs[name] = (...args) => (before(name, ...args), real(...args));
}`;
  return { NODE_OPTIONS: `--require ${new Sandbox({ "hook.cjs": hook }).path("hook.cjs")}` };
}
