// What a Jinja expression reads.

import type { Warn } from "../../support/diagnostic.js";
import { code, type SufleurError } from "../../support/errors.js";
import type { Json } from "../../support/json.js";
import type { Budget } from "../template/budget.js";
import type { Place } from "../template/excerpt.js";
import type { Input } from "../template/input.js";
import {
  call,
  type Loop,
  member,
  positionIn,
  refusal,
  topOf,
  type Value,
  warnIfUntyped,
} from "../template/values.js";
import type { Expression, Member } from "./syntax.js";

export interface Scope {
  inputs: Input;
  /** The variables of the loops around it. */
  names: ReadonlyMap<string, Value>;
  loop: Loop | undefined;
  place: Place;
  budget: Budget;
  warn: Warn;
}

/** `x | name(args)` or `x.name(args)`. */
export interface Operation {
  name: string;
  subject: Expression;
  isMethod: boolean;
  args: Expression[];
}

const CONSTANTS = new Map<string, Json>([
  ["true", true],
  ["false", false],
  ["none", null],
]);

const POSITIONS = new Map<string, Parameters<typeof positionIn>[1]>([
  ["index", "number"],
  ["index0", "index"],
  ["first", "first"],
  ["last", "last"],
]);

const TRANSFORMS = new Map<string, Parameters<typeof call>[0]>([
  ["trim", "trim"],
  ["strip", "trim"],
  ["upper", "uppercase"],
  ["lower", "lowercase"],
  ["length", "count"],
  ["count", "count"],
  ["first", "first"],
  ["last", "last"],
  ["reverse", "reversed"],
]);

const IN_CODE = "work it out in your code, and pass the result as an input";

