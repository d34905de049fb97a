// Finds what never renders: what a layout has no place for, and files that no entrypoint reaches.

import type { Templates } from "../prompt/templates.js";
import type { Source } from "../source/load.js";
import { getOrCreate } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { startOf } from "../support/location.js";
import { suggest } from "../support/suggest.js";
import { nameText } from "../template/names.js";
import {
  childrenOf,
  locationOfSpan,
  type Node,
  type Partial,
  type Span,
  walk,
} from "../template/tree.js";

const MAX_PROBLEMS = 200;

/** Layouts that fill each other's blocks can be reached in very many ways. */
const MAX_VISITS = 1000;

/** What is lost, why, and what to do. */
type Loss = [span: Span, message: string, hint: string];

/** The blocks that a parent tag can fill. */
interface Openings {
  open: Set<string>;
  /** Those inside the text of a block that is itself replaced, with that block's name. */
  replaced: Map<string, string>;
}

/** Undefined where they cannot all be known. */
function openingsOf(parent: Partial, templates: Templates): Openings | undefined {
  const openings: Openings = { open: new Set(), replaced: new Map() };
  const visits = new Map<string, { file: string; filled: Set<string> }>();

  function include({ target, overrides }: Partial, outer: ReadonlySet<string>): void {
    const filled = new Set([...outer, ...overrides.map(({ name }) => name)].sort());
    for (const file of typeof target === "string" ? [target] : templates.keys())
      visits.set(JSON.stringify([file, ...filled]), { file, filled });
  }

  function search(nodes: readonly Node[], filled: ReadonlySet<string>, isOverride = false): void {
    for (const node of nodes) {
      if (node.kind === "partial") include(node, filled);
      if (node.kind === "block" && !isOverride) openings.open.add(node.name);
      if (node.kind !== "block" || !filled.has(node.name))
        search(childrenOf(node), filled, node.kind === "partial");
      else
        for (const inner of walk(node.body))
          if (inner.kind === "block") openings.replaced.set(inner.name, node.name);
    }
  }

  include(parent, new Set());
  // Each search can add visits, which this loop then reaches.
  for (const { file, filled } of visits.values()) {
    const template = templates.get(file);
    if (!template || visits.size > MAX_VISITS) return undefined;
    search(template.nodes, filled);
  }
  return openings;
}

function layoutName({ target }: Partial): string {
  return typeof target === "string" ? target : `*${nameText(target)}`;
}

function lostBlocks(parent: Partial, { open, replaced }: Openings): Loss[] {
  const lastOfName = new Map(parent.overrides.map((block) => [block.name, block]));
  return parent.overrides.flatMap((block): Loss[] => {
    const { name } = block;
    const lost = (cause: string, hint: string): Loss[] => [
      [block, `the block ${code(name)} never renders, since ${cause}`, hint],
    ];
    if (open.has(name))
      return lastOfName.get(name) === block
        ? []
        : lost("a later one has the same name", "join the two, or remove one");
    const holder = replaced.get(name);
    if (holder !== undefined)
      return lost(
        `its place is inside ${code(holder)}, which is replaced too`,
        `move its text into ${code(holder)}`,
      );
    return lost(
      `the layout ${code(layoutName(parent))} has no block of that name`,
      open.size > 0
        ? suggest(name, Array.from(open))
        : `put ${code(`{{$${name}}}{{/${name}}}`)} in the layout, where the text should go`,
    );
  });
}

function lostText(parent: Partial): Loss[] {
  return parent.ignored.map((span) => [
    span,
    `this never renders, since only the blocks directly inside ${code(`{{<${layoutName(parent)}}}`)} are used`,
    "move it into a block or out of the parent tag, or make it a `{{! comment }}`",
  ]);
}

function lostInLayouts(templates: Templates): Diagnostic[] {
  const known = new Map<string, Openings | undefined>();
  function lossesIn(node: Node): Loss[] {
    if (node.kind !== "partial") return [];
    if (node.overrides.length === 0) return lostText(node);
    const key = JSON.stringify([layoutName(node), ...node.overrides.map(({ name }) => name)]);
    const openings = getOrCreate(known, key, () => openingsOf(node, templates));
    return [...lostText(node), ...(openings ? lostBlocks(node, openings) : [])];
  }
  return Array.from(templates.values()).flatMap(({ file, nodes }) =>
    Array.from(walk(nodes))
      .flatMap(lossesIn)
      .slice(0, MAX_PROBLEMS)
      .map(([span, message, hint]) =>
        warning("never-rendered", message, hint, locationOfSpan(file, span)),
      ),
  );
}

function unreachedFiles({ files, templates }: Source): Diagnostic[] {
  const reached = new Set(files.promptYaml?.entrypoints);
  // Without a list, each file that no other includes is an entrypoint.
  if (reached.size === 0) return [];
  // Each template can add names, which this loop then reaches.
  for (const name of reached) {
    const template = templates.get(name);
    // A misspelt name is reported as that.
    if (!template) return [];
    for (const node of walk(template.nodes)) {
      if (node.kind !== "partial") continue;
      // A dynamic name can choose any file.
      if (typeof node.target !== "string") return [];
      reached.add(node.target);
    }
  }
  return files.templates
    .filter(({ name, isShared }) => !isShared && !reached.has(name))
    .map(({ name, path }) =>
      warning(
        "never-rendered",
        `${code(name)} never renders, since it is not an entrypoint and no entrypoint includes it`,
        `add it to \`entrypoints\` in \`prompt.yaml\`, include it with ${code(`{{>${name}}}`)}, or remove it`,
        startOf(path),
      ),
    );
}

/** The folder's templates must parse. */
export function checkNeverRendered(source: Source): Diagnostic[] {
  return [...lostInLayouts(source.templates), ...unreachedFiles(source)];
}
