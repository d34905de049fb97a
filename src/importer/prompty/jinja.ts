// A Jinja template, with its blocks → pieces.

import { present } from "../../support/collections.js";
import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import type * as Parsers from "../parsers.js";
import { Budget } from "../template/budget.js";
import { type Excerpt, type Place, placeIn } from "../template/excerpt.js";
import type { Input } from "../template/input.js";
import { choice, history, merged, type Piece, text } from "../template/pieces.js";
import { itemOf, keyOf, loopOver, refusal, type Value, warnIfUntyped } from "../template/values.js";
import { keyIn, operationOf, type Scope, valueOf } from "./expressions.js";
import { conditional, output } from "./output.js";
import { type Expression, type For, parseTemplate, type Statement } from "./syntax.js";

/** The field of `item` that a node reads, if that is all it does. */
function fieldOf(node: Statement, item: Expression): string | undefined {
  if (node.type !== "MemberExpression" || JSON.stringify(node.object) !== JSON.stringify(item))
    return undefined;
  const key = keyIn(node);
  return typeof key === "string" ? key : undefined;
}

/** Whether a loop does nothing but write each item's `role` as a role line, and its `content`. */
function replaysTurns({ body, loopvar }: For): boolean {
  const outline = body.map((node) =>
    node.type === "StringLiteral" ? node.value : `<${fieldOf(node, loopvar) ?? ""}>`,
  );
  return /^\s*#?\s*<role>[ \t]*:[ \t]*\n\s*<content>\s*$/.test(outline.join(""));
}

function readsField(node: unknown, item: Expression): boolean {
  if (typeof node !== "object" || node === null) return false;
  if ((node as Statement).type === "CallExpression") return false;
  return (
    fieldOf(node as Statement, item) !== undefined ||
    Object.values(node).some((part) => readsField(part, item))
  );
}

/** Prompty checks no types, and many files call a list an `object`. */
function correctListType({ input }: Value, node: For, { warn, place }: Scope): void {
  const { declared, sample, label } = input;
  if (!declared || input.type !== "object" || declared.properties || input.fields.size > 0) return;
  if (!Array.isArray(sample) && !readsField(node.body, node.loopvar)) return;
  declared.type = "array";
  const message = `${code(label)} is declared as an object but used as a list, so it becomes a list`;
  warn(
    warning("import-difference", message, "check its type in the imported input schema", place()),
  );
}

class Converter {
  private readonly places: Iterator<Place, undefined>;

  constructor(places: readonly Place[]) {
    this.places = places.values();
  }

  convert(statements: readonly Statement[], scope: Scope): Piece[] {
    return merged(statements.flatMap((statement) => this.statement(statement, scope)));
  }

  private statement(node: Statement, outer: Scope): Piece[] {
    if (node.type === "StringLiteral") return [text(node.value)];
    if (node.type === "Comment")
      return node.value.trim() ? [{ kind: "comment", text: node.value }] : [];
    const scope = { ...outer, place: present(this.places.next().value) };
    if (node.type === "For") return [this.loop(node, scope)];
    if (node.type !== "If") return output(node, scope);
    // A first look at the test, so that its faults come before those of the lines below it.
    conditional(node.test, [], [], scope);
    return scope.budget.nested(scope.place, () =>
      conditional(
        node.test,
        this.convert(node.body, scope),
        this.convert(node.alternate, scope),
        scope,
      ),
    );
  }

  private loop(node: For, scope: Scope): Piece {
    const { place } = scope;
    const operation = operationOf(node.iterable);
    const view = operation && /^(items|keys|values)$/.test(operation.name) ? operation : undefined;
    const over = valueOf(view?.subject ?? node.iterable, scope);
    if (replaysTurns(node)) {
      // Past the places of its two tags.
      this.places.next();
      this.places.next();
      const otherwise = this.convert(node.defaultBlock, scope);
      return otherwise.length > 0 ? choice(over, [history(over)], otherwise) : history(over);
    }
    if (!view) correctListType(over, node, scope);
    if (!view && !readsField(node.body, node.loopvar)) warnIfUntyped(over, "an object", scope.warn);
    const loop = loopOver(over, view !== undefined || over.input.likelyType === "object");
    const [key, item] = [keyOf(loop, place), itemOf(loop, place)];
    const values =
      view?.name === "items"
        ? [key, item]
        : [loop.hasEntries && view?.name !== "values" ? key : item];
    const variables = node.loopvar.type === "TupleLiteral" ? node.loopvar.value : [node.loopvar];
    if (variables.length !== values.length)
      throw refusal(
        place,
        "this loop takes its items apart in a way that cannot be imported",
        "loop over objects with named fields, or write `for key, value in x.items()`",
      );
    const names = new Map(scope.names);
    variables.forEach((variable, index) => {
      if (variable.type === "Identifier") names.set(variable.value, values[index] as Value);
    });
    const body = this.convert(node.body, { ...scope, names, loop });
    return { kind: "each", loop, body, otherwise: this.convert(node.defaultBlock, scope) };
  }
}

export function convertJinja(
  parsers: typeof Parsers,
  excerpt: Excerpt,
  inputs: Input,
  warn: Warn,
): Piece[] {
  const { body, places } = parseTemplate(parsers, excerpt);
  const place = placeIn(excerpt, 0);
  return new Converter(places).convert(body, {
    inputs,
    names: new Map(),
    loop: undefined,
    place,
    budget: new Budget(),
    warn,
  });
}
