import { constantCase } from "../../interface/names.js";
import type { PromptInterface, ToolInterface } from "../../interface/prompt-interface.js";
import { present } from "../../support/collections.js";
import type { Context, PrintedSchema } from "../context.js";
import { quote } from "../escapes.js";
import { group, stack, wrap } from "../layout.js";
import type { PythonContext } from "./context.js";
import { printContract } from "./contracts.js";
import { classOf, docstring, entry, print, STEP } from "./syntax.js";
import { printInputType, typedDict } from "./typed-dicts.js";

export type PrintedTools = ReadonlyMap<ToolInterface, PrintedSchema>;

export function printTool(tool: ToolInterface, context: Context): PrintedSchema {
  const { use, names } = context;
  const { declarations, schemaName, contract } = printContract(tool.input, context);
  const checkName = names.claim(`_${constantCase(tool.input.name)}`);
  const protocol = (name: string, result: string): string =>
    classOf(`${name}(${use("Protocol")})`, [
      print(
        group("def __call__(", ["self", `input: ${tool.input.name}`, "/"], `) -> ${result}: ...`),
        STEP,
      ),
    ]);
  declarations.push(
    print(wrap(`${checkName} = `, contract)),
    ...printInputType(tool.result, context),
    protocol(tool.name, tool.result.name),
    protocol(present(tool.asyncName), `${use("Awaitable")}[${tool.result.name}]`),
  );
  return { declarations, schemaName, checkName };
}

/** A prompt's binding types, and the members of its class that deal with tools. */
export function printPins(
  prompt: PromptInterface,
  printed: PrintedTools,
  context: PythonContext,
): { declarations: string[]; toolbox: string; methods: string[] } {
  const { use } = context.later;
  const pins = prompt.pins.map((pin) => ({ ...pin, ...present(printed.get(pin.tool)) }));
  const { plain: bindings, awaited: asyncBindings } = present(prompt.classes?.bindings);
  const declarations = [
    typedDict(
      bindings,
      pins.map(({ alias, tool }) => ({ key: alias, type: tool.name })),
      undefined,
      context,
    ),
    typedDict(
      asyncBindings,
      pins.map(({ alias, tool }) => ({
        key: alias,
        type: `${tool.name} | ${present(tool.asyncName)}`,
      })),
      undefined,
      context,
    ),
  ];
  const definitions = pins.map(({ alias, description, schemaName }) =>
    stack(
      "{",
      [
        entry("name", quote(alias)),
        entry("description", quote(description)),
        entry("input_schema", `${use("copy")}.deepcopy(${schemaName})`),
      ],
      "}",
    ),
  );
  const dispatch = (head: string, tools: string, summary: string, call: string): string =>
    [
      print(
        group(
          `${head}(`,
          ["self", "name: str", "raw_input: object", `tools: ${tools}`],
          `) -> ${use("DispatchResult")}:`,
        ),
        STEP,
      ),
      docstring(summary, STEP + STEP),
      `${STEP}${STEP}return ${call}(name, raw_input, tools)`,
    ].join("\n");
  const contracts = group(
    "{",
    pins.map(({ alias, checkName }) => entry(alias, checkName)),
    "}",
  );
  const toolbox = print(
    group(`_toolbox = ${context.use("_Toolbox")}(`, ["name", contracts], ")"),
    STEP,
  );
  const methods = [
    `${STEP}def tool_defs(self) -> list[dict[str, ${use("Any")}]]:\n${print(stack("return [", definitions, "]"), STEP + STEP)}`,
    dispatch(
      "def dispatch_tool",
      bindings,
      "Check a tool call's arguments, and run it.",
      "self._toolbox.dispatch",
    ),
    dispatch(
      "async def dispatch_tool_async",
      `${asyncBindings} | ${bindings}`,
      "Like `dispatch_tool`, and awaits the tool.",
      "await self._toolbox.dispatch_async",
    ),
  ];
  return { declarations, toolbox, methods };
}
