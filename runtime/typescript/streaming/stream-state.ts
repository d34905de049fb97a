// What a stream has shown of its answer: the partial value, and the events.

import { isList, isObject } from "../shared/json-values.js";
import type { Key } from "../validating/validator.js";
import { ChangeLog, PartialAnswer } from "./partial-answer.js";

export type StreamEvent =
  /** A property or a list item has closed, and fits its own schema. */
  | { type: "done"; path: (string | number)[]; value: unknown }
  /** The reply cannot become a valid answer. */
  | { type: "invalid"; path: (string | number)[]; error: string }
  /** What was shown is not the answer. */
  | { type: "reset" };

export class StreamState {
  hasFailed = false;
  private events: StreamEvent[] = [];
  /** The `done` events that still hold, by their paths. */
  private readonly finished = new Map<string, StreamEvent>();
  private answer = new PartialAnswer();
  private log = new ChangeLog();

  get isEmpty(): boolean {
    return this.answer.isEmpty;
  }

  read(): unknown {
    return this.answer.read();
  }

  bookmark(): () => unknown {
    return this.log.bookmark();
  }

  takeEvents(): StreamEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }

  /** Shows a value at a path, and gives it as it is shown. */
  set(path: Key[], value: unknown): unknown {
    const shown = this.answer.set(path, value);
    this.log.changes.push([path, shown]);
    return shown;
  }

  /** Shows a whole value, with an event for each part that has had none. */
  complete(path: Key[], value: unknown): void {
    this.announce(path, this.set(path, value));
  }

  invalid(path: Key[], error: string): void {
    if (!this.hasFailed) this.events.push({ type: "invalid", path, error });
    this.hasFailed = true;
  }

  reset(): void {
    if (!this.isEmpty || this.hasFailed) this.events.push({ type: "reset" });
    this.answer = new PartialAnswer();
    this.log = new ChangeLog();
    this.finished.clear();
    this.hasFailed = false;
  }

  /** Takes back the text of the open string, and says again what still holds. */
  retract(): void {
    this.events = [...this.events, { type: "reset" }, ...this.finished.values()];
  }

  private announce(path: Key[], value: unknown): void {
    const id = JSON.stringify(path);
    if (this.finished.has(id)) return;
    if (isList(value) || isObject(value)) {
      const members = isList(value) ? value.entries() : Object.entries(value);
      for (const [key, item] of members) this.announce([...path, key], item);
    }
    if (path.length === 0) return;
    const event = { type: "done", path, value } as const;
    this.events.push(event);
    this.finished.set(id, event);
  }
}
