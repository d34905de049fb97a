// What `request` does.

import type { Undo } from "../parsing/undo.js";
import {
  type Adapter,
  objectIn,
  SCHEMA_LEAD,
  type SentMessage,
  withSchemaShown,
} from "../providers/adapter.js";
import { adapterOf, type Api } from "../providers/apis.js";
import { requireConvertible, requireQuestion, requireTurn } from "../providers/sendable.js";
import { type Fields, isObject } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";

/** What was settled about one prompt and one API when the module was generated. */
export interface Setup {
  /** The arguments of the call, less the messages. */
  request: Fields;
  /** An output schema that the API cannot enforce. It goes into the system text. */
  shownSchema?: unknown;
  undo?: Undo;
  toolUndos?: Record<string, Undo>;
}

export type Setups = Record<Api, Setup>;

/** What `render` returned. */
export interface Sendable {
  prompt: string;
  messages?: readonly SentMessage[];
}

/** Google's SDK would ignore a setting in any other spelling. */
function inCamelCase(settings: Fields): Fields {
  const respelt = (key: string): string =>
    key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [respelt(key), value]));
}

function showsSchema({ system, config }: Fields): boolean {
  return toJson(system ?? objectIn(config)["systemInstruction"] ?? "").includes(SCHEMA_LEAD);
}

/** Null removes an argument, and undefined leaves it as it is. */
function overridden(base: Fields, overrides: Fields, settingsKey?: string): Fields {
  const all = { ...base };
  for (const [key, value] of Object.entries(overrides)) {
    if (key === settingsKey && isObject(value))
      all[key] = overridden(objectIn(base[key]), key === "config" ? inCamelCase(value) : value);
    else if (value === null) Reflect.deleteProperty(all, key);
    else if (value !== undefined) all[key] = value;
  }
  return all;
}

function requireArgument(api: Api, { messagesKey, onlyKeys }: Adapter<object>, key: string): void {
  let hint: string;
  if (/^max_?steps$/i.test(key)) hint = "`run` has the option `maxSteps`";
  else if (/^max_?retries$/i.test(key)) hint = "`run` has the option `maxRetries`";
  else if (key === "messages" && key !== messagesKey) hint = `messages go in \`${messagesKey}\``;
  else if (onlyKeys && !onlyKeys.includes(key)) hint = "settings go in `config`";
  else return;
  throw new TypeError(`[sufleur] "${api}" has no argument "${key}": ${hint}`);
}

export function buildRequest(
  prompt: string,
  api: Api,
  setup: Setup,
  rendered: Sendable,
  overrides: Fields,
): Fields {
  const adapter = adapterOf(api);
  if (typeof objectIn(rendered)["prompt"] !== "string")
    throw new TypeError(`[sufleur] Prompt "${prompt}" needs what its \`render\` returned`);
  const model = overrides["model"] ?? setup.request["model"];
  if (!model)
    throw new Error(`[sufleur] Prompt "${prompt}" has no model for "${api}": pass \`model\``);
  for (const key of Object.keys(overrides)) requireArgument(api, adapter, key);

  const given = rendered.messages ?? [{ role: "user", content: rendered.prompt }];
  requireConvertible(api, adapter, given);
  const sendsRendered = overrides[adapter.messagesKey] === undefined;
  if (sendsRendered) requireQuestion(prompt, rendered, given);
  const { shownSchema } = setup;
  const messages = shownSchema === undefined ? given : withSchemaShown(given, shownSchema);
  const settings = JSON.parse(JSON.stringify(setup.request)) as Fields;
  for (const [key, replaced] of adapter.replaces ?? [])
    if (overrides[key] !== undefined) Reflect.deleteProperty(settings, replaced);
  const built = adapter.build({ ...settings, model }, messages) as Fields;
  if (sendsRendered) requireTurn(api, built[adapter.messagesKey]);
  const request = overridden(built, { ...overrides, model }, adapter.settingsKey);
  if (showsSchema(built) && !showsSchema(request))
    throw new Error(
      `[sufleur] The system text of "${prompt}" holds its output schema, so it cannot be overridden`,
    );
  return request;
}
