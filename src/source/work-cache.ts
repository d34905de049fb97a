// Keeps the result of some work for as long as everything that it read is the same.

import { digest } from "../prompt/digests.js";
import { orFailure, SufleurError } from "../support/errors.js";
import { DISK, type Storage } from "./storage.js";

/** A question to the disk, and a digest of its answer. */
type Read = [question: keyof Storage, path: string, answer: string];

export type KeptWork<Value> = Map<string, { reads: Read[]; value: Value }>;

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

/** A key stands for all that its work depends on, other than what that reads from its storage. */
export class WorkCache<Value> {
  /** The work that was asked for, which leaves out what is no longer wanted. */
  readonly kept: KeptWork<Value> = new Map();
  /** Whether any of it had to be done. */
  hasWorked = false;
  private readonly earlier: KeptWork<Value> | undefined;

  constructor(earlier?: KeptWork<Value>) {
    this.earlier = earlier;
  }

  get(key: string, work: (storage: Storage) => Value): Value {
    const reads: Read[] = [];
    return this.current(key) ?? this.keep(key, reads, work(recording(reads)));
  }

  async getLater(key: string, work: (storage: Storage) => Promise<Value>): Promise<Value> {
    const reads: Read[] = [];
    return this.current(key) ?? this.keep(key, reads, await work(recording(reads)));
  }

  private current(key: string): Value | undefined {
    const known = this.kept.get(key) ?? this.earlier?.get(key);
    if (!known?.reads.every(isCurrent)) return undefined;
    this.kept.set(key, known);
    return known.value;
  }

  private keep(key: string, reads: Read[], value: Value): Value {
    this.kept.set(key, { reads, value });
    this.hasWorked = true;
    return value;
  }
}
