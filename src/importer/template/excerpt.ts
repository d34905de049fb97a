import { type Location, locationAt } from "../../support/location.js";
import type { NamedText } from "../../support/text-file.js";

/** Worked out only for a message, since it reads the file from its start. */
export type Place = () => Location;

/** The part of a file that is a template. */
export interface Excerpt {
  file: NamedText;
  offset: number;
  text: string;
}

export function placeIn({ file, offset }: Excerpt, at: number): Place {
  return () => locationAt(file.name, file.text, offset + at);
}

/** Lines count from 1, and columns from 0. */
export function placeAt(
  excerpt: Excerpt,
  { line, column }: Record<"line" | "column", number>,
): Place {
  return () => {
    const before = excerpt.text.split("\n").slice(0, line - 1);
    return placeIn(
      excerpt,
      before.reduce((sum, one) => sum + one.length + 1, column),
    )();
  };
}

export function withoutLeadingSpace({ file, offset, text }: Excerpt): Excerpt {
  const rest = text.trimStart();
  return { file, offset: offset + text.length - rest.length, text: rest };
}
