// YAML ends an unquoted value at ` #`, so `Order #123 is late` is only `Order`.

import { isNode, isPair, isScalar, visit } from "yaml";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { locationAt } from "../support/location.js";
import type { NamedText } from "../support/text-file.js";
import { parseDocuments } from "../support/yaml-file.js";

const MAX_CUTS = 200;

/** A comment nearly always has a space after its `#`. */
const UNLIKELY_COMMENT = /(?<=[ \t])#+[^\s#]\S{0,30}/;

export interface Cut {
  warning: Diagnostic;
  /** The key of the top level that it stands under. */
  owner: unknown;
  /** Whether an alias can repeat it elsewhere. */
  isAnchored: boolean;
}

function warningAt({ name, text }: NamedText, offset: number, word: string): Diagnostic {
  return warning(
    "changed-value",
    `YAML leaves ${code(word)} and the rest of its line out of this value, as a comment`,
    "put the whole value in quotes; if it is a comment, put a space after the `#`",
    locationAt(name, text, offset, offset + word.length),
  );
}

/** The file must be valid YAML. */
export function cutsIn(file: NamedText): Cut[] {
  if (!UNLIKELY_COMMENT.test(file.text)) return [];
  const afterValue = new RegExp(`[ \\t]*(${UNLIKELY_COMMENT.source})`, "y");
  const cuts: Cut[] = [];
  for (const document of parseDocuments(file))
    visit(document, {
      Scalar(role, scalar, ancestors) {
        const { type, value, source, range } = scalar;
        // Nothing at all is left of `channel: #general`.
        const isText = typeof value === "string" || source === "";
        if (role === "key" || type !== "PLAIN" || !isText || !range) return;
        afterValue.lastIndex = range[1];
        const word = afterValue.exec(file.text)?.[1];
        if (word === undefined || cuts.length >= MAX_CUTS) return;
        const key = ancestors.find(isPair)?.key;
        cuts.push({
          warning: warningAt(file, afterValue.lastIndex - word.length, word),
          owner: isScalar(key) ? key.value : undefined,
          isAnchored: [...ancestors, scalar].some((node) => isNode(node) && node.anchor),
        });
      },
    });
  return cuts;
}

export function cutWarnings(file: NamedText): Diagnostic[] {
  return cutsIn(file).map(({ warning }) => warning);
}
