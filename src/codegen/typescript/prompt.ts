// One prompt or tool: its types, its templates, and the object that `getPrompt` returns.

import { camelCase, constantCase } from "../../interface/names.js";
import type { PromptNames } from "../../interface/naming.js";
import type {
  NamedType,
  ParsedType,
  PromptInterface,
  ToolInterface,
} from "../../interface/prompt-interface.js";
import { present } from "../../support/collections.js";
import type { Json } from "../../support/json.js";
import type { Context, PrintedSchema } from "../context.js";
import { strictRules } from "../strict-rules.js";
import { quote } from "../escapes.js";
import { type Doc, group, inline, stack, WIDTH, wrap } from "../layout.js";
import { unitSetting, type UnitSetting } from "../statements.js";
import { printAccepted } from "./accepted.js";
import { printApiTable } from "./calling.js";
import { entry, literal, object, print, STEP, typeLiteral } from "./syntax.js";
import { entrypointTemplate, printUnits } from "./templates.js";
import { printInputType } from "./types.js";
import { printZod } from "./zod.js";

type PrintedTools = ReadonlyMap<ToolInterface, PrintedSchema>;

function printContract(type: ParsedType, context: Context): PrintedSchema {
  const { name, contract } = type;
  const declarations = printZod(type, context);
  const constant = (suffix: string, value: Json): string => {
    const constantName = context.names.claim(`${constantCase(name)}_${suffix}`);
    declarations.push(print(wrap(`const ${constantName} = `, literal(value), ";")));
    return constantName;
  };
  const schemaName = constant("SCHEMA", contract.original);
  context.schemas.push(contract.schema);
  return {
    declarations,
    schemaName,
    checkName: contract.isAsWritten ? schemaName : constant("RULES", contract.schema as Json),
  };
}

/** `unknown` covers a promise already, and `never` adds nothing to one. */
function maybePromise({ name, shape }: NamedType): string {
  if (shape.kind === "any") return name;
  return shape.kind === "never" ? `Promise<${name}>` : `${name} | Promise<${name}>`;
}

export function printTool({ name, input, result }: ToolInterface, context: Context): PrintedSchema {
  const printed = printContract(input, context);
  const implementation = group(
    `export type ${name} = (`,
    [`input: ${input.name}`],
    `) => ${maybePromise(result)};`,
  );
  printed.declarations.push(...printInputType(result, context), print(implementation));
  return printed;
}

/** A member of a prompt's object that the runtime makes from a table. */
function typedCall(name: string, types: readonly Doc[], key: string, table: readonly Doc[]): Doc {
  const margin = STEP + STEP;
  const oneLine = `${name}<${types.map(inline).join(", ")}>`;
  const broken = `${name}<\n${types.map((type) => print(type, margin)).join(",\n")}\n${STEP}>`;
  const fits = !oneLine.includes("\n") && oneLine.length + key.length <= WIDTH - 24;
  return stack(`${fits ? oneLine : broken}(${quote(key)}, {`, table, "})");
}

function renderMember(
  prompt: PromptInterface,
  accepted: readonly string[],
  { functions }: UnitSetting,
  context: Context,
): Doc {
  const { use } = context;
  const { key, entrypoints } = prompt;
  const call = (name: string, value: Json): Doc => wrap(`${use(name)}(`, literal(value), ")");
  const table = entrypoints.map((entrypoint) => {
    const { name, unit, required, defaults } = entrypoint;
    const members = [
      entry("template", entrypointTemplate(unit, present(functions.get(unit)), context)),
      ...(required ? [entry("required", literal(required as Json))] : []),
      ...(defaults ? [entry("defaults", call("withDefaults", defaults as Json))] : []),
      entry("strict", call("inputCheck", strictRules(prompt, entrypoint, context))),
    ];
    return entry(name, object(members));
  });
  const types = [
    entrypoints.map(({ name }, index) => [name, present(accepted[index])] as const),
    entrypoints.map(({ name, result }) => [name, use(result)] as const),
  ].map(typeLiteral);
  return entry("render", typedCall(use("renderer"), types, key, table));
}

function bindingsOf({ pins }: PromptInterface): Doc {
  return typeLiteral(pins.map(({ alias, tool }) => [alias, tool.name]));
}

function toolRules({ pins }: PromptInterface, tools: PrintedTools): Doc[] {
  return pins.map(({ alias, tool }) => entry(alias, present(tools.get(tool)).checkName));
}

