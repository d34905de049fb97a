// A Handlebars tag that is no block: a value, or one of Dotprompt's helpers.

import type { Role } from "../../../runtime/typescript/rendering/chat.js";
import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import type { Place } from "../template/excerpt.js";
import { fixedMedia, history, joined, media, type Piece, print, text } from "../template/pieces.js";
import { call, member, refusal, topOf } from "../template/values.js";
import {
  asInput,
  type Context,
  helperName,
  type Literal,
  lookupHelper,
  type Meaning,
  meaningOf,
  unknownHelper,
} from "./context.js";
import type { Invocation } from "./syntax.js";

interface Tag {
  node: Invocation;
  context: Context;
  place: Place;
  warn: Warn;
  /** A name for an input that the file does not have. */
  newName: (wanted: string) => string;
}

const ROLES = new Map<Literal, Role>([
  ["system", "system"],
  ["user", "user"],
  ["model", "assistant"],
  ["assistant", "assistant"],
]);

function option({ node, context, place }: Tag, key: string): Meaning | undefined {
  const pair = node.hash?.pairs.find((one) => one.key === key);
  return pair && meaningOf(pair.value, context, place);
}

function argument({
  node: {
    params: [first],
  },
  context,
  place,
}: Tag): Meaning | undefined {
  return first && meaningOf(first, context, place);
}

function shown(meaning: Meaning, tag: Tag): Piece {
  const { place, warn } = tag;
  if (meaning.kind === "literal") return text(String(meaning.literal ?? ""));
  const value = asInput(meaning, place);
  if (value.input.special) return print(value);
  if (value.input.type === "array") return joined(value, ",", (item) => [shown(item, tag)]);
  if (value.input.type === "object") {
    const message = `Handlebars printed ${code(value.input.label)} as \`[object Object]\`, and it now prints as JSON`;
    warn(
      warning(
        "import-difference",
        message,
        "name one of its fields, if that is what you meant",
        place(),
      ),
    );
  }
  return print(value);
}

function role(tag: Tag): Piece {
  const name = argument(tag);
  if (name?.kind !== "literal")
    throw refusal(
      tag.place,
      "a role that comes from an input cannot be imported",
      "for past turns, write `{{history}}`",
    );
  const known = ROLES.get(name.literal);
  if (known) return { kind: "role", role: known };
  throw refusal(
    tag.place,
    `the role ${code(String(name.literal))} cannot be imported`,
    "use `system`, `user` or `model`",
  );
}

function json(tag: Tag): Piece {
  const { place, warn } = tag;
  const [meaning, indent = { kind: "literal", literal: 0 }] = [
    argument(tag),
    option(tag, "indent"),
  ];
  if (indent.kind !== "literal" || (indent.literal && indent.literal !== 2))
    throw refusal(
      place,
      "JSON can only be compact, or have indents of two spaces",
      "write `indent=2`, or leave `indent` out",
    );
  if (meaning?.kind === "literal") return text(JSON.stringify(meaning.literal));
  const value = asInput(meaning, place);
  if (indent.literal || value.input.isScalar) return print(call("json", value));
  if (value.input.type === undefined) {
    const message = `${code(value.input.label)} has no type, and if it is a text, it now prints without JSON's quotes`;
    warn(
      warning(
        "import-difference",
        message,
        "for a text, write `{{json(name)}}` in the imported template",
        place(),
      ),
    );
  }
  return print(value);
}

function mediaHelper(tag: Tag): Piece {
  const { context, place } = tag;
  const [url, type] = [option(tag, "url"), option(tag, "contentType")];
  if (!url) throw refusal(place, "`media` has no `url`", "write it as `{{media url=photo}}`");
  const mediaType = type?.kind === "literal" && type.literal ? String(type.literal) : undefined;
  if (url.kind === "literal")
    return fixedMedia(context.inputs, tag.newName("media"), String(url.literal), place, mediaType);
  const shownType =
    type && type.kind !== "literal" ? type.input.label : mediaType && JSON.stringify(mediaType);
  return media(asInput(url, place), tag.warn, shownType);
}

export function convertTag(tag: Tag): Piece[] {
  const { node, context, place } = tag;
  const name = helperName(node);
  switch (context.blockParams.has(name) ? "" : name) {
    case "role":
      return [role(tag)];
    case "history":
      // Dotprompt gives the text after the history to the model.
      return [
        history(member(topOf(context.inputs, place), tag.newName(name), place)),
        { kind: "role", role: "assistant" },
      ];
    case "media":
      return [mediaHelper(tag)];
    case "json":
      return [json(tag)];
    case "lookup":
      return [shown(lookupHelper(node, context, place), tag)];
  }
  if (node.params.length > 0 || node.hash || name === "section") throw unknownHelper(name, place);
  const isPath = node.path.type === "PathExpression" || node.path.type === "SubExpression";
  return [
    shown(isPath ? meaningOf(node.path, context, place) : member(context.self, name, place), tag),
  ];
}
