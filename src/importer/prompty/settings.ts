// A Prompty's model, outputs and tools, in the present format and the legacy one.

import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { code } from "../../support/errors.js";
import { isJsonObject, type JsonObject } from "../../support/json.js";
import { readText } from "../../support/text-file.js";
import type { Reading, Settings, ToolEntry } from "../draft.js";
import { readYaml, type Setting } from "../setting.js";
import { leaveOutTool, setModel, toolEntry } from "../shared-settings.js";
import { isSpecialFile } from "../special-files.js";
import { namedEntries, objectSchema, propertiesOf } from "./properties.js";

/** Follows `${file:…}`, but only to JSON or YAML in the prompt's own folder. */
export function followed(setting: Setting, { path, warn }: Reading): Setting {
  const { value } = setting;
  if (typeof value !== "string") return setting;
  const name = /^(?:\$\{file:)?([^${}]+\.(?:json|ya?ml))\}?$/i.exec(value)?.[1];
  const folder = realpathSync(dirname(path));
  const target = name === undefined ? "" : resolve(folder, name.trim());
  if (existsSync(target) && !isSpecialFile(target) && realpathSync(target).startsWith(folder + sep))
    return readYaml(readText(target), warn);
  setting.leaveOut(
    "it names no JSON or YAML file in the prompt's own folder",
    "write the data in its place, and import the file again",
  );
  return setting.holding(null);
}

function presentOptions(options: Setting): [string, Setting][] {
  const extra = options.get("additionalProperties").entries();
  const renamed = options
    .rest()
    .map(([key, setting]): [string, Setting] => [
      key === "allowMultipleToolCalls" ? "parallel_tool_calls" : key,
      setting,
    ]);
  return [...renamed, ...extra];
}

/** Returns whether the prompt is for a chat model. */
export function setPromptyModel(settings: Settings, model: Setting, reading: Reading): boolean {
  if (!isJsonObject(model.value)) {
    setModel(settings, { provider: undefined, model: model.text(), parameters: [], place: model });
    return true;
  }
  const configuration = model.get("configuration");
  const deployment = configuration.get("azure_deployment");
  const provider =
    model.get("provider").text() ??
    configuration.get("type").text() ??
    (deployment.isSet ? "azure_openai" : undefined);
  const name =
    model.get("id").text() ?? configuration.either("name", "model").text() ?? deployment.text();
  const legacyParameters = model
    .get("parameters")
    .entries()
    .map(([key, setting]): [string, Setting] => [
      key,
      /^(tools|response_format)$/.test(key) ? followed(setting, reading) : setting,
    ]);
  const parameters = [...legacyParameters, ...presentOptions(model.get("options"))].filter(
    ([, setting]) => setting.isSet,
  );
  setModel(settings, { provider, model: name, parameters, place: model });
  model.get("connection").leaveOutConnection();
  if (configuration.rest().length > 0)
    configuration.warn(
      `the connection in ${configuration.name} is left out: a prompt holds no connection or key`,
      "give it to the client in your code",
    );
  const api = model.either("apiType", "api");
  const kind = api.text() ?? "chat";
  const isChat = /^(chat|agent|responses)$/.test(kind);
  if (kind !== "chat")
    api.leaveOut(
      `your code chooses the API, here ${code(kind)}`,
      isChat
        ? "call that API with the rendered messages"
        : "send the rendered `prompt` to that API",
    );
  model.leaveOutRest();
  return isChat;
}

function withoutProperties(schema: JsonObject, names: readonly string[]): JsonObject {
  const { properties, required } = schema;
  const isKept = (name: unknown): boolean => !names.some((one) => one === name);
  return {
    ...schema,
    ...(isJsonObject(properties) && {
      properties: Object.fromEntries(Object.entries(properties).filter(([name]) => isKept(name))),
    }),
    ...(Array.isArray(required) && { required: required.filter(isKept) }),
  };
}

function tool([name, setting]: [string, Setting]): ToolEntry[] {
  const kind = setting.either("kind", "type").text() ?? "function";
  if (kind !== "function") {
    leaveOutTool(setting, name, `its kind is ${code(kind)}, and only functions carry over`);
    return [];
  }
  const bindings = setting.get("bindings");
  const bound = namedEntries(bindings).map(([key]) => key);
  bindings.leaveOut(
    `the model is still not asked for ${bound.map(code).join(", ")}, but nothing fills it in`,
    "pass the input's value to the tool's implementation yourself",
  );
  const parameters = setting.get("parameters");
  const written = isJsonObject(parameters.value) ? parameters.value : {};
  const listed = Array.isArray(written.properties) ? parameters.get("properties") : parameters;
  const schema =
    written.type === "object"
      ? withoutProperties(written, bound)
      : {
          ...objectSchema(
            propertiesOf(listed).filter((property) => !bound.includes(property.name)),
          ),
          ...(setting.get("strict").flag() && { additionalProperties: false }),
        };
  return [toolEntry(setting, schema, undefined, name)];
}

export function setTools(settings: Settings, front: Setting, reading: Reading): void {
  settings.tools.push(...namedEntries(followed(front.get("tools"), reading)).flatMap(tool));
}

export function setOutputs(settings: Settings, front: Setting, reading: Reading): void {
  const outputs = propertiesOf(propertyList(front, "outputs", "outputSchema", reading));
  if (outputs.length > 0)
    settings.outputSchema = { ...objectSchema(outputs), additionalProperties: false };
}

/** The previews of the present format had `inputSchema.properties` for `inputs`. */
export function propertyList(
  front: Setting,
  key: string,
  formerKey: string,
  reading: Reading,
): Setting {
  return front.get(formerKey).isSet
    ? followed(front.get(formerKey), reading).get("properties")
    : followed(front.get(key), reading);
}
