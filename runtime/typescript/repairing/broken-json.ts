// Steps over a value that cannot be read, so that nothing inside it passes for the answer.

import { MAX_NESTING, tooDeep } from "../shared/reading.js";
import { REST_OF_LINE } from "./json-strings.js";
import { LONGEST_LANDMARK, MARKER_START, MARKER_TEXT, markerIn } from "./markers.js";
import { folded } from "./prose.js";
import type { Steps, TextBuffer } from "./text-buffer.js";

const STRUCTURE = new RegExp(`[\\\\"\\n{}\\]]|\`\`\`|${MARKER_START.source}`, "g");

/** Brackets in prose or code seldom begin like this. */
const MEANT_AS_JSON = /^[[\s]*(?:{\s*(?:[\w$]+\s*:|\/[/*])|{?\s*\\?["'])/;

export function* isMeantAsJson(buffer: TextBuffer): Steps<boolean> {
  return MEANT_AS_JSON.test(folded(yield* buffer.look(/[^\]}:"']{0,120}[^]?/uy)));
}

type Ending = "bracket" | "line" | "fence" | "marker" | "reply";

/** Whether a draft, or the block around it, ends at the buffer's place. */
function* isAtClosingMarker(buffer: TextBuffer, inString: boolean): Steps<boolean> {
  const found = markerIn(yield* buffer.look(MARKER_TEXT));
  if (!found || (found.opens && found.marker.kind !== "final")) return false;
  if (!inString) return true;
  const rest = (yield* buffer.look(REST_OF_LINE)).slice(found.text.length);
  return /^ *(?:[\r\n{[<`]|$)/.test(rest);
}

export function* skipBroken(buffer: TextBuffer, withinLine: boolean): Steps<Ending> {
  let depth = 0;
  let inString = false;
  for (;;) {
    yield* buffer.until(STRUCTURE, LONGEST_LANDMARK);
    const next = yield* buffer.peek();
    if (!next) return "reply";
    if (next === "\n" && withinLine) return "line";
    if (next === "`" && !inString) return "fence";
    if (!'\\"\n{}]'.includes(next) && (yield* isAtClosingMarker(buffer, inString))) return "marker";
    buffer.take();
    if (next === "\\") {
      if ((yield* buffer.peek()) !== "\n") buffer.take();
    } else if (next === '"' || next === "\n") {
      inString = next === '"' && !inString;
    } else if (!inString && "{[]}".includes(next)) {
      depth += "{[".includes(next) ? 1 : -1;
      if (depth === 0) return "bracket";
      if (depth > MAX_NESTING) throw tooDeep();
    }
  }
}

/** With a quote astray, only the count of all brackets shows that a value was written to its end. */
export function closesEveryBracket(text: string): boolean {
  return text.split(/[{[]/).length <= text.split(/[}\]]/).length;
}
