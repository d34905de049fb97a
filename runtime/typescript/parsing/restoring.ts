// Parsing and dispatch, for values that were written to an adapted schema.

import type { Call, CallResult } from "../providers/adapter.js";
import { parser } from "./parse.js";
import type { ParseResult } from "./results.js";
import { dispatcher } from "./tools.js";
import { type Undo, undone } from "./undo.js";

/** Reads the text of a finished reply. */
export type TextReader = (text: string, undo: Undo | undefined) => ParseResult<unknown>;

export function replyReader(schema: object | boolean): TextReader {
  return (text, undo = {}) => parser(schema, (value) => undone(undo, value))(text);
}

export interface CallRunner {
  names: string[];
  run(call: Call, tools: Record<string, unknown>, undo: Undo | undefined): Promise<CallResult>;
}

export function callRunner(prompt: string, schemas: Record<string, object | boolean>): CallRunner {
  return {
    names: Object.keys(schemas),
    async run(call, tools, undo = {}) {
      const dispatch = dispatcher<typeof tools>(prompt, schemas, (value) => undone(undo, value));
      const done = await dispatch(call.name, call.input, tools);
      return { ...call, content: done.success ? done.content : done.error, isError: !done.success };
    },
  };
}
