// The answer so far. What a caller has read of it never changes afterwards.

import { hasOwn, isList, isObject } from "../shared/json-values.js";
import { deepCopy } from "../validating/conform.js";
import type { Key } from "../validating/validator.js";

function childOf(parent: unknown, key: Key): unknown {
  const isThere = typeof parent === "object" && parent !== null && hasOwn(parent, String(key));
  return isThere ? Reflect.get(parent, key) : undefined;
}

/** A copy of `fresh` that shares each unchanged part with `old`. */
function sharing(old: unknown, fresh: unknown): unknown {
  if (!isList(fresh) && !isObject(fresh)) return fresh;
  if (typeof old !== "object" || old === null || isList(old) !== isList(fresh)) {
    return deepCopy(fresh);
  }
  const entries = Object.entries(fresh).map(
    ([key, item]) => [key, sharing(childOf(old, key), item)] as const,
  );
  const isSame = entries.every(([key, item]) => item === childOf(old, key));
  if (isSame && entries.length === Object.keys(old).length) return old;
  return isList(fresh) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

export class PartialAnswer {
  /** Empty, or the answer so far. In a list, the answer has a place as its parts do. */
  private readonly holder: unknown[] = [];
  /** The lists and objects that no caller has seen, and that can so be changed in place. */
  private readonly unseen = new Set<unknown>();

  get isEmpty(): boolean {
    return this.holder.length === 0;
  }

  read(): unknown {
    this.unseen.clear();
    return this.holder[0];
  }

  /** Shows a value at a path, and gives it as it is shown. */
  set(path: Key[], value: unknown): unknown {
    const old = path.reduce(childOf, this.holder[0]);
    const shown = sharing(old, value);
    if (Object.is(shown, old)) return shown;
    let parent: object = this.holder;
    let last: Key = 0;
    for (const key of path) {
      let child = Reflect.get(parent, last) as object;
      if (!this.unseen.has(child)) {
        child = isList(child) ? child.slice() : { ...child };
        this.unseen.add(child);
        Reflect.set(parent, last, child);
      }
      [parent, last] = [child, key];
    }
    if (last !== "__proto__") Reflect.set(parent, last, shown);
    else Object.defineProperty(parent, last, { value: shown, enumerable: true, writable: true });
    return shown;
  }
}

/** The changes to a partial answer. Each read costs a copy of what is open, so only those wanted are made. */
export class ChangeLog {
  readonly changes: [path: Key[], value: unknown][] = [];
  private answer = new PartialAnswer();
  private played = 0;

  /** Gives a function that reads the answer as it is now, whenever it is called. */
  bookmark(): () => unknown {
    const count = this.changes.length;
    let kept: { value: unknown } | undefined;
    return () => (kept ??= { value: this.after(count) }).value;
  }

  private after(count: number): unknown {
    if (count < this.played) [this.answer, this.played] = [new PartialAnswer(), 0];
    for (const change of this.changes.slice(this.played, count)) this.answer.set(...change);
    this.played = count;
    return this.answer.read();
  }
}
