import index from "../../../runtime/typescript?runtime";
import type { Target } from "../context.js";
import { Runtime, type RuntimeNeeds, type Selected, withRows } from "../runtime.js";
import { STEP } from "./syntax.js";

export const RUNTIME_INDEX = index;

/** What a printer's private names must avoid. */
export const RESERVED_NAMES = index.declarations.map(({ name }) => name);

export const RUNTIME = new Runtime(index, {
  helpers: {
    chat: ["anthropicSystem", "anthropicMessages"],
    output: ["openaiResponseFormat", "anthropicOutputConfig"],
    tools: ["openaiTools", "anthropicTools"],
  },
  tables: { keywords: ["RULES"], formats: ["FORMATS"], apis: ["APIS", "COLLECTORS"] },
});

/** What a module passes on to its users. The rest is exported only between the runtime's files. */
const PUBLIC =
  /^(PromptLike|Serializer|Role|Message|(Prompt|Chat)Output|(Multipart)?HistoryMessage|Multipart(Chat|Message)|Media|(Text|Media)?Part|TextFunction|RenderOptions|Parse[A-Z]\w+|Tool[A-Z]\w+|DispatchResult|(openai|anthropic)\w+)$/;

const PUBLIC_FOR_APIS =
  /^(Api|[A-Z]\w+Request|Reply(Failure|Result)|Run(Limits|Result)|TokenUsage)$/;

const PUBLIC_FOR_STREAMS = /^(OutputStream|Stream(Event|Partial|Update))$/;

export function isPublic({ name }: { name: string }): boolean {
  return [PUBLIC, PUBLIC_FOR_APIS, PUBLIC_FOR_STREAMS].some((names) => names.test(name));
}

/** What the runtime's source leaves open is filled in here. */
export function selectRuntime(needs: RuntimeNeeds, target: Target): Selected[] {
  return RUNTIME.select(needs, target).map((one) =>
    one.name === "ANTHROPIC_SCHEMAS"
      ? { ...one, text: withRows(one.text, needs.outputConfigs, STEP) }
      : one,
  );
}
