import { existsSync, mkdirSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import compare from "semver/functions/compare-loose.js";
import valid from "semver/functions/valid.js";
import { storedFormat } from "../legacy/stored-format.js";
import { contentSha } from "../prompt/digests.js";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import { replaceFile } from "../support/atomic-write.js";
import { FORMAT_VERSION } from "../support/checked-data.js";
import { getOrCreate, present, unique } from "../support/collections.js";
import type { Warn } from "../support/diagnostic.js";
import { code, shownPath, SufleurError } from "../support/errors.js";
import { fileError } from "../support/file-errors.js";
import { withFolderLock } from "../support/folder-lock.js";
import { own } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { readBytes, tooLarge } from "../support/text-file.js";
import type { Index } from "./registry.js";
import { StaticRegistry } from "./static.js";
import { folderFiles, INDEX_NAME } from "./static-files.js";
import { YankFiles } from "./yank-files.js";

/** One prompt's published versions, as they were when they were opened. */
export interface History {
  index: Index;
  read(version: string): Promise<PromptVersion>;
}

type Write = () => Promise<void>;

/** One prompt's place in a registry that is published to. */
export interface StoredVersions extends History {
  /** The versions that have a file, but that a merge or a killed run left out of the index. */
  unlisted: string[];
  /** The listed versions whose `.yanked` file, or lack of one, the stored index contradicts. Any write mends that. */
  unlistedYanks: string[];
  /** The history with the unlisted versions in it. */
  withUnlisted(): Promise<History>;
  /** Whether another publisher has added a version since. */
  hasChanged(): Promise<boolean>;
  /** Refuses now what could not be stored, and returns the step that stores it. */
  prepare(version: PromptVersion): Promise<Write>;
}

interface FolderVersions extends StoredVersions {
  /** The history with a version yanked, or restored if there is no reason. */
  withYank(version: string, reason: string | undefined): History;
  /** The step that puts the index of `withUnlisted` or `withYank` in place. */
  listing(history: History): Write;
}

function jsonText(path: string, fields: object, format = FORMAT_VERSION): string {
  const text = `${JSON.stringify({ format_version: format, ...fields }, null, 2)}\n`;
  if (Buffer.byteLength(text) > LIMITS.replyBytes) throw tooLarge(path, LIMITS.replyBytes);
  return text;
}

function createFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    return realpathSync(folder);
  } catch (error) {
    throw fileError("write", folder, error);
  }
}

/** Runs `work` while no other publisher changes the registries. One order keeps two from a deadlock. */
export function withRegistryLocks(
  roots: readonly string[],
  work: () => Promise<void>,
  warn: Warn,
): Promise<void> {
  const folders = unique(roots.map(createFolder)).sort();
  return folders.reduce((inner, folder) => () => withFolderLock(folder, inner, warn), work)();
}

function historyOf(registry: StaticRegistry, name: string, index: Index): History {
  const known = new Map<string, Promise<PromptVersion>>();
  return {
    index,
    read: (version) => getOrCreate(known, version, () => registry.version(name, version, index)),
  };
}

export function isEmpty({ index }: History): boolean {
  return Object.keys(index.versions).length === 0;
}

export async function openHistory(registry: StaticRegistry, name: string): Promise<History> {
  return historyOf(registry, name, (await registry.index(name)) ?? { versions: {} });
}

/** The versions behind a URL, which can be judged against but not written. */
export async function openRemoteVersions(
  registry: StaticRegistry,
  name: string,
): Promise<StoredVersions> {
  const refuse = (): Promise<never> => Promise.reject(new Error("a URL cannot be written to"));
  const history = await openHistory(registry, name);
  return {
    ...history,
    unlisted: [],
    unlistedYanks: [],
    withUnlisted: () => Promise.resolve(history),
    hasChanged: () => Promise.resolve(false),
    prepare: () => Promise.resolve(refuse),
  };
}

