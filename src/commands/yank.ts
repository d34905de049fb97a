import valid from "semver/functions/valid.js";
import { isRemote } from "../project/registry-address.js";
import { formatRef, parseRefAtRange, type Ref } from "../prompt/ref.js";
import { openVersions, UNLISTED_HINT, withRegistryLocks } from "../registry/folder-writer.js";
import { listingWarnings } from "../release/unlisted.js";
import { strandedWarnings } from "../release/yanked.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { own } from "../support/json.js";
import { report, reportAll, say } from "../terminal/output.js";
import type { RegistryOptions } from "./registry-choice.js";
import { registryToChange, urlRefusal } from "./registry-target.js";

interface Options extends RegistryOptions {
  reason?: string;
  undo?: boolean;
}

function parseTarget(target: string): { ref: Ref; version: string } {
  const { ref, range: version } = parseRefAtRange(target) ?? {};
  if (ref && version !== undefined && valid(version) === version) return { ref, version };
  throw new UsageError(
    `${code(target)} is not one version of a prompt`,
    "name it in full, as in `@acme/review@1.1.0`",
  );
}

export async function run(target: string, options: Options): Promise<void> {
  const { ref, version } = parseTarget(target);
  const reason = options.undo ? undefined : (options.reason?.trim() ?? "");
  if (reason === "")
    throw new UsageError(
      "a yank needs a reason, which is shown to all who have locked the version",
      "give one, as in `--reason 'It answers in the wrong language'`",
    );
  if (options.registry !== undefined && isRemote(options.registry)) throw urlRefusal("yank");
  const { root, shown } = await registryToChange("yank", ref.workspace, ".", options);
  const name = formatRef(ref);
  const subject = `${code(name)} ${version}`;
  // Asked before the lock is taken, which would create a mistyped folder.
  const { index, unlisted } = await openVersions(root, ref);
  if (!own(index.versions, version)) {
    const listed = Object.keys(index.versions).join(", ");
    const hint = listed ? `its versions are ${listed}` : "check the name and the registry";
    throw new SufleurError(
      `the registry at ${code(shown)} does not list ${subject}`,
      unlisted.includes(version) ? UNLISTED_HINT : hint,
    );
  }
  const change = async (): Promise<void> => {
    const stored = await openVersions(root, ref);
    if (
      own(stored.index.versions, version)?.yanked === reason &&
      stored.unlistedYanks.length === 0
    ) {
      say(`${subject} is ${reason ? "already yanked" : "not yanked"}`);
      return;
    }
    const history = stored.withYank(version, reason);
    const warnings = reason
      ? strandedWarnings(name, history, version)
      : await listingWarnings(name, history, [version]);
    await stored.listing(history)();
    reportAll(warnings);
    say(`${reason ? "Yanked" : "Restored"} ${subject} in ${code(shown)}`);
  };
  await withRegistryLocks([root], change, report);
}