function toolMembers(prompt: PromptInterface, tools: PrintedTools, { use }: Context): Doc[] {
  const { key, pins } = prompt;
  const definitions = pins.map(({ alias, description, tool }) => {
    const schema = `${use("deepCopy")}(${present(tools.get(tool)).schemaName})`;
    return stack(
      "{",
      [
        entry("name", quote(alias)),
        entry("description", quote(description)),
        entry("input_schema", schema),
      ],
      "}",
    );
  });
  return [
    entry("toolDefs", stack(`(): ${use("ToolDef")}[] => [`, definitions, "]")),
    entry(
      "dispatchTool",
      typedCall(use("dispatcher"), [bindingsOf(prompt)], key, toolRules(prompt, tools)),
    ),
  ];
}

function callerMembers(
  prompt: PromptInterface,
  output: PrintedSchema | undefined,
  tools: PrintedTools,
  apiTable: string,
  { use }: Context,
): Doc {
  const { key, pins } = prompt;
  const types: Doc[] = [prompt.output?.name ?? "string"];
  const table = output ? [entry("read", `${use("replyReader")}(${output.checkName})`)] : [];
  if (pins.length > 0) {
    types.push(bindingsOf(prompt));
    const rules = object(toolRules(prompt, tools));
    table.push(entry("calls", wrap(`${use("callRunner")}(${quote(key)}, `, rules, ")")));
  }
  return wrap("...", typedCall(use("caller"), types, key, [...table, entry("apis", apiTable)]));
}

function streamMembers(
  { output }: PromptInterface,
  { checkName }: PrintedSchema,
  apiTable: string | undefined,
  { use }: Context,
): Doc[] {
  const call = (name: string, ...values: string[]): Doc =>
    group(`${use(name)}<${present(output).name}>(`, values, ")");
  return [
    entry("streamOutput", call("streamer", checkName)),
    ...(apiTable ? [entry("readStream", call("streamReader", checkName, apiTable))] : []),
  ];
}

/** `head` declares the prompt's object, as in `const name`. */
export function printPrompt(
  prompt: PromptInterface,
  head: string,
  tools: PrintedTools,
  context: Context,
): string[] {
  const inputs = prompt.entrypoints.flatMap(({ shortName, input }) => [
    ...printInputType(input, context),
    ...(shortName ? [`export type ${shortName} = ${input.name};`] : []),
  ]);
  const accepted = prompt.entrypoints.map(({ input }) =>
    printAccepted(input, context, head.startsWith("export ")),
  );
  const output = prompt.output && printContract(prompt.output, context);
  const calling = context.apis.length > 0 ? printApiTable(prompt, context) : undefined;
  const setting = unitSetting(prompt, context.names, camelCase);
  const metadata = [
    ...Array.from(prompt.metadata, ([key, value]) => entry(key, literal(value))),
    ...prompt.schemaKeys.map((key) => entry(key, present(output).schemaName)),
  ];
  const members = [
    ...Object.entries(prompt.identity).map(([key, text]) => entry(key, quote(text))),
    entry("metadata", object(metadata)),
    renderMember(
      prompt,
      accepted.map(({ type }) => type),
      setting,
      context,
    ),
    ...(output
      ? [
          entry(
            "parseOutput",
            `${context.use("parser")}<${present(prompt.output).name}>(${output.checkName})`,
          ),
        ]
      : []),
    ...(output && context.streaming ? streamMembers(prompt, output, calling?.table, context) : []),
    ...(prompt.pins.length > 0 ? toolMembers(prompt, tools, context) : []),
    ...(calling ? [callerMembers(prompt, output, tools, calling.table, context)] : []),
  ];
  const [widest, ...wider] = accepted.flatMap(({ declarations }) => declarations);
  return [
    ...inputs,
    ...(output?.declarations ?? []),
    ...(calling?.declarations ?? []),
    ...printUnits(setting, context),
    print(stack(`${head} = {`, members, "};")),
    ...(widest
      ? [`// What \`render\` takes, which is more than the input types above.\n${widest}`, ...wider]
      : []),
  ];
}

/** The name of a prompt's object where other prompts are in sight. */
export function constantOf({ base }: PromptNames, { names }: Context): string {
  return names.claim(camelCase(`${base}Prompt`));
}
