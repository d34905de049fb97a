// A registry of plain files: `<workspace>/<name>/index.json` lists the versions of a prompt, and
// `<version>.json` beside it holds each. `<workspace>/+<name>.json` lists a collection.

import { join } from "node:path";
import compare from "semver/functions/compare-loose.js";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import * as z from "zod/mini";
import { contentSha } from "../prompt/digests.js";
import { DRAFT, npmRange } from "../prompt/range.js";
import type { PromptVersion } from "../prompt/version.js";
import {
  FORMAT_VERSION,
  refuseNewerFormat,
  TEMPLATE_FORMAT_VERSION,
} from "../support/checked-data.js";
import { present } from "../support/collections.js";
import { mapBounded } from "../support/concurrency.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import {
  type Index,
  type Listing,
  noVersion,
  type Registry,
  type Served,
  type Wanted,
} from "./registry.js";
import {
  acceptContent,
  checkReply,
  OptionalText,
  toolFields,
  versionFields,
  VersionNumber,
} from "./replies.js";
import { INDEX_NAME, type StaticFiles } from "./static-files.js";
import { YankFiles } from "./yank-files.js";
import { onlyYanked, yankNotice } from "./yanks.js";

const IndexFile = z.object({
  versions: z.record(
    VersionNumber,
    z.object({ content_sha: z.string(), yanked: z.optional(z.string()) }),
  ),
});

const VersionFile = z.object({
  ...versionFields,
  name: z.optional(z.unknown()),
  description: OptionalText,
  tools: z.array(z.object({ ...toolFields, alias: z.string(), ref: z.string() })),
});

const Collection = z.object({ prompts: z.array(z.string()) });

const READS_IN_FLIGHT = 8;

function highest(versions: readonly string[], range: string): string | undefined {
  return (range === DRAFT ? null : maxSatisfying(versions, npmRange(range))) ?? undefined;
}

function choose(
  { versions }: Index,
  { range, orYanked }: Omit<Wanted, "name">,
): string | undefined {
  const all = Object.keys(versions);
  const offered = all.filter((version) => versions[version]?.yanked === undefined);
  return (
    highest(offered, range) ??
    highest(
      all.filter((version) => version === orYanked),
      range,
    )
  );
}

export class StaticRegistry implements Registry {
  private readonly files: StaticFiles;
  private readonly workspace: string;

  constructor(files: StaticFiles, workspace: string) {
    this.files = files;
    this.workspace = workspace;
  }

  /** Its address, for messages. */
  get location(): string {
    return this.files.location;
  }

  fetch(wanted: readonly Wanted[]): Promise<Served[]> {
    return mapBounded(wanted, READS_IN_FLIGHT, async (one) => {
      const index = (await this.index(one.name)) ?? this.missing(one.name);
      const version = choose(index, one);
      if (version === undefined) throw this.emptyRange(index, one);
      const { yanked } = present(own(index.versions, version));
      const latest = yanked === undefined ? undefined : choose(index, { range: "*" });
      return { ...(await this.version(one.name, version, index)), yanked, latest };
    });
  }

  peek(wanted: readonly Wanted[]): Promise<(string | undefined)[]> {
    return mapBounded(wanted, READS_IN_FLIGHT, async (one) =>
      choose((await this.index(one.name)) ?? this.missing(one.name), one),
    );
  }

  async versions(name: string): Promise<string[]> {
    return Object.keys((await this.index(name))?.versions ?? {}).sort(compare);
  }

  listings(names: readonly string[]): Promise<(Listing | undefined)[]> {
    return mapBounded(names, READS_IN_FLIGHT, async (name) => (await this.index(name))?.versions);
  }

  async collection(name: string): Promise<string[]> {
    const file = await this.read(Collection, `+${name}`, [`+${name}.json`]);
    return (file ?? this.missing(`+${name}`)).prompts;
  }

  async index(name: string): Promise<Index | undefined> {
    const [written, { root }] = [await this.writtenIndex(name), this.files];
    if (!written || root === undefined) return written;
    return new YankFiles(join(root, this.workspace, name)).appliedTo(written);
  }

  writtenIndex(name: string): Promise<Index | undefined> {
    return this.read(IndexFile, name, [name, INDEX_NAME]);
  }

  /** What a version's file holds, whether or not the index lists it. */
  async versionFile(
    name: string,
    version: string,
  ): Promise<PromptVersion & { writtenName: unknown }> {
    const subject = `@${this.workspace}/${name}@${version}`;
    const file =
      (await this.read(VersionFile, `${name}@${version}`, [name, `${version}.json`])) ??
      this.missing(
        `${name}@${version}`,
        `restore ${code(`${this.workspace}/${name}/${version}.json`)} there, since ${code(INDEX_NAME)} lists it`,
      );
    const stored = {
      ...file,
      name,
      metadata: file.metadata ?? {},
      modelConfig: file.modelConfig ?? null,
    };
    const content = acceptContent(subject, { name, range: version }, stored);
    return { content, description: file.description, writtenName: file.name };
  }

  async version(name: string, version: string, index: Index): Promise<PromptVersion> {
    const subject = `@${this.workspace}/${name}@${version}`;
    const { content, description } = await this.versionFile(name, version);
    if (contentSha(content) !== index.versions[version]?.content_sha) {
      throw new SufleurError(
        `${code(subject)} was changed in ${code(this.files.location)} after it was published: it no longer matches its \`content_sha\``,
        `restore the file; to keep the change, then publish it as a new version and run ${code(`sufleur update @${this.workspace}/${name}`)}`,
      );
    }
    return { content, description };
  }

  private emptyRange(index: Index, wanted: Wanted): SufleurError {
    const latest = choose(index, { range: "*" });
    const version = highest(Object.keys(index.versions), wanted.range);
    if (version === undefined) return noVersion(this.workspace, wanted, latest);
    const reason = present(own(index.versions, version)?.yanked);
    const notice = yankNotice(`@${this.workspace}/${wanted.name}`, version, reason);
    return onlyYanked(notice, wanted.range, latest);
  }

  private async read<Schema extends z.ZodMiniType>(
    schema: Schema,
    name: string,
    path: string[],
  ): Promise<z.infer<Schema> | undefined> {
    const segments = [this.workspace, ...path];
    const value = await this.files.read(segments);
    if (value === undefined) return undefined;
    const newest = Object.is(schema, VersionFile) ? TEMPLATE_FORMAT_VERSION : FORMAT_VERSION;
    refuseNewerFormat(
      [this.files.location.replace(/\/$/, ""), ...segments].join("/"),
      value,
      newest,
    );
    return checkReply(`@${this.workspace}/${name}`, schema, value);
  }

  private missing(name: string, hint = this.files.missingHint): never {
    throw new SufleurError(
      `the registry at ${code(this.files.location)} has no ${code(`@${this.workspace}/${name}`)}`,
      hint,
    );
  }
}
