// Jinja's tests and `{{ … }}` → pieces.

import { warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import { choice, ifGiven, joined, type Piece, print, sizeOf, text } from "../template/pieces.js";
import { call, pathFrom, type Value } from "../template/values.js";
import {
  argumentOf,
  literalOf,
  type Operation,
  operationOf,
  type Scope,
  unknownOperation,
  valueOf,
} from "./expressions.js";
import type { Expression } from "./syntax.js";

/** A compound test becomes nested sections, which repeat one of the branches. */
export function conditional(
  test: Expression,
  body: Piece[],
  otherwise: Piece[],
  scope: Scope,
): Piece[] {
  if (test.type === "UnaryExpression" && test.operator.value === "not")
    return conditional(test.argument, otherwise, body, scope);
  if (test.type === "BinaryExpression" && /^(and|or)$/.test(test.operator.value)) {
    const isAnd = test.operator.value === "and";
    const { tags, length } = sizeOf(isAnd ? otherwise : body);
    scope.budget.spend(scope.place, tags + 1);
    scope.budget.spendText(scope.place, length);
    const rest = conditional(test.right, body, otherwise, scope);
    return conditional(test.left, isAnd ? rest : body, isAnd ? otherwise : rest, scope);
  }
  if (test.type === "TestExpression" && /^(defined|undefined|[nN]one)$/.test(test.test.value)) {
    const isGiven = (test.test.value === "defined") !== test.negate;
    return [
      ifGiven(valueOf(test.operand, scope), isGiven ? body : otherwise, isGiven ? otherwise : body),
    ];
  }
  const literal = literalOf(test);
  if (literal !== undefined && typeof literal !== "object") return literal ? body : otherwise;
  const value = valueOf(test, scope);
  if (value.kind === "path" && value.fallback !== undefined && !value.fallback)
    delete value.fallback;
  return [{ ...choice(value, body, otherwise), skipsEmptyObject: true }];
}

function shown(value: Value, { warn, place }: Scope): Piece[] {
  const { special, likelyType, type, label, isDeclaredRequired, declaredDefault } = value.input;
  if (special) return [{ kind: special, value }];
  const fallback = value.kind === "path" ? value.fallback : undefined;
  if (
    type === "boolean" &&
    value.kind === "path" &&
    fallback !== undefined &&
    typeof fallback !== "object"
  ) {
    const { fallback: _, ...bare } = value;
    const spelt = typeof fallback === "boolean" ? (fallback ? "True" : "False") : String(fallback);
    return [ifGiven(bare, [choice(bare, [text("True")], [text("False")])], [text(spelt)])];
  }
  if (type === "boolean" && fallback === undefined) {
    const word = choice(value, [text("True")], [text("False")]);
    const isSure = value.kind === "position" || isDeclaredRequired || declaredDefault !== undefined;
    return [isSure ? word : ifGiven(value, [word])];
  }
  if (/array|object|boolean/.test(likelyType ?? "") || typeof fallback === "boolean") {
    const message = `Jinja printed ${code(label)} in Python's notation, and it now prints as JSON`;
    warn(
      warning(
        "import-difference",
        message,
        "check the text with `sufleur render`, or loop over the value",
        place(),
      ),
    );
  }
  return [print(value)];
}

function join(
  operation: Operation,
  list: Expression | undefined,
  separator: Expression | undefined,
  scope: Scope,
): Piece[] {
  const between = separator ? literalOf(separator) : "";
  const mapped = list && operationOf(list);
  const isMapped = mapped?.name === "map" && mapped.args.length === 1;
  const attribute = isMapped
    ? argumentOf(mapped, 1, "attribute")
    : argumentOf(operation, 1, "attribute");
  const field = attribute ? literalOf(attribute) : "";
  if (!list || typeof between !== "string" || typeof field !== "string")
    throw unknownOperation(operation, scope.place);
  const items = valueOf(isMapped && attribute ? mapped.subject : list, scope);
  return [
    joined(items, between, (item) =>
      shown(pathFrom(item, field ? field.split(".") : [], scope.place), scope),
    ),
  ];
}

function toJson(operation: Operation, scope: Scope): Piece[] {
  const value = valueOf(operation.subject, scope);
  const isIndented = operation.args.length > 0;
  const message = `\`tojson\` sorted the keys of ${code(value.input.label)} and escaped more characters, so the JSON now has the same data in other bytes`;
  scope.warn(
    warning(
      "import-difference",
      message,
      "if the bytes matter, pass the JSON as a text",
      scope.place(),
    ),
  );
  return [
    print(
      isIndented || !/array|object/.test(value.input.likelyType ?? "")
        ? call("json", value)
        : value,
    ),
  ];
}

function either(first: Expression, second: Expression, scope: Scope): Piece[] {
  return conditional(first, output(first, scope), output(second, scope), scope);
}

function operationOutput(operation: Operation, scope: Scope): Piece[] | undefined {
  const { name, subject, isMethod, args } = operation;
  if (name === "join")
    return isMethod
      ? join(operation, args[0], subject, scope)
      : join(operation, subject, argumentOf(operation, 0, "d"), scope);
  if (name === "tojson") return toJson(operation, scope);
  const fallback =
    name === "default" || name === "d" ? argumentOf(operation, 0, "default_value") : undefined;
  if (!fallback) return undefined;
  if (literalOf(argumentOf(operation, 1, "boolean")) === true)
    return either(subject, fallback, scope);
  if (literalOf(fallback) !== undefined) return undefined;
  return [ifGiven(valueOf(subject, scope), output(subject, scope), output(fallback, scope))];
}

export function output(node: Expression, scope: Scope): Piece[] {
  scope.budget.spend(scope.place);
  const inner = (part: Expression): Piece[] =>
    scope.budget.nested(scope.place, () => output(part, scope));
  if (node.type === "StringLiteral" || node.type === "IntegerLiteral")
    return [text(String(node.value))];
  if (node.type === "Ternary")
    return conditional(node.condition, inner(node.trueExpr), inner(node.falseExpr), scope);
  if (node.type === "SelectExpression") return conditional(node.test, inner(node.lhs), [], scope);
  if (node.type === "BinaryExpression" && node.operator.value === "~")
    return [...inner(node.left), ...inner(node.right)];
  if (node.type === "BinaryExpression" && node.operator.value === "or")
    return either(node.left, node.right, scope);
  const operation = operationOf(node);
  return (operation && operationOutput(operation, scope)) ?? shown(valueOf(node, scope), scope);
}
