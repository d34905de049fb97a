// What `readStream` does.

import { objectIn } from "./adapter.js";
import { adapterOf, type Api } from "./apis.js";
import { COLLECTORS } from "./collectors.js";
import type { StreamEvent } from "./display.js";
import { Outline } from "./outline.js";
import { faultOfTurn, type ReplyFailure, type ReplyResult, turnOf } from "./replies.js";
import type { Setups } from "./request-building.js";
import { ReplyStream, type StreamPartial } from "./stream.js";
import { undone } from "./undo.js";
import type { Schema } from "./visit.js";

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
    const outline = new Outline(schema as Schema, (value) => undone(undo, value));
    const collector = COLLECTORS[api]();
    let stream = new ReplyStream<Data>(outline, false, undo.wrapper);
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
      stream = new ReplyStream(outline, false, undo.wrapper);
      events = [...resets, ...stream.push(turn.text)];
    }
    const fault = turn
      ? faultOfTurn({ ...turn, text: turn.text || text })
      : { ...UNFINISHED_STREAM };
    const result = fault ?? stream.finish();
    yield Object.assign(updateOf(stream, events), { result });
  };
}
