import index from "../../../runtime/python?runtime";
import { portablePattern } from "../../schema/pattern.js";
import { unique } from "../../support/collections.js";
import type { Target } from "../context.js";
import { quote } from "../escapes.js";
import { group } from "../layout.js";
import { Runtime, type RuntimeNeeds, type Selected, withRows } from "../runtime.js";
import { print, STEP } from "./syntax.js";

export const RUNTIME_INDEX = index;

export const RUNTIME = new Runtime(index, {
  helpers: {
    chat: ["openai_messages", "anthropic_system", "anthropic_messages"],
    output: ["openai_response_format", "anthropic_output_config"],
    tools: ["openai_tools", "anthropic_tools"],
  },
  tables: {
    keywords: ["_RULES"],
    formats: ["_FORMATS"],
    apis: ["_APIS", "_Caller", "_COLLECTORS"],
  },
});

/** An import inside a function: its start, the room that it names, and the rest. */
export const LAZY_IMPORT = /^( +from )\.(\.\w+)\.\w+( import .*\n\n)/gm;

export function isPublic({ name }: { name: string }): boolean {
  return !name.startsWith("_");
}

/** What the runtime's source leaves open is filled in here. */
export function selectRuntime(needs: RuntimeNeeds, target: Target): Selected[] {
  const patterns = unique(needs.validator.flatMap((one) => one.patterns)).flatMap((source) => {
    const pattern = portablePattern(source);
    return typeof pattern === "string" ? [] : [[source, pattern.python] as const];
  });
  const completed = ({ name, text }: Selected): string => {
    if (name === "_PATTERNS") return withRows(text, patterns, STEP);
    if (name === "_ANTHROPIC_SCHEMAS") return withRows(text, needs.outputConfigs, STEP);
    if (name !== "Api") return text;
    return text.replace(/\[.*\]/, print(group("[", target.apis.map(quote), "]")));
  };
  return RUNTIME.select(needs, target).map((one) => ({ ...one, text: completed(one) }));
}
