// What `readStream` does.

import { faultOfTurn, type ReplyFailure, type ReplyResult, turnOf } from "../calling/replies.js";
import type { Setups } from "../calling/request.js";
import { ExpectedAnswer } from "../parsing/expected-answer.js";
import { undone } from "../parsing/undo.js";
import { objectIn } from "../providers/adapter.js";
import { adapterOf, type Api } from "../providers/apis.js";
import type { Schema } from "../validating/validator.js";
import { COLLECTORS } from "./collectors.js";
import { ReplyStream, type StreamPartial } from "./output-stream.js";
import type { StreamEvent } from "./stream-state.js";

export interface StreamUpdate<Data> {
  partial: StreamPartial<Data> | undefined;
  /** What has been settled since the last update. */
  events: StreamEvent[];
  /** Only the last update has it. */
  result?: ReplyResult<Data>;
}

const UNFINISHED_STREAM: ReplyFailure = {
  success: false,
  error: "the stream ended before the reply did",
  code: "truncated",
  reason: "stream-ended",
};

function updateOf<Data>(stream: ReplyStream<Data>, events: StreamEvent[]): StreamUpdate<Data> {
  let read = stream.bookmark();
  return {
    get partial() {
      return read();
    },
    set partial(value) {
      read = () => value;
    },
    events,
  };
}

export function streamReader<Data>(
  schema: object | boolean,
  setups: Setups,
): (
  api: Api,
  stream: AsyncIterable<object> | Iterable<object>,
) => AsyncGenerator<StreamUpdate<Data>, void> {
  return async function* (api, source) {
    adapterOf(api); // Refuses an API that is not listed.
    const { undo = {} } = setups[api];
    const expected = new ExpectedAnswer(schema as Schema, (value) => undone(undo, value));
    const collector = COLLECTORS[api]();
    let stream = new ReplyStream<Data>(expected, false, undo.wrapper);
    let text = "";
    let isOfApi: boolean | undefined;
    for await (const event of source) {
      const more = collector.add(objectIn(event));
      isOfApi ||= more !== undefined;
      if (!more) continue;
      text += more;
      const events = stream.push(more);
      yield updateOf(stream, events);
    }
    if (isOfApi === false)
      throw new TypeError(`[sufleur] This is not a stream of the API "${api}"`);

    const reply = collector.reply();
    const turn = reply && turnOf(api, reply);
    let events: StreamEvent[] = [];
    // A last event that repeats the text is right, where the pieces were not all the answer.
    if (turn?.text && turn.text !== text) {
      const resets: StreamEvent[] = text ? [{ type: "reset" }] : [];
      stream = new ReplyStream(expected, false, undo.wrapper);
      events = [...resets, ...stream.push(turn.text)];
    }
    const fault = turn
      ? faultOfTurn({ ...turn, text: turn.text || text })
      : { ...UNFINISHED_STREAM };
    const result = fault ?? stream.finish();
    yield Object.assign(updateOf(stream, events), { result });
  };
}
