// Dotprompt: YAML front matter and a Handlebars template.

import { warning } from "../../support/diagnostic.js";
import { locationAt } from "../../support/location.js";
import { type Draft, emptyDraft, type Reading, type Settings } from "../draft.js";
import { splitDocument } from "../front-matter.js";
import type * as Parsers from "../parsers.js";
import type { Setting } from "../setting.js";
import {
  leaveOutTool,
  qualifiedModel,
  setDescriptiveKeys,
  setModel,
  toolEntry,
} from "../shared-settings.js";
import { type Excerpt, type Place, withoutLeadingSpace } from "../template/excerpt.js";
import { Input } from "../template/input.js";
import { asMessages } from "../template/messages.js";
import type { Partials } from "./partials.js";
import { schemaOf, setDefaults, warnOfUndeclared } from "./schemas.js";
import { convertHandlebars } from "./template.js";

/** A licence header or a shebang may come before it. */
const OPENING = /^\s*---[ \t]*\n|^(#.*\n|[ \t]*\n)+---[ \t]*\n(?=[\w.]+:)/;

/** Genkit's keys for how it runs a prompt. */
const RUN_OPTIONS = ["maxTurns", "returnToolRequests", "toolChoice", "candidates", "use", "docs"];

async function setTools(
  parsers: typeof Parsers,
  settings: Settings,
  front: Setting,
): Promise<void> {
  for (const tool of [...front.get("tools").items(), ...front.get("toolDefs").items()]) {
    if (typeof tool.value !== "object") {
      leaveOutTool(tool, tool.literal() ?? "", "it is defined in code");
      continue;
    }
    const input = await schemaOf(parsers, tool.get("inputSchema"));
    settings.tools.push(toolEntry(tool, input, await schemaOf(parsers, tool.get("outputSchema"))));
  }
}

async function setOutput(
  parsers: typeof Parsers,
  settings: Settings,
  output: Setting,
): Promise<void> {
  const schema = await schemaOf(parsers, output.get("schema"));
  if (schema) settings.outputSchema = schema;
  const format = output.get("format");
  const isImplied =
    format.literal() === "text" || (format.literal() === "json" && output.get("schema").isSet);
  if (!isImplied)
    format.leaveOut(
      "only an output schema says what a reply is",
      "describe the reply in `output-schema.json`",
    );
  output.leaveOutRest();
}

export async function readDotprompt(reading: Reading, partials: Partials): Promise<Draft> {
  const parsers = await import("../parsers.js");
  const { path, file, warn } = reading;
  const { front, body } = splitDocument(reading, OPENING);
  if (body.offset > 0 && file.text.startsWith("#")) {
    const message = "the comments above the front matter are left out";
    warn(
      warning(
        "import-difference",
        message,
        "copy them to `prompt.yaml`, if they are a licence",
        locationAt(file.name, file.text, 0),
      ),
    );
  }

  const input = front.get("input");
  const schema = await schemaOf(parsers, input.get("schema"));
  const inputs = new Input(schema);
  if ((inputs.type ?? "object") !== "object")
    throw input
      .get("schema")
      .invalid(
        "must describe an object",
        "give each input a name; a key `type` makes it JSON Schema, so name such an input under `properties`",
      );
  const trimmed = { ...withoutLeadingSpace(body), text: body.text.trim() };
  const readPartial = (name: string, place: Place): Excerpt => partials.read(name, path, place);
  const pieces = convertHandlebars(body.offset > 0 ? trimmed : body, {
    parsers,
    inputs,
    warn,
    readPartial,
  });
  setDefaults(inputs, input.get("default"));
  warnOfUndeclared(inputs, input.get("schema"));
  input.leaveOutRest();

  const { settings } = emptyDraft();
  await setOutput(parsers, settings, front.get("output"));
  const model = front.get("model");
  setModel(settings, {
    ...qualifiedModel(model.text()),
    parameters: front.get("config").entries(),
    place: model,
  });
  await setTools(parsers, settings, front);
  for (const key of RUN_OPTIONS)
    front
      .get(key)
      .leaveOut("it says how Genkit runs the prompt", "apply it in the code that calls the model");
  const [name, variant] = [front.get("name").text(), front.get("variant").text()];
  setDescriptiveKeys(settings, front);
  return { name, variant, settings, inputs, pieces: asMessages(pieces, "user"), samples: [] };
}
