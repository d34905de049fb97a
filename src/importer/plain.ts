// Prompts that belong to no tool: a text, or messages in JSON.

import { isJsonObject, type Json } from "../support/json.js";
import { parseJson } from "../support/json-file.js";
import { type Draft, emptyDraft, type Reading, type Settings } from "./draft.js";
import { splitDocument } from "./front-matter.js";
import { convertMessages } from "./message-list.js";
import { convertPlaceholders } from "./placeholders.js";
import { readYaml, type Setting } from "./setting.js";
import {
  type ModelChoice,
  NUMERIC,
  qualifiedModel,
  setDescriptiveKeys,
  setModel,
} from "./shared-settings.js";
import { Budget } from "./template/budget.js";
import { placeIn } from "./template/excerpt.js";

/** Dashes are common in plain text, so only a key right after them makes front matter. */
const OPENING = /^---[ \t]*\n(?=[\w-]+:(?: .*)?\n(?:.*\n)*?---[ \t]*\n)/;

function modelIn(holder: Setting): Omit<ModelChoice, "parameters"> {
  const place = holder.get("model");
  const { provider, model } = qualifiedModel(place.text());
  return { provider: holder.get("provider").text() ?? provider, model, place };
}

export function readPlainText(reading: Reading): Draft {
  const draft = emptyDraft();
  const { front, body } = splitDocument(reading, /\.txt$/i.test(reading.path) ? /^/ : OPENING);
  if (front.isSet) {
    front.warn(
      "the front matter is no part of the template, and went to the folder's other files",
      "if the model should read it, copy it into the template",
    );
    if (isJsonObject(front.value) && typeof front.value.model === "string") {
      const numbers = front.entries().filter(([key]) => NUMERIC.test(key));
      setModel(draft.settings, {
        ...modelIn(front),
        parameters: numbers.map(([key]) => [key, front.get(key)]),
      });
    }
    setDescriptiveKeys(draft.settings, front);
  }
  const pieces = convertPlaceholders(body.text, {
    inputs: draft.inputs,
    budget: new Budget(),
    warn: reading.warn,
    placeAt: (offset) => placeIn(body, offset),
  });
  return { ...draft, pieces };
}

/** Whether JSON that was found in a folder is meant as a prompt. */
export function holdsMessages(value: Json): boolean {
  const list = isJsonObject(value) ? (value.messages ?? value.prompt) : value;
  if (typeof list === "string") return isJsonObject(value) && value.type === "text";
  const isMessage = (item: Json): boolean =>
    isJsonObject(item) && (("role" in item && "content" in item) || item.type === "placeholder");
  return Array.isArray(list) && list.some(isMessage);
}

/** A request's parameters stand beside its messages, and those of a Langfuse prompt in `config`. */
function setRequest(settings: Settings, request: Setting): void {
  setModel(settings, { ...modelIn(request), parameters: request.rest() });
}

export function readJson({ file, warn }: Reading): Draft {
  const { settings, inputs, samples } = emptyDraft();
  const value = parseJson(file);
  const top = readYaml({ ...file, text: file.text.replaceAll("\t", " ") }, warn).holding(value);
  if (Array.isArray(value))
    return { settings, inputs, samples, pieces: convertMessages(top, { inputs, warn }) };
  if (!holdsMessages(value))
    throw top.invalid(
      "is no list of messages",
      'write it as `[{"role": "user", "content": "Hello, {{name}}"}]`',
    );
  const prompt = top.either("messages", "prompt");
  const pieces = Array.isArray(prompt.value)
    ? convertMessages(prompt, { inputs, warn }, top.get("system"))
    : convertPlaceholders(prompt.literal() ?? "", {
        inputs,
        budget: new Budget(),
        warn,
        placeAt: () => prompt.place,
      });
  if (top.get("messages").isSet) {
    settings.description = top.get("description").text() ?? "";
    setRequest(settings, top);
  } else {
    setRequest(settings, top.get("config"));
    top.passOver("type");
    setDescriptiveKeys(settings, top);
  }
  return { settings, inputs, samples, pieces };
}
