// What `streamOutput` does.

import type { StreamEvent } from "./display.js";
import { Feed, type Steps } from "./feed.js";
import { Judge } from "./judge.js";
import { Outline } from "./outline.js";
import { parseFeed, type ParseOptions } from "./parse.js";
import { Presenter } from "./presenter.js";
import type { ParseResult } from "./results.js";
import type { Schema } from "./visit.js";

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
  private readonly feed = new Feed();
  private readonly presenter: Presenter;
  private readonly steps: Steps<ParseResult<unknown>>;
  private result: ParseResult<unknown> | undefined;

  constructor(outline: Outline, strict: boolean, wrapper?: string) {
    const judge = new Judge(outline, strict);
    this.presenter = new Presenter(judge, wrapper);
    this.steps = parseFeed(judge, this.feed, this.presenter);
  }

  get partial(): StreamPartial<Data> | undefined {
    return this.presenter.display.read() as StreamPartial<Data> | undefined;
  }

  /** Gives a function that reads `partial` as it is now, and costs nothing until it is called. */
  bookmark(): () => StreamPartial<Data> | undefined {
    return this.presenter.display.bookmark() as () => StreamPartial<Data> | undefined;
  }

  push(chunk: string | null | undefined): StreamEvent[] {
    const { display } = this.presenter;
    if (this.feed.ended) throw new Error("[sufleur] This stream has finished");
    if (typeof (chunk ?? "") !== "string") throw new TypeError("[sufleur] A chunk must be text");
    if (!chunk || this.result) return [];
    this.feed.push(chunk);
    const result = this.steps.next().value;
    if (result?.success === false) display.invalid([], result.error);
    this.result = result;
    return display.takeEvents();
  }

  finish(): ParseResult<Data> {
    this.feed.ended = true;
    const result = (this.result ??= this.steps.next().value as ParseResult<unknown>);
    if (result.success) this.presenter.display.set([], result.data);
    return result as ParseResult<Data>;
  }
}

export function streamer<Data>(
  schema: object | boolean,
): (options?: ParseOptions) => OutputStream<Data> {
  let outline: Outline | undefined;
  return (options) => {
    outline ??= new Outline(schema as Schema);
    return new ReplyStream(outline, options?.strict ?? false);
  };
}
