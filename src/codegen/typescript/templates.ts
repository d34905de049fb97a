// A unit → a TypeScript function.

import { getOrCreate, present } from "../../support/collections.js";
import { isComputed, isText, transformOf } from "../../template/names.js";
import type { Call, Unit, Use } from "../../template/program.js";
import { opensScope } from "../../template/resolve.js";
import type { Context } from "../context.js";
import { escaper, quote } from "../escapes.js";
import { type Doc, group } from "../layout.js";
import { lookUp, mediaArguments } from "../lookups.js";
import {
  chatKindOf,
  type Piece,
  scopeName,
  type Statement,
  toStatements,
  type UnitSetting,
} from "../statements.js";
import { typescriptLookups } from "./lookups.js";
import { print, STEP } from "./syntax.js";

const CHATS = {
  plain: { type: "Chat", wrapper: "asChat" },
  history: { type: "Conversation", wrapper: "asConversation" },
  multipart: { type: "MultipartConversation", wrapper: "asMultipartChat" },
};

const escapeLine = escaper("\\`");

/** Line breaks stay real. A space before one is escaped, since editors strip it. */
function templateText(text: string, isLast: boolean): string {
  const lines = text.split("\n").map((line) => escapeLine(line).replaceAll("${", "\\${"));
  const escaped = lines.join("\n");
  return (isLast ? escaped.replace(/\n$/, "\\n") : escaped).replaceAll(" \n", "\\x20\n");
}

interface PrintedUnit {
  text: string;
  /** Linters object to unused parameters at the end, so those are left out, and callers must know. */
  arity: number;
}

class UnitPrinter {
  private readonly lines: string[] = [];
  /** The parameters and scopes that the body has used. The others get the underscore that compilers expect. */
  private readonly read = new Set<string>(["chat", "depth"]);
  private readonly unit: Unit;
  private readonly setting: UnitSetting;
  private readonly context: Context;
  private readonly printed: (unit: Unit) => PrintedUnit;

  constructor(
    unit: Unit,
    setting: UnitSetting,
    context: Context,
    printed: (unit: Unit) => PrintedUnit,
  ) {
    this.unit = unit;
    this.setting = setting;
    this.context = context;
    this.printed = printed;
  }

  run(): PrintedUnit {
    const { unit, lines } = this;
    const { use } = this.context;
    if (unit.recursive)
      lines.push(
        `${STEP}${use("checkDepth")}(depth, ${quote(this.setting.key)}, ${quote(unit.file)});`,
      );
    const statements = toStatements(unit.steps);
    const opening = !unit.chat && statements[0]?.op === "write" ? statements[0].pieces : [];
    const rest = statements.slice(opening.length > 0 ? 1 : 0);
    if (!unit.chat)
      lines.push(`${STEP}${rest.length > 0 ? "let out =" : "return"} ${this.string(opening, 0)};`);
    this.block(rest, STEP, 0);
    if (!unit.chat && rest.length > 0) lines.push(`${STEP}return out;`);
    const parameters = [
      ["scope", (): string => `: ${use("Scope")}`],
      ["text", (): string => `: ${use("Serializer")}`],
      ...(unit.chat
        ? [["chat", (): string => `: ${use(CHATS[chatKindOf(unit)].type)}`] as const]
        : []),
      ...(unit.indented ? [["indent", (): string => ' = ""'] as const] : []),
      ...(unit.recursive ? [["depth", (): string => " = 0"] as const] : []),
    ] as const;
    const arity = parameters.findLastIndex(([name]) => this.read.has(name)) + 1;
    const marked = parameters
      .slice(0, arity)
      .map(([name, rest]) => (this.read.has(name) ? name : `_${name}`) + rest());
    const head = group(
      `function ${present(this.setting.functions.get(unit))}(`,
      marked,
      `): ${unit.chat ? "void" : "string"} {`,
    );
    return { text: [print(head), ...lines, "}"].join("\n"), arity };
  }

  private parameter(name: string): string {
    this.read.add(name);
    return name;
  }

  private lookUp(tag: Use, depth: number): string {
    const syntax = typescriptLookups(this.context, () => this.parameter("text"));
    return lookUp(tag, this.parameter(scopeName(depth)), syntax);
  }

  private expression(piece: Exclude<Piece, { op: "text" }>, depth: number): string {
    if (piece.op === "indent") return this.parameter("indent");
    const { use, escapeHtml } = this.context;
    const value = this.lookUp(piece, depth);
    const text = isText(piece.name)
      ? value
      : `${isComputed(piece.name) ? use("toText") : this.parameter("text")}(${value})`;
    return escapeHtml && !piece.raw ? `${use("escapeHtml")}(${text})` : text;
  }

