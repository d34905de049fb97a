// What a tag looks up.

import { nearest } from "../support/suggest.js";

export const POSITIONS = ["index", "number", "first", "last"] as const;

export const TRANSFORMS = [
  "trim",
  "uppercase",
  "lowercase",
  "json",
  "count",
  "first",
  "last",
  "reversed",
  "sorted",
  "entries",
  "present",
] as const;

export type Transform = (typeof TRANSFORMS)[number];

/** The types that a transform takes, where it refuses others. */
export const TAKES: Partial<Record<Transform, readonly ("array" | "object")[]>> = {
  count: ["array", "object"],
  first: ["array"],
  last: ["array"],
  reversed: ["array"],
  sorted: ["array"],
  entries: ["object"],
};

/** `.`, `@index` and its kin, `a.b.c`, `./a.b.c`, one of those after `../`, or `f(name).a.b`. */
export type Name =
  | { kind: "item" }
  | { kind: "position"; position: (typeof POSITIONS)[number] }
  // With `isOwn`, it is looked for in the current item alone.
  | { kind: "path"; first: string; rest: string[]; isOwn?: true }
  | { kind: "outer"; levels: number; name: Name }
  | { kind: "call"; transform: Transform; name: Name; rest: string[] };

/** What other template languages call the transforms. */
const SYNONYMS = new Map<string, Transform>([
  ["strip", "trim"],
  ["upper", "uppercase"],
  ["upcase", "uppercase"],
  ["lower", "lowercase"],
  ["downcase", "lowercase"],
  ["tojson", "json"],
  ["dump", "json"],
  ["length", "count"],
  ["len", "count"],
  ["size", "count"],
  ["items", "entries"],
]);

export function likelyTransform(word: string): string | undefined {
  return SYNONYMS.get(word.toLowerCase()) ?? nearest(word, TRANSFORMS);
}

export function nameText(name: Name): string {
  switch (name.kind) {
    case "item":
      return ".";
    case "position":
      return `@${name.position}`;
    case "path":
      return (name.isOwn ? "./" : "") + [name.first, ...name.rest].join(".");
    case "outer":
      return "../".repeat(name.levels) + nameText(name.name);
    case "call":
      return [`${name.transform}(${nameText(name.name)})`, ...name.rest].join(".");
  }
}

/** A name, and each name inside it. */
export function layersOf(name: Name): Name[] {
  return "name" in name ? [name, ...layersOf(name.name)] : [name];
}

/** The `a.b.c` in a name, if it has one. */
export function pathIn(name: Name): Extract<Name, { kind: "path" }> | undefined {
  return name.kind === "path" ? name : "name" in name ? pathIn(name.name) : undefined;
}

/** How many `../` a name has. */
export function levelsIn(name: Name): number {
  return (name.kind === "outer" ? name.levels : 0) + ("name" in name ? levelsIn(name.name) : 0);
}

export function transformOf(name: Name): Transform | undefined {
  return name.kind === "call" ? name.transform : undefined;
}

export function picksItem(transform: Transform | undefined): boolean {
  return transform === "first" || transform === "last";
}

/** What a tag's annotations describe: the input in its transforms, or the item that one picks. */
export function subjectOf(name: Name): Name {
  return name.kind === "call" && !picksItem(name.transform) ? subjectOf(name.name) : name;
}

/** Whether the template works the value out itself, so that no serializer is asked for its text. */
export function isComputed(name: Name): boolean {
  if (name.kind === "outer") return isComputed(name.name);
  return (
    name.kind === "position" || transformOf(name) === "count" || transformOf(name) === "present"
  );
}

/** Whether the value is text already. */
export function isText(name: Name): boolean {
  return ["trim", "uppercase", "lowercase", "json"].includes(transformOf(name) ?? "");
}

/** The key that a name looks up last. */
export function lastKeyOf(name: Name): string | undefined {
  const last = "rest" in name ? name.rest.at(-1) : undefined;
  return (
    last ?? (name.kind === "path" ? name.first : "name" in name ? lastKeyOf(name.name) : undefined)
  );
}
