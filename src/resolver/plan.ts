// Manifest + lockfile + registries → what to store. Decides, and writes nothing.

import { firstReleaseSha } from "../legacy/stored-format.js";
import type { Cache } from "../project/cache.js";
import type { LockEntry, Lockfile } from "../project/lockfile.js";
import type { RegistryDependency } from "../project/manifest.js";
import { contentSha, integritySha } from "../prompt/digests.js";
import { DRAFT } from "../prompt/range.js";
import { formatRef } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import type { Served } from "../registry/registry.js";
import { present, unique } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { disagreement, isSamePrompt, requireAgreement } from "./agreement.js";
import type { Question } from "./ask.js";

export interface PlanOptions {
  dependencies: readonly RegistryDependency[];
  lock: Lockfile;
  cache: Cache;
  fetch: (questions: Question[]) => Promise<Served[]>;
  /** The lockfile must stay as it is. */
  frozen?: boolean;
  /** The keys whose ranges to resolve again. */
  refresh?: ReadonlySet<string>;
  /** The keys whose locked version may turn out to have other content. */
  trust?: ReadonlySet<string>;
}

export interface Change {
  key: string;
  before: LockEntry | undefined;
  after: LockEntry | undefined;
}

export interface Plan {
  lock: Lockfile;
  fetched: Map<string, Served>;
  /** The keys that keep a yanked version only because their range has no other. */
  stuck: string[];
  /** The entries that came, went, or now have another version or content. */
  changes: Change[];
  /** The keys whose content is as locked, but whose description is not. */
  redescribed: string[];
  /** The keys whose `content_sha` is from the first release, and leaves out an output schema of `{}`. */
  looselyLocked: string[];
}

interface Request extends Question {
  dependency: RegistryDependency;
}

/** The digest that no longer matches. `content_sha` covers all but the description, so it decides. */
export function mismatch(
  locked: LockEntry,
  found: LockEntry,
): "content_sha" | "integrity_sha" | undefined {
  const field = locked.content_sha === undefined ? "integrity_sha" : "content_sha";
  return locked[field] === found[field] ? undefined : field;
}

export function entryFor(
  { key, ref, range }: RegistryDependency,
  version: PromptVersion,
): LockEntry {
  return {
    ...(formatRef(ref) === key ? {} : { package: formatRef(ref) }),
    version: version.content.version,
    integrity_sha: integritySha(version),
    constraint: range,
    status: version.content.status,
    resolved_at: new Date().toISOString().replace(/\.\d+Z$/, "Z"),
    content_sha: contentSha(version.content),
  };
}

/** Lockfiles of the first release stay valid, although it dropped an output schema of `{}`. */
function wasLockedWithoutSchema(locked: LockEntry, { content }: PromptVersion): boolean {
  return locked.content_sha !== undefined && locked.content_sha === firstReleaseSha(content);
}

function settle(dependency: RegistryDependency, found: LockEntry, options: PlanOptions): LockEntry {
  const { key } = dependency;
  const locked = options.lock.get(key);
  if (!locked || !isSamePrompt(dependency, locked)) return found;
  const field = mismatch(locked, found);
  const accept = code(`sufleur update ${key}`);
  if (locked.status === "DRAFT" && (field || locked.version !== found.version)) {
    if (!options.frozen) return found;
    throw new SufleurError(
      `the draft of ${code(key)} has changed since it was locked`,
      `run ${accept} and commit the lockfile, or depend on a published version`,
    );
  }
  if (locked.version !== found.version || (field && options.trust?.has(key))) return found;
  if (field) {
    const because =
      field === "integrity_sha" ? "; an edited description alone has this effect too" : "";
    throw new SufleurError(
      `${code(key)} ${locked.version} is not what was locked: its ${code(field)} is ${found[field] ?? ""}, but the lockfile has ${locked[field] ?? ""}`,
      `a published version should never change, so ask its authors why${because}. To accept the change, run ${accept}`,
    );
  }
  return options.frozen ? locked : { ...found, resolved_at: locked.resolved_at };
}

/** The entry as it will be written, if the cache has its content. */
function fromCache(entry: LockEntry, { cache, frozen }: PlanOptions): LockEntry | undefined {
  if (frozen || entry.content_sha !== undefined) return cache.has(entry) ? entry : undefined;
  const content = cache.read(entry);
  return content && { ...entry, content_sha: contentSha(content) };
}

function changesBetween(old: Lockfile, next: Lockfile): Change[] {
  return unique([...old.keys(), ...next.keys()])
    .sort()
    .map((key) => ({ key, before: old.get(key), after: next.get(key) }))
    .filter(
      ({ before, after }) =>
        !before || !after || before.version !== after.version || mismatch(before, after),
    );
}

function keepsLocked(dependency: RegistryDependency, { lock, refresh }: PlanOptions): boolean {
  const { key } = dependency;
  return !refresh?.has(key) && disagreement(dependency, lock.get(key)) === undefined;
}

export async function plan(options: PlanOptions): Promise<Plan> {
  if (options.frozen) requireAgreement(options.dependencies, options.lock);
  const lock = new Map<string, LockEntry>();
  const requests: Request[] = [];
  for (const dependency of options.dependencies) {
    const { key, ref, range } = dependency;
    const locked = options.lock.get(key);
    const isKept = locked && keepsLocked(dependency, options);
    const cached = isKept ? fromCache(locked, options) : undefined;
    const lockedRange = isKept && (locked.status === "DRAFT" ? DRAFT : locked.version);
    const orYanked = locked && isSamePrompt(dependency, locked) ? locked.version : undefined;
    if (cached) lock.set(key, cached);
    else requests.push({ dependency, ref, range: lockedRange || range, orYanked });
  }
  const versions = requests.length > 0 ? await options.fetch(requests) : [];
  const fetched = new Map<string, Served>();
  const stuck: string[] = [];
  const redescribed: string[] = [];
  const looselyLocked: string[] = [];
  requests.forEach(({ dependency }, index) => {
    const { key } = dependency;
    const version = present(versions[index]);
    const [locked, found] = [options.lock.get(key), entryFor(dependency, version)];
    fetched.set(key, version);
    if (version.yanked !== undefined && !keepsLocked(dependency, options)) stuck.push(key);
    if (locked && wasLockedWithoutSchema(locked, version)) {
      const isKept = keepsLocked(dependency, options);
      lock.set(key, isKept ? locked : found);
      if (isKept) looselyLocked.push(key);
      return;
    }
    lock.set(key, settle(dependency, found, options));
    const isSameContent = locked !== undefined && locked.content_sha === found.content_sha;
    if (isSameContent && locked.integrity_sha !== found.integrity_sha) redescribed.push(key);
  });
  return {
    lock,
    fetched,
    stuck,
    changes: changesBetween(options.lock, lock),
    redescribed,
    looselyLocked,
  };
}