  private string(pieces: readonly Piece[], depth: number): string {
    const [first = { op: "text", text: "" }] = pieces;
    if (pieces.length <= 1 && first.op !== "text") return this.expression(first, depth);
    if (pieces.length <= 1 && first.op === "text" && !first.text.slice(0, -1).includes("\n"))
      return quote(first.text);
    const parts = pieces.map((piece, index) =>
      piece.op === "text"
        ? templateText(piece.text, index === pieces.length - 1)
        : `\${${this.expression(piece, depth)}}`,
    );
    return `\`${parts.join("")}\``;
  }

  private write(text: string): string {
    return this.unit.chat ? `chat.write(${text});` : `out += ${text};`;
  }

  private callExpression({ unit, indent }: Call, depth: number): string {
    const values = [scopeName(depth), "text", ...(unit.chat ? ["chat"] : [])];
    // A unit that reaches itself has every parameter, since it ends with `depth`.
    const arity = unit.recursive ? Infinity : this.printed(unit).arity;
    if (unit.indented && arity > values.length) {
      const own = indent !== undefined && this.unit.indented ? this.parameter("indent") : "";
      values.push([own, indent && quote(indent)].filter(Boolean).join(" + ") || '""');
    }
    if (unit.recursive && this.unit.recursive) values.push("depth + 1");
    values.splice(arity);
    for (const name of values.slice(0, 2)) this.read.add(name);
    return `${present(this.setting.functions.get(unit))}(${values.join(", ")})`;
  }

  private call(call: Call, depth: number): string {
    const text = this.callExpression(call, depth);
    return call.unit.chat ? `${text};` : this.write(text);
  }

  private block(statements: readonly Statement[], margin: string, depth: number): void {
    const { use } = this.context;
    const add = (text: string): void => {
      this.lines.push(margin + text);
    };
    for (const statement of statements) {
      if (statement.op === "write") add(this.write(this.string(statement.pieces, depth)));
      else if (statement.op === "role") add(`chat.start("${statement.role}");`);
      else if (statement.op === "call") add(this.call(statement, depth));
      else if (statement.op === "cache") add("chat.markCache();");
      else if (statement.op === "media")
        add(`chat.attach(${mediaArguments(statement, this.lookUp(statement, depth))});`);
      else if (statement.op === "messages") add(`chat.insert(${this.lookUp(statement, depth)});`);
      else if (statement.op === "lambda") {
        const text = this.callExpression(statement.body, depth);
        add(this.write(`${use("through")}(${this.lookUp(statement, depth)}, ${text})`));
      } else if (statement.op === "dynamic") {
        add(`switch (${use("toText")}(${this.lookUp(statement, depth)})) {`);
        for (const [file, call] of statement.choices) {
          for (const line of [
            `case ${quote(file)}:`,
            STEP + this.call(call, depth),
            `${STEP}break;`,
          ])
            add(STEP + line);
        }
        add("}");
      } else if (!opensScope(statement)) {
        const value = this.lookUp(statement, depth);
        const test =
          transformOf(statement.name) === "present" ? value : `${use("opens")}(${value})`;
        add(`if (${statement.inverted ? "!" : ""}${test}) {`);
        this.block(statement.body, margin + STEP, depth);
        add("}");
      } else this.loop(statement, margin, depth);
    }
  }

  private loop(
    statement: Extract<Statement, { op: "section" }>,
    margin: string,
    depth: number,
  ): void {
    const { use } = this.context;
    const [value, variable] = [this.lookUp(statement, depth), scopeName(depth + 1)];
    const head = this.lines.push("") - 1;
    this.read.delete(variable);
    this.block(statement.body, margin + STEP, depth + 1);
    const section = this.setting.program.usesLevels ? "nestedSection" : "section";
    this.lines[head] = this.read.has(variable)
      ? `${margin}for (const ${variable} of ${use(section)}(${this.parameter(scopeName(depth))}, ${value})) {`
      : `${margin}for (let left = ${use("timesOpened")}(${value}); left > 0; left--) {`;
    this.lines.push(`${margin}}`);
  }
}

export function printUnits(setting: UnitSetting, context: Context): string[] {
  const units = new Map<Unit, PrintedUnit>();
  const printed = (unit: Unit): PrintedUnit =>
    getOrCreate(units, unit, () => new UnitPrinter(unit, setting, context, printed).run());
  return setting.program.units.map((unit) => printed(unit).text);
}

/** What `render` calls for an entrypoint. `template` is its unit's function. */
export function entrypointTemplate(unit: Unit, template: string, { use }: Context): Doc {
  return unit.chat ? `${use(CHATS[chatKindOf(unit)].wrapper)}(${template})` : template;
}
