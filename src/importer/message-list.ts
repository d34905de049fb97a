// A list of `{role, content}`, as GitHub Models, Langfuse and the model APIs write it.

import type { Warn } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { withLf } from "../support/text-file.js";
import { convertPlaceholders, hasPlaceholder } from "./placeholders.js";
import type { Setting } from "./setting.js";
import { Budget } from "./template/budget.js";
import type { Input } from "./template/input.js";
import { asMessages, developerWarning } from "./template/messages.js";
import { fixedMedia, history, media, type Piece, text } from "./template/pieces.js";
import { member, topOf } from "./template/values.js";

interface Options {
  inputs: Input;
  budget: Budget;
  warn: Warn;
  isExact?: boolean;
}

function roleOf(setting: Setting, warn: Warn): Piece {
  const role = setting.literal()?.toLowerCase();
  if (role === "system" || role === "user" || role === "assistant") return { kind: "role", role };
  if (role === "human" || role === "ai" || role === "model")
    return { kind: "role", role: role === "human" ? "user" : "assistant" };
  if (role === undefined)
    throw setting.invalid("is missing", "give each message a `role` and a `content`");
  if (role !== "developer")
    throw setting.invalid(
      `is ${code(role)}, which cannot be imported`,
      "use `system`, `user` or `assistant`, and add other messages to the request in your code",
    );
  warn(developerWarning(setting.place));
  return { kind: "role", role: "system" };
}

function textOf(setting: Setting, options: Options): Piece[] {
  const content = setting.literal() ?? "";
  if (content.includes("\r\n"))
    setting.warn(
      `the CRLF line ends in ${setting.name} become LF`,
      "a source folder has no others; pass such text as an input, if they matter",
    );
  return convertPlaceholders(withLf(content), { ...options, placeAt: () => setting.place });
}

/** OpenAI's `{url}`, or Anthropic's source, whose bytes make a `data:` address. */
function addressIn(image: Setting): Setting {
  const [url, data, mediaType] = [image.get("url"), image.get("data"), image.get("media_type")];
  image.passOver("type");
  image.leaveOutRest();
  const bytes = data.literal();
  if (bytes === undefined) return url;
  return hasPlaceholder(bytes)
    ? data
    : data.holding(`data:${mediaType.literal() ?? ""};base64,${bytes}`);
}

function imageOf(part: Setting, options: Options): Piece {
  const image = part.either("image_url", "source");
  const url = typeof image.value === "string" ? image : addressIn(image);
  const [only, other] = textOf(url, options);
  if (only?.kind === "print" && !other) return media(only.value, options.warn);
  if (only?.kind === "text" && !other)
    return fixedMedia(options.inputs, options.inputs.invent("image"), only.text, url.place);
  throw url.invalid(
    "is put together from several parts",
    "write `{{image}}` alone, and pass the whole address or the bytes as that input",
  );
}

function cacheMarkOf(holder: Setting): Piece[] {
  const control = holder.get("cache_control");
  if (!control.isSet) return [];
  control.passOver("type");
  const lifetime = control.get("ttl");
  // Five minutes is what a mark without one gets.
  if (lifetime.value !== "5m")
    lifetime.leaveOut("`{{@cache}}` has no lifetime", "set it on the request in your code");
  control.leaveOutRest();
  return [{ kind: "cache" }];
}

function partsOf(content: Setting, options: Options): Piece[] {
  return content.items().flatMap((part, index, all) => {
    const type = part.get("type").literal() ?? "";
    if (!/^(text|input_text|image|image_url|input_image|document)$/.test(type))
      throw part.invalid(
        `is a part of the type ${code(type)}, which cannot be imported`,
        "keep the `text` and `image_url` parts, and add `{{@media name}}` to the imported template",
      );
    const pieces = type.endsWith("text")
      ? textOf(part.get("text"), options)
      : [imageOf(part, options)];
    pieces.push(...cacheMarkOf(part));
    part.leaveOutRest();
    const before = all[index - 1];
    const followsText = before?.get("text").isSet && !before.get("cache_control").isSet;
    if (!type.endsWith("text") || !followsText) return pieces;
    part.warn(
      `${part.name} is joined to the text before it, with a line break`,
      "check the text with `sufleur render`",
    );
    return [text("\n"), ...pieces];
  });
}

function contentOf(content: Setting, options: Options, holder = content): Piece[] {
  if (Array.isArray(content.value)) return partsOf(content, options);
  if (typeof content.value === "string" && !content.value.trim())
    holder.leaveOut(
      "it is empty",
      "add it to the rendered messages in your code, if the model needs it",
    );
  return textOf(content, options);
}

function messageOf(message: Setting, options: Options): Piece[] {
  if (message.get("type").literal() === "placeholder") {
    const name = message.get("name");
    if (!name.isSet) throw name.invalid("is missing", "name the input that holds the messages");
    return [history(member(topOf(options.inputs, name.place), name.literal() ?? "", name.place))];
  }
  const [role, content, calls] = [
    roleOf(message.get("role"), options.warn),
    message.get("content"),
    message.either("tool_calls", "function_call"),
  ];
  if (calls.isSet)
    throw calls.invalid(
      "cannot be imported",
      "remove the message, and add tool turns to the request's messages in your code",
    );
  if (!content.isSet)
    throw content.invalid("is missing", "give each message a `role` and a `content`");
  const pieces = [...contentOf(content, options, message), ...cacheMarkOf(message)];
  message.leaveOutRest();
  return [role, ...pieces];
}

/** `system` is for a request that keeps its system message beside the list. */
export function convertMessages(
  list: Setting,
  given: Omit<Options, "budget">,
  system?: Setting,
): Piece[] {
  const options = { ...given, budget: new Budget() };
  const first: Piece[] = system?.isSet
    ? [{ kind: "role", role: "system" }, ...contentOf(system, options)]
    : [];
  return asMessages(
    [...first, ...list.items().flatMap((message) => messageOf(message, options))],
    "user",
  );
}
