// Other tools' parsers. The build puts them in a chunk that only `import` loads.

import Handlebars from "handlebars/dist/cjs/handlebars.js";

export { parse as parseJinja, tokenize as tokenizeJinja } from "@huggingface/jinja";
export { picoschema } from "dotprompt";

export function parseHandlebars(text: string): hbs.AST.Program {
  return Handlebars.parse(text);
}

interface Lexer {
  setInput(text: string): void;
  lex(): number;
  yylloc: { first_line: number; first_column: number };
}

/** The tokens up to the first that cannot be read, which is left for the parser to report. */
export function* handlebarsTokens(
  text: string,
): Generator<{ kind: string; start: hbs.AST.Position }> {
  const { Parser: parser } = Handlebars as unknown as {
    Parser: { lexer: Lexer; terminals_: Record<number, string> };
  };
  const lexer = Object.create(parser.lexer) as Lexer;
  lexer.setInput(text);
  for (;;) {
    let kind: string | undefined;
    try {
      kind = parser.terminals_[lexer.lex()];
    } catch {
      return;
    }
    if (kind === undefined || kind === "EOF") return;
    yield { kind, start: { line: lexer.yylloc.first_line, column: lexer.yylloc.first_column } };
  }
}
