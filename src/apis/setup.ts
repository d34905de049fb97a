// All that can be settled at `generate` about sending one prompt to one API.

import type { Setup } from "../../runtime/typescript/calling/request.js";
import type { Undo } from "../../runtime/typescript/parsing/undo.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import { type Api, APIS, isConfigFor, modelFor } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import type { Contract } from "../prompt/load.js";
import { getOrCreate } from "../support/collections.js";
import { code } from "../support/errors.js";
import type { Json, JsonObject } from "../support/json.js";
import { type Adapted, adaptSchema, type Neighbours, type Obstacle } from "./adapt.js";
import { type Finding, type SharedFinding, sharedFindings, type Subject } from "./findings.js";
import { adaptParameters } from "./parameters.js";
import { cacheFindings, modelFindings, toolFindings } from "./refusals.js";
import { ARGUMENTS } from "./request-parts.js";
import { turnFindings } from "./turn-findings.js";

interface Preparation {
  /** What the runtime is given. */
  setup: Setup;
  /** The schemas inside `setup`, each with what it is for: the output, or a tool. */
  schemas: Map<Json, string>;
  findings: Finding[];
}

function unenforced({ cause, hint, isSize }: Obstacle, subject: Subject, mode: string): Finding {
  const what =
    "name" in subject ? `the arguments of tool ${code(subject.name)}` : "the output schema";
  return {
    rule: isSize ? "schema-too-large" : "notice",
    subject,
    text: (apis) => `${what} cannot be enforced by ${apis}, as ${cause}; ${mode}`,
    hint: `${hint}; what comes back is checked either way`,
  };
}

function isNeeded(undo: Undo | undefined): undo is Undo {
  return Object.keys(undo ?? {}).length > 0;
}

const ADAPTED_OUTPUTS = new WeakMap<Contract, Map<Api, Adapted>>();

/** The findings and each printer ask for it, so it is kept for as long as its prompt is. */
function adaptedOutput(contract: Contract, api: Api): Adapted {
  const byApi = getOrCreate(ADAPTED_OUTPUTS, contract, () => new Map<Api, Adapted>());
  return getOrCreate(byApi, api, () => adaptSchema(contract.schema, api, "output"));
}

export function prepare(prompt: PromptInterface, api: Api, language: Language): Preparation {
  const { modelConfig } = prompt.content;
  const contract = prompt.output?.contract;
  const { parameters, findings } = adaptParameters(modelConfig, api, contract !== undefined);
  const neighbours: Neighbours = { schemas: [], tools: 0 };
  const schemas: Preparation["schemas"] = new Map();

  let output: Adapted | undefined = contract && adaptedOutput(contract, api);
  let shownSchema: Json | undefined;
  if (contract && output?.obstacle) {
    // Only OpenAI takes a schema that it does not enforce.
    const isTaken = api.startsWith("openai");
    const mode = isTaken ? "it is sent without `strict`" : "it is added to the system text";
    findings.push(unenforced(output.obstacle, { kind: "output-schema" }, mode));
    if (!isTaken) [output, shownSchema] = [undefined, contract.schema as Json];
  } else if (output) {
    neighbours.schemas.push(output.schema);
  }
  if (contract) schemas.set(output?.schema ?? shownSchema ?? null, "output");

  const tools = prompt.pins.map((pin) => {
    const { alias: name, description } = pin;
    const adapted = adaptSchema(pin.tool.input.contract.schema, api, "tool", neighbours);
    findings.push(...toolFindings(name, adapted, api));
    if (adapted.obstacle) {
      const mode = "the tool is sent without `strict`";
      findings.push(unenforced(adapted.obstacle, { kind: "tool", name }, mode));
    } else {
      neighbours.schemas.push(adapted.schema);
      neighbours.tools++;
    }
    schemas.set(adapted.schema, name);
    return { ...adapted, name, description, strict: !adapted.obstacle };
  });

  const model = modelFor(api, modelConfig);
  const sent = output && { schema: output.schema, strict: !output.obstacle };
  const request: JsonObject = {
    ...(model !== undefined && { model }),
    ...ARGUMENTS[api]({ parameters, tools, output: sent }, language),
  };
  const toolUndos = tools.flatMap(({ name, undo }) =>
    isNeeded(undo) ? [[name, undo] as const] : [],
  );
  findings.push(
    ...modelFindings(prompt, api, request),
    ...cacheFindings(prompt, api, request),
    ...prompt.entrypoints.flatMap((entrypoint) => turnFindings(entrypoint, api)),
  );
  const setup: Setup = {
    request,
    ...(shownSchema !== undefined && { shownSchema }),
    ...(output && isNeeded(output.undo) && { undo: output.undo }),
    ...(toolUndos.length > 0 && { toolUndos: Object.fromEntries(toolUndos) }),
  };
  return { setup, schemas, findings };
}

export function findingsFor(prompt: PromptInterface, apis: readonly Api[]): SharedFinding[] {
  return sharedFindings(apis, (api) => prepare(prompt, api, "python").findings);
}

/** What the prompt's own provider would refuse, whichever of its APIs is used. */
export function ownProviderFindings(prompt: PromptInterface): SharedFinding[] {
  const apis = APIS.filter((api) => isConfigFor(api, prompt.content.modelConfig));
  return findingsFor(prompt, apis).filter(
    (finding) => finding.rule !== "notice" && finding.apis.length === apis.length,
  );
}
