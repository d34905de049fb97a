// Handlebars text → its tree, and the place of each node.

import { errorMessage } from "../../support/errors.js";
import type * as Parsers from "../parsers.js";
import { Budget, refuseDepth } from "../template/budget.js";
import { type Excerpt, placeAt } from "../template/excerpt.js";
import { refusal } from "../template/values.js";

export type Expression =
  | hbs.AST.PathExpression
  | hbs.AST.SubExpression
  | hbs.AST.StringLiteral
  | hbs.AST.NumberLiteral
  | hbs.AST.BooleanLiteral
  | hbs.AST.NullLiteral
  | hbs.AST.UndefinedLiteral;

// The library's own types promise a hash and both branches, which its parser leaves out.
interface Arguments {
  params: Expression[];
  hash?: { pairs: { key: string; value: Expression }[] };
}

export interface Invocation extends Arguments {
  path: Expression;
}

export interface Program {
  body: Statement[];
  blockParams?: string[];
}

export interface Block extends Invocation {
  type: "BlockStatement";
  program?: Program;
  inverse?: Program;
}

export interface PartialCall extends Arguments {
  type: "PartialStatement";
  name: Expression;
  indent?: string;
}

export type Statement = { loc: hbs.AST.SourceLocation } & (
  | { type: "ContentStatement" | "CommentStatement"; value: string }
  | ({ type: "MustacheStatement" } & Invocation)
  | Block
  | PartialCall
  | { type: "PartialBlockStatement" | "DecoratorBlock" | "Decorator" }
);

/** The parser takes minutes over deep nesting, so the limits are applied to the tokens first. */
function refuseOversized({ handlebarsTokens }: typeof Parsers, excerpt: Excerpt): void {
  const budget = new Budget();
  /** The depth outside each open block. An `{{else if}}` nests too, and ends with its block. */
  const outside: number[] = [];
  let depth = 0;
  for (const { kind, start } of handlebarsTokens(excerpt.text)) {
    const place = placeAt(excerpt, start);
    if (/^OPEN_(BLOCK|INVERSE|PARTIAL_BLOCK|SEXPR)$/.test(kind)) outside.push(depth++);
    else if (kind === "OPEN_INVERSE_CHAIN") depth++;
    else if (kind === "OPEN_ENDBLOCK" || kind === "CLOSE_SEXPR") depth = outside.pop() ?? 0;
    refuseDepth(depth, place);
    if (/^(COMMENT|OPEN(?!_ENDBLOCK|_SEXPR))/.test(kind)) budget.spend(place);
  }
}

export function parseTemplate(parsers: typeof Parsers, excerpt: Excerpt): Program {
  refuseOversized(parsers, excerpt);
  try {
    return parsers.parseHandlebars(excerpt.text) as unknown as Program;
  } catch (error) {
    const message = errorMessage(error);
    const [, line = "1", column = "0"] =
      /^\w+ error on line (\d+)/.exec(message) ?? / - (\d+):(\d+)$/.exec(message) ?? [];
    const cause = /doesn't match/.test(message)
      ? message.replace(/^(.*) doesn't match (.*) - .*/s, "the block `$1` is closed as `$2`")
      : /got 'EOF'$/.test(message)
        ? "a tag or a block is never closed"
        : "this line has a tag that it cannot read";
    throw refusal(
      placeAt(excerpt, { line: Number(line), column: Number(column) }),
      `the template is not valid Handlebars: ${cause}`,
      "correct the tag; for literal braces, write `\\{{`",
    );
  }
}
