// A unit → a Python function.

import { isIdentifier } from "../../interface/names.js";
import { present } from "../../support/collections.js";
import { isComputed, isText, layersOf, pathIn, transformOf } from "../../template/names.js";
import type { Call, Unit, Use } from "../../template/program.js";
import { opensScope } from "../../template/resolve.js";
import type { Context } from "../context.js";
import { escaper, quote } from "../escapes.js";
import { type Doc, group, inline, WIDTH } from "../layout.js";
import { lookUp, mediaArguments } from "../lookups.js";
import {
  chatKindOf,
  namesUsed,
  needsScope,
  type Piece,
  scopeName,
  type Statement,
  toStatements,
  type UnitSetting,
} from "../statements.js";
import { pythonLookups } from "./lookups.js";
import { print, STEP, tuple } from "./syntax.js";

const escapeText = escaper('\\"');

const CHATS = {
  plain: { type: "_Chat", wrapper: "_as_chat" },
  history: { type: "_Conversation", wrapper: "_as_conversation" },
  multipart: { type: "_MultipartConversation", wrapper: "_as_multipart_chat" },
};

/** Before 3.12, an f-string's expression cannot hold a backslash, a `#` or the outer quote. */
function hasAwkwardName(piece: Piece): boolean {
  if (piece.op !== "value") return false;
  const keys = layersOf(piece.name).flatMap((name) => [
    name.kind === "path" ? name.first : "",
    ...("rest" in name ? name.rest : []),
  ]);
  return (
    piece.fallback !== undefined || !isIdentifier(`_${keys.join("")}`.replace(/[ $@/-]/g, "_"))
  );
}

/** The pieces, split after each line break. */
function promptLines(pieces: readonly Piece[]): Piece[][] {
  const lines: Piece[][] = [];
  let line: Piece[] = [];
  for (const piece of pieces) {
    if (piece.op !== "text") line.push(piece);
    for (const text of piece.op === "text" ? (piece.text.match(/[^\n]*\n|[^\n]+/g) ?? []) : []) {
      line.push({ op: "text", text });
      if (!text.endsWith("\n")) continue;
      lines.push(line);
      line = [];
    }
  }
  return line.length > 0 ? [...lines, line] : lines;
}

class UnitPrinter {
  private readonly lines: string[] = [];
  private readonly unit: Unit;
  private readonly setting: UnitSetting;
  private readonly context: Context;

  constructor(unit: Unit, setting: UnitSetting, context: Context) {
    this.unit = unit;
    this.setting = setting;
    this.context = context;
  }

  run(): string {
    const { unit, lines } = this;
    const { use } = this.context;
    const parameters = [`scope: ${use("_Scope")}`, `text: ${use("Serializer")}`];
    if (unit.chat) parameters.push(`chat: ${use(CHATS[chatKindOf(unit)].type)}`);
    if (unit.indented) parameters.push('indent: str = ""');
    if (unit.recursive) parameters.push("depth: int = 0");
    lines.push(
      print(
        group(
          `def ${present(this.setting.functions.get(unit))}(`,
          parameters,
          `) -> ${unit.chat ? "None" : "str"}:`,
        ),
      ),
    );
    if (unit.recursive)
      lines.push(
        `${STEP}${use("_check_depth")}(depth, ${quote(this.setting.key)}, ${quote(unit.file)})`,
      );
    const statements = toStatements(unit.steps, hasAwkwardName);
    if (unit.chat) {
      this.block(statements, STEP, 0);
      return lines.join("\n");
    }
    const opening = statements[0]?.op === "write" ? statements[0].pieces : [];
    const rest = statements.slice(opening.length > 0 ? 1 : 0);
    this.string(rest.length > 0 ? "out = " : "return ", opening, STEP, 0);
    this.block(rest, STEP, 0);
    if (rest.length > 0) lines.push(`${STEP}return out`);
    return lines.join("\n");
  }

  private lookUp(tag: Use, depth: number, spell = quote): string {
    return lookUp(tag, scopeName(depth), pythonLookups(this.context, spell));
  }

  private expression(piece: Piece, depth: number, spell = quote): string {
    if (piece.op !== "value") return piece.op === "text" ? quote(piece.text) : "indent";
    const { use, escapeHtml } = this.context;
    const value = this.lookUp(piece, depth, spell);
    const text = isText(piece.name)
      ? value
      : `${isComputed(piece.name) ? use("_text") : "text"}(${value})`;
    return escapeHtml && !piece.raw ? `${use("_escape_html")}(${text})` : text;
  }

  private line(pieces: readonly Piece[], depth: number): string {
    const [first] = pieces;
    if (pieces.length === 1 && first?.op === "text") return quote(first.text);
    const parts = pieces.map((piece) =>
      piece.op === "text"
        ? escapeText(piece.text).replace(/[{}]/g, "$&$&")
        : `{${this.expression(piece, depth, (key) => `'${key}'`)}}`,
    );
    return `f"${parts.join("")}"`;
  }

