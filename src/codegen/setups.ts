// What a prompt sends to each listed API, with each adapted schema in a constant of its own.

import type { Setup } from "../../runtime/typescript/calling/request.js";
import { prepare } from "../apis/setup.js";
import { constantCase } from "../interface/names.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import type { Api } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import { groupBy, present, unique } from "../support/collections.js";
import { isJsonObject, type Json, type JsonObject } from "../support/json.js";
import { type Doc, group } from "./layout.js";

interface SetupSyntax {
  language: Language;
  literal: (value: Json) => Doc;
  entry: (key: string, value: Doc) => Doc;
  object: (entries: readonly Doc[]) => Doc;
  /** Declares a constant, and returns the name that it got. */
  constant: (wanted: string, schema: JsonObject) => string;
}

interface PrintedSetup {
  api: Api;
  members: [key: keyof Setup, value: Doc][];
}

export function printSetups(
  prompt: PromptInterface,
  apis: readonly Api[],
  { language, literal, entry, object, constant }: SetupSyntax,
): PrintedSetup[] {
  const prepared = apis.map((api) => ({ api, ...prepare(prompt, api, language) }));
  const uses = prepared.flatMap(({ api, schemas }) =>
    Array.from(schemas, ([schema, subject]) => ({ api, schema, subject })),
  );
  const constants = new Map<Json, string>();
  for (const alike of groupBy(uses, (use) => JSON.stringify([use.subject, use.schema])).values()) {
    const { schema, subject } = present(alike[0]);
    if (!isJsonObject(schema)) continue;
    const providers = unique(alike.map(({ api }) => api.replace(/-.*/, "")));
    const ending = alike.length === apis.length ? "as sent" : `for ${providers.join(" and ")}`;
    const name = constant(constantCase(`${prompt.base} ${subject} ${ending}`), schema);
    for (const use of alike) constants.set(use.schema, name);
  }

  function printed(value: Json): Doc {
    if (Array.isArray(value)) return group("[", value.map(printed), "]");
    if (!isJsonObject(value)) return literal(value);
    return (
      constants.get(value) ??
      object(Object.entries(value).map(([key, item]) => entry(key, printed(item))))
    );
  }

  return prepared.map(({ api, setup }) => {
    const members = Object.entries(setup) as [keyof Setup, Json][];
    return { api, members: members.map(([key, value]) => [key, printed(value)]) };
  });
}
