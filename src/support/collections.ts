export function groupBy<Item, Key>(
  items: Iterable<Item>,
  key: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrCreate(groups, key(item), () => []).push(item);
  return groups;
}

export function getOrCreate<Key, Value>(
  map: { get: (key: Key) => Value | undefined; set: (key: Key, value: Value) => unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** For hot paths: V8's own `flatMap` is several times slower. */
export function flatMap<Item, Result>(
  items: readonly Item[],
  expand: (item: Item) => readonly Result[],
): Result[] {
  const results: Result[] = [];
  for (const item of items) for (const result of expand(item)) results.push(result);
  return results;
}

/** The results that are not undefined. */
export function pick<Item, Result>(
  items: readonly Item[],
  get: (item: Item) => Result | undefined,
): Result[] {
  return items.map(get).filter((result) => result !== undefined);
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return Array.from(new Set(items));
}

/** For a value that the code around it guarantees. */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a value that should exist is missing");
  return value;
}

/** Numbers each object in the order that it is first seen. */
export function identities(): (key: unknown) => number {
  const numbers = new Map<unknown, number>();
  return (key) => getOrCreate(numbers, key, () => numbers.size);
}

/** The nodes that can reach themselves, by Tarjan's algorithm. */
export function nodesInCycles<Node>(
  nodes: Iterable<Node>,
  successors: (node: Node) => Iterable<Node>,
): Set<Node> {
  const cyclic = new Set<Node>();
  const order = new Map<Node, number>();
  const stack: Node[] = [];
  function visit(node: Node): number {
    const index = stack.push(node) - 1;
    order.set(node, index);
    let lowest = index;
    for (const next of successors(node)) {
      if (next === node) cyclic.add(node);
      lowest = Math.min(lowest, order.get(next) ?? visit(next));
    }
    if (lowest < index) return lowest;
    const component = stack.splice(index);
    for (const member of component) {
      order.set(member, Infinity);
      if (component.length > 1) cyclic.add(member);
    }
    return Infinity;
  }
  for (const node of nodes) if (!order.has(node)) visit(node);
  return cyclic;
}
