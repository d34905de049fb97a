// Keeps the result of some work for as long as everything that it read is the same.

import { digest } from "../prompt/digests.js";
import { orFailure, SufleurError } from "../support/errors.js";
import { DISK, type Storage } from "./storage.js";

/** A question to the disk, and a digest of its answer. */
type Read = [question: keyof Storage, path: string, answer: string];

export interface Kept<Value> {
  reads: Read[];
  value: Value;
}

function summary(answer: unknown): string {
  if (answer instanceof SufleurError) return `! ${answer.message}`;
  return Buffer.isBuffer(answer) ? digest(answer) : JSON.stringify(answer ?? null);
}

function recording(reads: Read[]): Storage {
  const noted =
    <Answer>(question: keyof Storage, ask: (path: string) => Answer) =>
    (path: string): Answer => {
      const answer = orFailure(() => ask(path));
      reads.push([question, path, summary(answer)]);
      if (answer instanceof SufleurError) throw answer;
      return answer;
    };
  return {
    bytes: noted("bytes", DISK.bytes),
    entries: noted("entries", DISK.entries),
    kind: noted("kind", DISK.kind),
    realPath: noted("realPath", DISK.realPath),
  };
}

/** It goes by content, since neither a checkout nor a quick second save can be told by its time. */
function isCurrent([question, path, answer]: Read): boolean {
  return summary(orFailure(() => DISK[question](path))) === answer;
}

export class WorkCache<Value> {
  readonly entries: Map<string, Kept<Value>>;

  constructor(entries: Iterable<[string, Kept<Value>]> = []) {
    this.entries = new Map(entries);
  }

  /** `key` stands for all that the work depends on, other than what it reads from `storage`. */
  get(key: string, work: (storage: Storage) => Value): Value {
    const kept = this.entries.get(key);
    if (kept?.reads.every(isCurrent)) return kept.value;
    const reads: Read[] = [];
    const value = work(recording(reads));
    this.entries.set(key, { reads, value });
    return value;
  }
}
