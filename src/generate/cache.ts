// What `generate` keeps in `.sufleur/` from one run to the next. A damaged cache is a missing one.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { File } from "../codegen/package.js";
import { CACHE_FOLDER } from "../project/cache.js";
import type { Project } from "../project/project.js";
import { digest } from "../prompt/digests.js";
import { type KeptWork, WorkCache } from "../source/work-cache.js";
import { writeAtomically } from "../support/atomic-write.js";
import { orFailure } from "../support/errors.js";
import type { Prepared } from "./prepare.js";

/** A digest of the whole bundle, which the build fills in. */
declare const BUILD_ID: string;

const SEAL_LENGTH = digest("").length;

export class GenerateCache {
  readonly prompts: WorkCache<Prepared>;
  readonly outputs: WorkCache<File[]>;
  private readonly folder: string;
  private readonly settings: string;

  constructor({ root, manifest }: Project, isTrusted: boolean) {
    this.folder = join(root, CACHE_FOLDER, "generate");
    // Python's patterns are written from Node's Unicode tables, and messages have paths from here.
    this.settings = JSON.stringify([
      BUILD_ID,
      process.version,
      root,
      process.cwd(),
      manifest.outputs,
    ]);
    const [prompts, outputs] = (isTrusted ? this.read() : undefined) ?? [];
    this.prompts = new WorkCache(prompts);
    this.outputs = new WorkCache(outputs);
  }

  /** A project that cannot be written to is only slower. */
  save(): void {
    const { prompts, outputs, folder } = this;
    if (!prompts.hasWorked && !outputs.hasWorked) return;
    // Unlike JSON, this keeps every number that YAML can give.
    const body = serialize([prompts.kept, outputs.kept]);
    orFailure(() => {
      writeAtomically(join(folder, ".gitignore"), "*\n", { durable: false });
      writeAtomically(join(folder, "work"), Buffer.concat([this.seal(body), body]), {
        durable: false,
      });
    });
  }

  private seal(body: Buffer): Buffer {
    return Buffer.from(digest(this.settings + digest(body)));
  }

  private read(): [KeptWork<Prepared>, KeptWork<File[]>] | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(join(this.folder, "work"));
    } catch {
      return undefined;
    }
    const body = bytes.subarray(SEAL_LENGTH);
    const isWhole = this.seal(body).equals(bytes.subarray(0, SEAL_LENGTH));
    return isWhole ? (deserialize(body) as ReturnType<GenerateCache["read"]>) : undefined;
  }
}
