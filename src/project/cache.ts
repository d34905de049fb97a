import { join } from "node:path";
import { firstReleaseSha, storedFormat } from "../legacy/stored-format.js";
import { digest, DIGEST, integritySha } from "../prompt/digests.js";
import type { PromptContent, PromptVersion } from "../prompt/version.js";
import { writeAtomically } from "../support/atomic-write.js";
import { removeFile } from "../support/busy-files.js";
import { present } from "../support/collections.js";
import { LIMITS } from "../support/limits.js";
import { readBytes } from "../support/text-file.js";
import type { LockEntry } from "./lockfile.js";

export const CACHE_FOLDER = ".sufleur";

/** By format version. A release that would misread a content does not find it. */
const EXTENSIONS = ["json", "2.json"];

/**
 * Finds a content from an entry that lacks its digest: one of the Go CLI, which has only
 * `integrity_sha`, or one that has the content's `firstReleaseSha`.
 */
interface Pointer {
  contentSha: string;
  description: string;
}

/** Each file is named after the digest of its bytes, so a damaged one reads as a missing one. */
export class Cache {
  readonly folder: string;

  constructor(projectRoot: string) {
    // A subfolder, because the Go CLI deletes files that it does not know from the folder itself.
    this.folder = join(projectRoot, CACHE_FOLDER, "store");
  }

  has(entry: LockEntry): boolean {
    // Canonical content names its version second, so the whole need not be parsed.
    const head = entry.content_sha && this.bytes(entry.content_sha)?.toString("utf8", 0, 2048);
    if (head === undefined) return this.read(entry) !== undefined;
    return head.includes(`,"version":${JSON.stringify(entry.version)},`);
  }

  read(entry: LockEntry): PromptContent | undefined {
    try {
      const direct = entry.content_sha === undefined ? undefined : this.content(entry.content_sha);
      const content = direct ?? this.follow(entry);
      return content?.version === entry.version ? content : undefined;
    } catch {
      return undefined;
    }
  }

  write(entry: LockEntry, { content, description }: PromptVersion): void {
    const text = JSON.stringify(content);
    const contentSha = digest(text);
    this.put(this.path(contentSha, present(EXTENSIONS[storedFormat(content) - 1])), text);
    if (entry.content_sha === contentSha) return;
    const pointer: Pointer = { contentSha, description };
    this.put(this.path(entry.integrity_sha, "pointer"), JSON.stringify(pointer));
  }

  drop(entry: LockEntry): void {
    const content = this.read(entry);
    for (const extension of content ? EXTENSIONS : [])
      removeFile(this.path(digest(JSON.stringify(content)), extension));
    removeFile(this.path(entry.integrity_sha, "pointer"));
  }

  private put(path: string, text: string): void {
    writeAtomically(path, text, { durable: false });
  }

  private path(sha: string, extension: string): string {
    if (!DIGEST.test(sha)) throw new Error("not a digest");
    return join(this.folder, `${sha.slice("sha256-".length)}.${extension}`);
  }

  private bytes(contentSha: string): Buffer | undefined {
    try {
      for (const extension of EXTENSIONS) {
        const bytes = readBytes(this.path(contentSha, extension), 2 * LIMITS.replyBytes);
        if (bytes && digest(bytes) === contentSha) return bytes;
      }
      return undefined;
    } catch {
      return undefined;
    }
  }

  private content(contentSha: string): PromptContent | undefined {
    const bytes = this.bytes(contentSha);
    return bytes && (JSON.parse(bytes.toString()) as PromptContent);
  }

  private follow(entry: LockEntry): PromptContent | undefined {
    const { contentSha, description } = JSON.parse(
      String(readBytes(this.path(entry.integrity_sha, "pointer"))),
    ) as Pointer;
    const content = this.content(contentSha);
    if (!content) return undefined;
    const isLocked =
      entry.content_sha === undefined
        ? integritySha({ content, description }) === entry.integrity_sha
        : firstReleaseSha(content) === entry.content_sha;
    return isLocked ? content : undefined;
  }
}
