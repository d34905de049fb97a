// A registry is checked out and copied to all kinds of machine, and a published name is there for good.

import { join } from "node:path";
import type { Ref } from "../prompt/ref.js";
import { ON_DISK } from "../source/files.js";
import { SufleurError } from "../support/errors.js";
import type { PortableTree } from "../support/portable-paths.js";

/** Fills a registry's tree with all that a new version of the prompt could clash with. */
export function acceptNeighbours(tree: PortableTree, root: string, { workspace, name }: Ref): void {
  for (const folder of ["", `${workspace}/`, `${workspace}/${name}/`]) {
    // Where case does not count, a folder can be listed by a spelling that it does not have.
    if (folder && !tree.has(folder.slice(0, -1))) return;
    for (const entry of ON_DISK.entries(join(root, folder))) tree.accept(folder + entry.name);
  }
}

export function unportable(subject: string, reason: string): SufleurError {
  return new SufleurError(
    `cannot publish ${subject}: ${reason}`,
    "rename it, since a published name cannot be taken back",
  );
}