  /** `lead` is an assignment, or the name of a function to call. */
  private string(lead: string, pieces: readonly Piece[], margin: string, depth: number): void {
    const [first] = pieces;
    const isBare = first && pieces.length === 1 && first.op !== "text";
    const [only = '""', ...more] = isBare
      ? [this.expression(first, depth)]
      : promptLines(pieces).map((line) => this.line(line, depth));
    const inline = lead.endsWith(" ") ? margin + lead + only : `${margin}${lead}(${only})`;
    if (more.length === 0 && (inline.length <= WIDTH || lead.endsWith(" ")))
      this.lines.push(inline);
    else
      this.lines.push(
        `${margin}${lead}(`,
        [only, ...more].map((line) => margin + STEP + line).join("\n"),
        `${margin})`,
      );
  }

  private callExpression({ unit, indent }: Call, depth: number): string {
    const values = [scopeName(depth), "text"];
    if (unit.chat) values.push("chat");
    const indents =
      indent === undefined
        ? []
        : [this.unit.indented ? "indent" : "", indent && quote(indent)].filter(Boolean);
    if (indents.length > 0) values.push(indents.join(" + "));
    if (unit.recursive && this.unit.recursive) values.push("depth=depth + 1");
    return `${present(this.setting.functions.get(unit))}(${values.join(", ")})`;
  }

  private write(text: string): string {
    return this.unit.chat ? `chat.write(${text})` : `out += ${text}`;
  }

  private call(call: Call, margin: string, depth: number): void {
    const text = this.callExpression(call, depth);
    this.lines.push(margin + (call.unit.chat ? text : this.write(text)));
  }

  private loop(
    statement: Extract<Statement, { op: "section" }>,
    margin: string,
    depth: number,
  ): string {
    const { name, body } = statement;
    const { usesItems, usesLevels } = this.setting.program;
    const values = [scopeName(depth), this.lookUp(statement, depth)];
    const names = Array.from((usesItems ? undefined : namesUsed(body)) ?? []);
    // This spares a list's items the merge with the outer scope. A section that prints its own
    // name is an optional value, and a long list of names would only be noise.
    const mayBeList = !names.includes(pathIn(name)?.first ?? "");
    if (mayBeList && names.length > 0 && names.length <= 6)
      values.push(`uses=${inline(tuple(names.map(quote)))}`);
    const section = this.context.use(
      usesLevels ? "_nested_section" : usesItems ? "_tracked_section" : "_section",
    );
    return `${margin}for ${needsScope(body) ? scopeName(depth + 1) : "_"} in ${section}(${values.join(", ")}):`;
  }

  private block(statements: readonly Statement[], margin: string, depth: number): void {
    const { lines } = this;
    const { use } = this.context;
    for (const statement of statements) {
      if (statement.op === "write")
        this.string(this.unit.chat ? "chat.write" : "out += ", statement.pieces, margin, depth);
      else if (statement.op === "role") lines.push(`${margin}chat.start("${statement.role}")`);
      else if (statement.op === "call") this.call(statement, margin, depth);
      else if (statement.op === "cache") lines.push(`${margin}chat.mark_cache()`);
      else if (statement.op === "media")
        lines.push(
          `${margin}chat.attach(${mediaArguments(statement, this.lookUp(statement, depth))})`,
        );
      else if (statement.op === "messages")
        lines.push(`${margin}chat.insert(${this.lookUp(statement, depth)})`);
      else if (statement.op === "lambda") {
        const text = this.callExpression(statement.body, depth);
        lines.push(
          margin + this.write(`${use("_through")}(${this.lookUp(statement, depth)}, ${text})`),
        );
      } else if (statement.op === "dynamic") {
        lines.push(`${margin}match ${use("_text")}(${this.lookUp(statement, depth)}):`);
        for (const [file, call] of statement.choices) {
          lines.push(`${margin}${STEP}case ${quote(file)}:`);
          this.call(call, margin + STEP + STEP, depth);
        }
      } else if (!opensScope(statement)) {
        const value = this.lookUp(statement, depth);
        const test =
          transformOf(statement.name) === "present" ? value : `${use("_opens")}(${value})`;
        lines.push(`${margin}if ${statement.inverted ? "not " : ""}${test}:`);
        this.block(statement.body, margin + STEP, depth);
      } else {
        lines.push(this.loop(statement, margin, depth));
        this.block(statement.body, margin + STEP, depth + 1);
      }
    }
  }
}

export function printUnit(unit: Unit, setting: UnitSetting, context: Context): string {
  return new UnitPrinter(unit, setting, context).run();
}

/** What `render` calls for an entrypoint. `template` is its unit's function. */
export function entrypointTemplate(unit: Unit, template: string, { use }: Context): Doc {
  return unit.chat ? `${use(CHATS[chatKindOf(unit)].wrapper)}(${template})` : template;
}
