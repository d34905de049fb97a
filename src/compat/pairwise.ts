import { unique } from "../support/collections.js";
import type { ContractChange } from "./rules.js";

/** Compares two lists by key: `judge` gets what each side has under it. */
export function pairwise<Item>(
  before: Iterable<Item>,
  after: Iterable<Item>,
  keyOf: (item: Item) => string,
  judge: (key: string, old: Item | undefined, next: Item | undefined) => ContractChange[],
): ContractChange[] {
  const byKey = (items: Iterable<Item>): Map<string, Item> =>
    new Map(Array.from(items, (item) => [keyOf(item), item]));
  const [old, next] = [byKey(before), byKey(after)];
  return unique([...old.keys(), ...next.keys()]).flatMap((key) =>
    judge(key, old.get(key), next.get(key)),
  );
}