export function literalOf(node: Expression | undefined): Json | undefined {
  if (node?.type === "Identifier")
    return /^([Tt]rue|[Ff]alse|[Nn]one)$/.test(node.value)
      ? CONSTANTS.get(node.value.toLowerCase())
      : undefined;
  if (node?.type === "ObjectLiteral") return node.value.size === 0 ? {} : undefined;
  if (
    node?.type === "StringLiteral" ||
    node?.type === "IntegerLiteral" ||
    node?.type === "FloatLiteral"
  )
    return node.value;
  if (node?.type !== "ArrayLiteral") return undefined;
  const items = node.value.map(literalOf);
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** The key in `x.key` or `x["key"]`. Undefined for one that is worked out. */
export function keyIn({ property, computed }: Member): Json | undefined {
  return !computed && property.type === "Identifier" ? property.value : literalOf(property);
}

export function operationOf(node: Expression): Operation | undefined {
  if (node.type === "FilterExpression") {
    const { callee, args } =
      node.filter.type === "Identifier" ? { callee: node.filter, args: [] } : node.filter;
    return callee.type === "Identifier"
      ? { name: callee.value, subject: node.operand, isMethod: false, args }
      : undefined;
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { object: subject, property } = node.callee;
  return property.type === "Identifier"
    ? { name: property.value, subject, isMethod: true, args: node.args }
    : undefined;
}

/** An argument, whether it is given by place or by name. */
export function argumentOf(
  { args }: Operation,
  index: number,
  keyword: string,
): Expression | undefined {
  for (const arg of args)
    if (arg.type === "KeywordArgumentExpression" && arg.key.value === keyword) return arg.value;
  return args[index]?.type === "KeywordArgumentExpression" ? undefined : args[index];
}

export function unknownOperation({ name, isMethod, args }: Operation, place: Place): SufleurError {
  const subject = `the ${isMethod ? "method" : "filter"} ${code(name)}${args.length > 0 ? ", with these arguments," : ""}`;
  return refusal(
    place,
    `${subject} cannot be imported`,
    "apply it to the input in your code, and remove it here",
  );
}

function unknownExpression(node: Expression, place: Place): SufleurError {
  if (node.type === "BinaryExpression" && /^([<>=!]=?|in|not in)$/.test(node.operator.value)) {
    const hint =
      "make the comparison in your code, pass the result as an input, and write `{% if flag %}`; `{% if items %}` tests whether a list has any";
    return refusal(place, `the comparison ${code(node.operator.value)} cannot be imported`, hint);
  }
  if (node.type === "BinaryExpression" && /^(and|or)$/.test(node.operator.value)) {
    const message = `${code(node.operator.value)} can be imported in a test, and \`or\` as a whole tag, but not here`;
    return refusal(place, message, "write it out with `{% if %}` and `{% else %}`");
  }
  let subject = "this expression";
  if ("operator" in node) subject = `the operator ${code(node.operator.value)}`;
  else if (node.type === "TestExpression") subject = `the test ${code(node.test.value)}`;
  else if (node.type === "SelectExpression") subject = "an `if` in this place";
  else if (node.type === "CallExpression" && node.callee.type === "Identifier")
    subject = `the function ${code(node.callee.value)}`;
  return refusal(place, `${subject} cannot be imported`, IN_CODE);
}

function loopField(key: string, loop: Loop, place: Place): Value {
  if (key === "length") return call("count", { ...loop.over, place });
  const position = POSITIONS.get(key);
  if (position) return positionIn(loop, position, place);
  throw refusal(
    place,
    `${code(`loop.${key}`)} cannot be imported`,
    "give each item that value as a field, in your code",
  );
}

function keyed(holder: Expression, key: Json | undefined, scope: Scope): Value {
  const { loop, place } = scope;
  if (typeof key !== "string" && typeof key !== "number")
    throw refusal(place, "a slice, or a key that is worked out, cannot be imported", IN_CODE);
  if (loop && holder.type === "Identifier" && holder.value === "loop")
    return loopField(String(key), loop, place);
  return member(valueOf(holder, scope), String(key), place);
}

function withFallback(value: Value, fallback: Json | undefined): Value | undefined {
  if (value.kind !== "path" || fallback === undefined) return undefined;
  const isEmpty =
    fallback === null ||
    fallback === "" ||
    (JSON.stringify(fallback).length === 2 && typeof fallback === "object");
  // An absent input renders as these do, so it only has to be optional.
  if (isEmpty) value.input.isTested = true;
  return isEmpty ? value : { ...value, fallback };
}

function operated(operation: Operation, scope: Scope): Value | undefined {
  const { name, subject, isMethod, args } = operation;
  if (name === "get" && isMethod)
    return withFallback(
      keyed(subject, literalOf(args[0]), scope),
      args[1] ? literalOf(args[1]) : null,
    );
  const value = valueOf(subject, scope);
  if (name === "default" || name === "d") {
    const fallback = argumentOf(operation, 0, "default_value");
    const takesFalse = literalOf(argumentOf(operation, 1, "boolean")) ?? false;
    return takesFalse === false
      ? withFallback(value, fallback ? literalOf(fallback) : "")
      : undefined;
  }
  if (args.length > 0) return undefined;
  if (
    name === "safe" ||
    (name === "string" && value.input.type !== "boolean") ||
    (name === "list" && value.input.type === "array")
  )
    return value;
  const transform = TRANSFORMS.get(name);
  if (/^(first|last|reverse)$/.test(name)) warnIfUntyped(value, "a text", scope.warn);
  return transform && call(transform, value);
}

export function valueOf(node: Expression, scope: Scope): Value {
  const { inputs, names, place } = scope;
  if (node.type === "Identifier" && literalOf(node) === undefined) {
    const bound = names.get(node.value);
    return bound ? { ...bound, place } : member(topOf(inputs, place), node.value, place);
  }
  if (node.type === "MemberExpression") return keyed(node.object, keyIn(node), scope);
  const operation = operationOf(node);
  if (!operation) throw unknownExpression(node, place);
  const value = scope.budget.nested(place, () => operated(operation, scope));
  if (!value) throw unknownOperation(operation, place);
  return value;
}
