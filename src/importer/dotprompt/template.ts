// A Handlebars template, with its blocks and partials → pieces.

import { getOrCreate } from "../../support/collections.js";
import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import type * as Parsers from "../parsers.js";
import { Budget } from "../template/budget.js";
import { type Excerpt, type Place, placeAt } from "../template/excerpt.js";
import type { Input } from "../template/input.js";
import { choice, contains, ifGiven, merged, type Piece, text } from "../template/pieces.js";
import {
  itemOf,
  keyOf,
  loopOver,
  refusal,
  topOf,
  type Value,
  warnIfUntyped,
} from "../template/values.js";
import {
  asInput,
  type Context,
  entering,
  helperName,
  meaningOf,
  unknownHelper,
} from "./context.js";
import {
  type Block,
  parseTemplate,
  type PartialCall,
  type Program,
  type Statement,
} from "./syntax.js";
import { convertTag } from "./tags.js";

interface Surroundings {
  parsers: typeof Parsers;
  inputs: Input;
  warn: Warn;
  readPartial: (name: string, place: Place) => Excerpt;
}

/** Whether a loop's own body reads `@key`, which an untyped input needs to be an object for. */
function readsKey({ body }: Program): boolean {
  const isKey = (node: unknown): boolean => (node as { original?: unknown }).original === "@key";
  return body.some((node) => {
    if (node.type === "MustacheStatement") return [node.path, ...node.params].some(isKey);
    if (node.type !== "BlockStatement" || helperName(node) === "each") return false;
    return [node.program, node.inverse].some((branch) => branch && readsKey(branch));
  });
}

/** What `{{#name}}` does depends on the value, so its type must say. */
const HELPER_FOR_TYPE = new Map([
  ["array", "each"],
  ["object", "with"],
  ["boolean", "if"],
]);

class Converter {
  private readonly budget = new Budget();
  private readonly newNames = new Map<string, string>();
  private readonly partials = new Map<string, { excerpt: Excerpt; program: Program }>();
  private readonly openPartials: string[] = [];
  private readonly around: Surroundings;
  private readonly whole: Excerpt;
  private excerpt: Excerpt;

  constructor(around: Surroundings, excerpt: Excerpt) {
    this.around = around;
    this.whole = this.excerpt = excerpt;
  }

  convert(program: Program | undefined, context: Context): Piece[] {
    return merged(program?.body.flatMap((statement) => this.statement(statement, context)) ?? []);
  }

  private readonly newName = (wanted: string, place: Place): string => {
    const isWritten = (name: string): boolean =>
      new RegExp(`(#\\w+ +|[./=]|json +)${name}\\b`).test(this.whole.text);
    const invent = (): string => this.around.inputs.invent(wanted, isWritten);
    return getOrCreate(
      this.newNames,
      wanted === "history" ? wanted : JSON.stringify(place()),
      invent,
    );
  };

  private statement(node: Statement, context: Context): Piece[] {
    const place = placeAt(this.excerpt, node.loc.start);
    if (node.type === "ContentStatement") this.budget.spendText(place, node.value.length);
    else this.budget.spend(place);
    switch (node.type) {
      case "ContentStatement":
        return [text(node.value)];
      case "CommentStatement":
        return node.value.trim() ? [{ kind: "comment", text: node.value }] : [];
      case "MustacheStatement":
        return convertTag({
          node,
          context,
          place,
          warn: this.around.warn,
          newName: (name) => this.newName(name, place),
        });
      case "BlockStatement":
        return this.budget.nested(place, () => this.block(node, context, place));
      case "PartialStatement":
        return [this.budget.nested(place, () => this.partial(node, context, place))];
      default:
        throw refusal(
          place,
          "inline partials and partial blocks cannot be imported",
          "put the partial in a file `_name.prompt`, and write `{{>name}}`",
        );
    }
  }

