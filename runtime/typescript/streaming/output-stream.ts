// What `streamOutput` does.

import { AnswerChecker } from "../parsing/answer-checker.js";
import { ExpectedAnswer } from "../parsing/expected-answer.js";
import { parseBuffer, type ParseOptions } from "../parsing/parse.js";
import type { ParseResult } from "../parsing/results.js";
import { type Steps, TextBuffer } from "../repairing/text-buffer.js";
import type { Schema } from "../validating/validator.js";
import { CandidatePicker } from "./candidate-picker.js";
import type { StreamEvent } from "./stream-state.js";

/** An answer so far. A property that is absent has not come yet. */
export type StreamPartial<Data> = Data extends readonly (infer Item)[]
  ? StreamPartial<Item>[]
  : Data extends object
    ? { [Name in keyof Data]?: StreamPartial<Data[Name]> }
    : Data;

export interface OutputStream<Data> {
  /** Undefined until the answer begins. A changed part is a new object, and the rest are not. */
  readonly partial: StreamPartial<Data> | undefined;
  /** Takes the next piece of the reply, and gives what it settled. */
  push(chunk: string | null | undefined): StreamEvent[];
  /** What `parseOutput` gives for all the pieces together. */
  finish(): ParseResult<Data>;
}

export class ReplyStream<Data> implements OutputStream<Data> {
  private readonly buffer = new TextBuffer();
  private readonly picker: CandidatePicker;
  private readonly steps: Steps<ParseResult<unknown>>;
  private result: ParseResult<unknown> | undefined;

  constructor(expected: ExpectedAnswer, strict: boolean, wrapper?: string) {
    const checker = new AnswerChecker(expected, strict);
    this.picker = new CandidatePicker(checker, wrapper);
    this.steps = parseBuffer(checker, this.buffer, this.picker);
  }

  get partial(): StreamPartial<Data> | undefined {
    return this.picker.state.read() as StreamPartial<Data> | undefined;
  }

  /** Gives a function that reads `partial` as it is now, and costs nothing until it is called. */
  bookmark(): () => StreamPartial<Data> | undefined {
    return this.picker.state.bookmark() as () => StreamPartial<Data> | undefined;
  }

  push(chunk: string | null | undefined): StreamEvent[] {
    const { state } = this.picker;
    if (this.buffer.ended) throw new Error("[sufleur] This stream has finished");
    if (typeof (chunk ?? "") !== "string") throw new TypeError("[sufleur] A chunk must be text");
    if (!chunk || this.result) return [];
    this.buffer.push(chunk);
    const result = this.steps.next().value;
    if (result?.success === false) state.invalid([], result.error);
    this.result = result;
    return state.takeEvents();
  }

  finish(): ParseResult<Data> {
    this.buffer.ended = true;
    const result = (this.result ??= this.steps.next().value as ParseResult<unknown>);
    if (result.success) this.picker.state.set([], result.data);
    return result as ParseResult<Data>;
  }
}

export function streamer<Data>(
  schema: object | boolean,
): (options?: ParseOptions) => OutputStream<Data> {
  let expected: ExpectedAnswer | undefined;
  return (options) => {
    expected ??= new ExpectedAnswer(schema as Schema);
    return new ReplyStream(expected, options?.strict ?? false);
  };
}
