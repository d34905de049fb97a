// Prints nested brackets on one line where they fit, and one item to a line where they do not.

export const WIDTH = 100;

export type Doc = string | Block;

interface Block {
  /** Comment lines to put above it. */
  above: readonly string[];
  open: string;
  items: readonly Doc[];
  close: string;
  /** What follows each item when it has a line to itself. */
  separator: string;
  /** Undefined when it cannot be on one line. */
  flat: string | undefined;
}

function flatOf(doc: Doc): string | undefined {
  return typeof doc === "string" ? doc : doc.above.length > 0 ? undefined : doc.flat;
}

/** `pad` goes inside the brackets on one line, as in `{ a: 1 }`. */
export function group(open: string, items: readonly Doc[], close: string, pad = ""): Doc {
  if (items.length === 0) return open + close;
  let flat: string | undefined = "";
  for (const item of items) {
    const text = flatOf(item);
    flat = text === undefined || flat.length > WIDTH ? undefined : flat ? `${flat}, ${text}` : text;
    if (flat === undefined) break;
  }
  return {
    above: [],
    open,
    items,
    close,
    separator: ",",
    flat: flat && open + pad + flat + pad + close,
  };
}

/** A group that always has one item to a line. */
export function stack(open: string, items: readonly Doc[], close: string, separator = ","): Doc {
  return items.length === 0
    ? open + close
    : { above: [], open, items, close, separator, flat: undefined };
}

export function wrap(prefix: string, doc: Doc, suffix = ""): Doc {
  if (typeof doc === "string") return prefix + doc + suffix;
  return {
    ...doc,
    open: prefix + doc.open,
    close: doc.close + suffix,
    flat: doc.flat && prefix + doc.flat + suffix,
  };
}

export function commented(above: readonly string[], doc: Doc): Doc {
  if (above.length === 0) return doc;
  return typeof doc === "string"
    ? { above, open: doc, items: [], close: "", separator: "", flat: doc }
    : { ...doc, above };
}

/** The text of a doc whose first line starts at `margin`, margin included. */
export function layout(doc: Doc, step: string, margin = "", suffix = ""): string {
  if (typeof doc === "string") return margin + doc + suffix;
  let text = "";
  for (const line of doc.above) text += `${margin}${line}\n`;
  const fits =
    doc.flat !== undefined &&
    (doc.items.length === 0 || margin.length + doc.flat.length + suffix.length <= WIDTH);
  if (fits) return text + margin + (doc.flat ?? "") + suffix;
  text += `${margin}${doc.open}\n`;
  for (const item of doc.items) text += `${layout(item, step, margin + step, doc.separator)}\n`;
  return text + margin + doc.close + suffix;
}

/** The text of a doc on one line, however long. */
export function inline(doc: Doc): string {
  return typeof doc === "string"
    ? doc
    : (doc.flat ?? doc.open + doc.items.map(inline).join(", ") + doc.close);
}