  private block(node: Block, context: Context, place: Place): Piece[] {
    const { program, inverse, params, hash } = node;
    const name = helperName(node);
    const isSection = params.length === 0 && !hash;
    if (!isSection && !/^(if|unless|each|with)$/.test(name)) throw unknownHelper(name, place);
    if (params.length > 1 || hash)
      throw refusal(
        place,
        `${code(name)} can be imported only with one name after it`,
        "work the test out in your code, and pass it as an input",
      );
    const meaning = meaningOf(params[0] ?? node.path, context, place);
    if (meaning.kind === "literal" && /^(if|unless)$/.test(name))
      return this.convert(
        Boolean(meaning.literal) === (name === "if") ? program : inverse,
        context,
      );
    const value = asInput(meaning, place);
    const helper = isSection ? HELPER_FOR_TYPE.get(value.input.type ?? "") : name;
    if (helper === undefined)
      throw refusal(
        place,
        `the section ${code(name)} may be a test, a loop or a helper`,
        `write ${code(`{{#if ${name}}}`)} or ${code(`{{#each ${name}}}`)}`,
      );
    if (helper === "each") return [this.each(node, value, context)];
    const inner =
      helper === "with" ? entering(context, value, program?.blockParams, [value]) : context;
    const [first, second] = [this.convert(program, inner), this.convert(inverse, context)];
    // Unlike `if`, `with` enters on 0.
    if (helper === "with" && value.input.type === "number") return [ifGiven(value, first, second)];
    return [helper === "unless" ? choice(value, second, first) : choice(value, first, second)];
  }

  private each({ program, inverse }: Block, value: Value, context: Context): Piece {
    const { type } = value.input;
    const hasEntries =
      type === undefined ? program !== undefined && readsKey(program) : type === "object";
    if (!hasEntries) warnIfUntyped(value, "an object", this.around.warn);
    const loop = loopOver(value, hasEntries);
    const item = itemOf(loop, value.place);
    const inner = entering(context, item, program?.blockParams, [item, keyOf(loop, value.place)]);
    const body = this.convert(program, { ...inner, loops: [...context.loops, loop] });
    return { kind: "each", loop, body, otherwise: this.convert(inverse, context) };
  }

  private partial(node: PartialCall, context: Context, place: Place): Piece {
    const { parsers, readPartial, warn } = this.around;
    const {
      params: [argument],
      hash,
      indent = "",
    } = node;
    if (!("original" in node.name))
      throw refusal(
        place,
        "a partial that is chosen by a helper cannot be imported",
        "name each partial inside an `{{#if}}`, or write `{{>*name}}` in the imported template",
      );
    const name = String(node.name.original);
    if (this.openPartials.includes(name))
      throw refusal(
        place,
        `the partial ${code(name)} includes itself`,
        "flatten the data in your code, and loop over it with `{{#each}}`",
      );
    const { excerpt, program } = getOrCreate(this.partials, name, () => {
      const read = readPartial(name, place);
      return { excerpt: read, program: parseTemplate(parsers, read) };
    });
    const self = argument ? meaningOf(argument, context, place) : context.self;
    if (self.kind === "literal")
      throw refusal(
        place,
        "a partial's context must be an input",
        'pass the value by name, as in `{{>style tone="warm"}}`',
      );
    const named = (hash?.pairs ?? []).map(
      ({ key, value }) => [key, meaningOf(value, context, place)] as const,
    );
    const given = new Map([...(self.input === context.self.input ? context.given : []), ...named]);

    const caller = this.excerpt;
    this.excerpt = excerpt;
    this.openPartials.push(name);
    const body = this.convert(program, {
      ...context,
      self,
      given,
      outer: undefined,
      blockParams: new Map(),
    });
    this.openPartials.pop();
    this.excerpt = caller;

    const differs = (piece: Piece): boolean =>
      piece.kind === "print" || (piece.kind === "text" && /\n[ \t]*\n/.test(piece.text));
    if (indent && contains(body, differs)) {
      const message = `Handlebars also indented the blank lines of ${code(name)}, and each line of a value in it, which now stay as they are`;
      warn(
        warning(
          "import-difference",
          message,
          "check the text with `sufleur render`, if those indents matter",
          place(),
        ),
      );
    }
    return {
      kind: "partial",
      name: name.replace(/^.*\//, "").replace(/[^\p{L}\p{N}_-]+/gu, "-"),
      indent,
      body,
    };
  }
}

export function convertHandlebars(excerpt: Excerpt, around: Surroundings): Piece[] {
  const { inputs, parsers } = around;
  const self = topOf(inputs, placeAt(excerpt, { line: 1, column: 0 }));
  const context = {
    inputs,
    self,
    given: new Map(),
    outer: undefined,
    blockParams: new Map(),
    loops: [],
  };
  return new Converter(around, excerpt).convert(parseTemplate(parsers, excerpt), context);
}
