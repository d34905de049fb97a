// A template's tags as the parser understood them, without its text.

import { nameText } from "./names.js";
import { type Annotations, childrenOf, type Node } from "./tree.js";

export interface ListedTag {
  kind: string;
  name?: string;
  annotations?: Annotations;
  children?: ListedTag[];
}

function describe(node: Node): Pick<ListedTag, "kind" | "name"> {
  switch (node.kind) {
    case "variable":
      return { kind: node.raw ? "raw-variable" : "variable", name: nameText(node.name) };
    case "section":
      return { kind: node.inverted ? "inverted-section" : "section", name: nameText(node.name) };
    case "messages":
    case "media":
      return { kind: node.kind, name: nameText(node.name) };
    case "partial":
      return {
        kind: node.overrides.length > 0 ? "layout" : "partial",
        name: typeof node.target === "string" ? node.target : `*${nameText(node.target)}`,
      };
    case "block":
      return { kind: "block", name: node.name };
    case "role":
      return { kind: "role", name: node.role };
    default:
      return { kind: node.kind };
  }
}

export function listTags(nodes: readonly Node[]): ListedTag[] {
  return nodes
    .filter(({ kind }) => kind !== "text" && kind !== "line")
    .map((node) => {
      const children = listTags(childrenOf(node));
      const annotations = "annotations" in node ? node.annotations : {};
      return {
        ...describe(node),
        ...(Object.keys(annotations).length > 0 && { annotations }),
        ...(children.length > 0 && { children }),
      };
    });
}
