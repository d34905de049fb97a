// Notes on each input what the template does with it, and settles what follows from all its uses.

import { getOrCreate } from "../../support/collections.js";
import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import { type Json, sameJson } from "../../support/json.js";
import type { Input } from "./input.js";
import { ifGiven, type Piece, print, text, withBranches } from "./pieces.js";
import { type Loop, type Path, pathIn, refusal, type Value } from "./values.js";

interface Surroundings {
  loops: readonly Loop[];
  /** Whether it renders each time that the nearest loop's body, or the template, does. */
  isSure: boolean;
}

interface Use extends Surroundings {
  path: Path;
}

function lineage(input: Input | undefined): Input[] {
  return input?.parent ? [input, ...lineage(input.parent)] : [];
}

/** The fields that lead from the item, or from the top, to a path's input. */
function fieldsOn({ input, loop }: Path): Input[] {
  const all = lineage(input);
  return (loop ? all.slice(0, Math.max(all.indexOf(loop.element), 0)) : all).reverse();
}

function collect(pieces: readonly Piece[], around: Surroundings, uses: Use[]): void {
  const note = (value: Value, isTest: boolean): void => {
    for (let layer = value; layer.kind === "call"; layer = layer.of) {
      if (layer.transform === "count") layer.of.input.countedAt ??= value.place;
    }
    const path = pathIn(value);
    if (!path) return;
    uses.push({ ...around, path, isSure: around.isSure && !isTest && path.fallback === undefined });
    if (isTest) path.input.isTested = true;
  };
  const unsure = { ...around, isSure: false };
  for (const piece of pieces) {
    if (piece.kind === "partial") collect(piece.body, around, uses);
    else if (piece.kind === "each") {
      note(piece.loop.over, true);
      collect(piece.body, { loops: [...around.loops, piece.loop], isSure: true }, uses);
    } else if (piece.kind === "if") {
      note(piece.value, true);
      collect(piece.body, unsure, uses);
    } else if ("value" in piece) note(piece.value, piece.kind === "history");
    if ("otherwise" in piece) collect(piece.otherwise, unsure, uses);
  }
}

/** A default that every use of an input names becomes that input's own. */
function settleFallbacks(uses: readonly Use[]): void {
  const byInput = new Map<Input, (Json | undefined)[]>();
  for (const { path } of uses) getOrCreate(byInput, path.input, () => []).push(path.fallback);
  for (const [input, [first, ...others]] of byInput) {
    const isField = input.key !== undefined && input.parent === input.top;
    if (
      isField &&
      input.declaredDefault === undefined &&
      others.every((other) => sameJson(other, first))
    )
      input.fallback ??= first;
  }
}

function hasLooseFallback(path: Path | undefined): path is Path & { fallback: Json } {
  return (
    path?.fallback !== undefined &&
    (path.input.declaredDefault ?? path.input.fallback) === undefined
  );
}

/** Spells out each default that holds for one use alone. */
function withLooseFallbacks(pieces: Piece[]): Piece[] {
  return pieces.map((piece) => {
    const value =
      piece.kind === "each" ? piece.loop.over : "value" in piece ? piece.value : undefined;
    const path = value && pathIn(value);
    if (!hasLooseFallback(path)) return withBranches(piece, withLooseFallbacks);
    const { fallback, ...bare } = path;
    if (piece.kind === "print" && value === path && typeof fallback !== "object")
      return ifGiven(bare, [print(bare)], [text(String(fallback))]);
    throw refusal(
      path.place,
      `this default of ${code(path.input.label)} does not hold for the input's other uses`,
      "declare one default with the input, and remove the filter",
    );
  });
}

function settleCounted(input: Input, warn: Warn): void {
  if (!input.countedAt || input.type !== undefined) return;
  input.needs = input.likelyType ?? "array";
  if (input.likelyType === "array" && input.sample === undefined) {
    const message = `${code(input.label)} has no type, and is taken for a list since it is counted`;
    warn(
      warning(
        "import-difference",
        message,
        "if it is a text, pass its length as an input",
        input.countedAt(),
      ),
    );
  }
}

export function settleUsage(pieces: Piece[], warn: Warn): Piece[] {
  const uses: Use[] = [];
  collect(pieces, { loops: [], isSure: true }, uses);
  for (const { path, loops, isSure } of uses) {
    const fields = fieldsOn(path);
    if (isSure && path.loop === loops.at(-1) && fields.every(({ key }) => key !== undefined))
      for (const field of fields) field.isAlwaysUsed = true;
  }
  for (const { path } of uses) settleCounted(path.input, warn);
  settleFallbacks(uses);
  return withLooseFallbacks(pieces);
}