function versionsIn(folder: string): string[] {
  try {
    return (existsSync(folder) ? readdirSync(folder) : [])
      .flatMap((name) => /^(\d.*)\.json$/.exec(name)?.[1] ?? [])
      .filter((version) => valid(version) !== null)
      .sort(compare);
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

function indexWith({ versions }: Index, added: readonly PromptVersion[]): Index {
  const entries = Object.entries(versions);
  for (const { content } of added)
    entries.push([content.version, { content_sha: contentSha(content) }]);
  return { versions: Object.fromEntries(entries.sort(([a], [b]) => compare(a, b))) };
}

export const UNLISTED_HINT =
  "run `sufleur publish --reindex` to list it again; if an interrupted `publish` left the file and nobody has used it, delete it";

export async function openVersions(root: string, ref: Ref): Promise<FolderVersions> {
  const folder = join(root, ref.workspace, ref.name);
  const indexPath = join(folder, INDEX_NAME);
  const registry = new StaticRegistry(folderFiles(root), ref.workspace);
  const readIndex = async (): Promise<Index> =>
    (await registry.writtenIndex(ref.name)) ?? { versions: {} };
  // Files are written before the index, so in this order a finished publish never looks unlisted.
  const stored = versionsIn(folder);
  const written = await readIndex();
  const yankFiles = new YankFiles(folder);
  const index = yankFiles.appliedTo(written);
  const unlisted = stored.filter((version) => !own(index.versions, version));
  const hasChanged = async (): Promise<boolean> => !isDeepStrictEqual(await readIndex(), written);

  /** Whether the version's file is there already. One with other content is never replaced. */
  async function hasFile(path: string, { content }: PromptVersion): Promise<boolean> {
    if (!existsSync(path)) return false;
    const found = await registry.versionFile(ref.name, content.version);
    if (contentSha(found.content) === contentSha(content)) return true;
    throw new SufleurError(
      `${shownPath(path)} already holds ${content.version} with different content, though ${code(INDEX_NAME)} does not list it`,
      UNLISTED_HINT,
    );
  }

  async function readUnlisted(version: string): Promise<PromptVersion> {
    try {
      const { writtenName, ...found } = await registry.versionFile(ref.name, version);
      if (typeof writtenName === "string" && writtenName !== ref.name)
        throw new SufleurError(`it holds the prompt ${code(writtenName)}`, "");
      return found;
    } catch (error) {
      if (!(error instanceof SufleurError)) throw error;
      throw new SufleurError(
        `cannot use ${shownPath(join(folder, `${version}.json`))}, which ${code(INDEX_NAME)} does not list: ${error.message}`,
        "restore the file, or delete it if that version was never released",
      );
    }
  }

  function writing(next: Index, writeVersion?: Write): Write {
    const indexText = jsonText(indexPath, next);
    // The first release locks only this folder.
    return () =>
      withFolderLock(createFolder(folder), async (turn) => {
        const read = readBytes(indexPath, LIMITS.replyBytes);
        if (await hasChanged()) {
          const message = `another version of ${code(formatRef(ref))} was published just now`;
          throw new SufleurError(message, "run this again");
        }
        turn.confirm();
        // Readers find a version through the index, so that is written last.
        await writeVersion?.();
        yankFiles.store(next);
        replaceFile(indexPath, indexText, read);
      });
  }

  const history = historyOf(registry, ref.name, index);
  return {
    ...history,
    unlisted,
    unlistedYanks: Object.keys(index.versions).filter(
      (version) => index.versions[version]?.yanked !== written.versions[version]?.yanked,
    ),
    hasChanged,
    async prepare(version) {
      const { content, description } = version;
      const path = join(folder, `${content.version}.json`);
      const text = jsonText(path, { description, ...content }, storedFormat(content));
      if (unlisted.includes(content.version)) await hasFile(path, version);
      return writing(yankFiles.appliedTo(indexWith(index, [version])), async () => {
        if (!(await hasFile(path, version))) replaceFile(path, text, undefined);
      });
    },
    async withUnlisted() {
      if (unlisted.length === 0) return history;
      const found = await Promise.all(unlisted.map(readUnlisted));
      return historyOf(registry, ref.name, yankFiles.appliedTo(indexWith(index, found)));
    },
    withYank(version, yanked) {
      const entry = { ...present(own(index.versions, version)), yanked };
      return historyOf(registry, ref.name, { versions: { ...index.versions, [version]: entry } });
    },
    listing: (whole) => writing(whole.index),
  };
}
