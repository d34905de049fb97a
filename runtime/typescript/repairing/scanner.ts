// One pass over a reply: it skips reasoning, follows fences, and collects what may be the answer.

import { CutOff, PLACES, tooTangled, Unreadable } from "../shared/reading.js";
import { type Attempt, readContainer, readQuoted, readWord } from "./candidates.js";
import { LenientReader, NOT_SPACE, type ValueListener } from "./lenient-json.js";
import {
  BARE_ANALYSIS,
  type FoundMarker,
  LONGEST_LANDMARK,
  type Marker,
  MARKER_START,
  MARKER_TEXT,
  markerIn,
} from "./markers.js";
import {
  afterMarker,
  announcesAnswer,
  folded,
  isCitedMarker,
  isMentionedMarker,
  isQuotedMarker,
  isSetApart,
  startsLine,
} from "./prose.js";
import type { Steps, TextBuffer } from "./text-buffer.js";

const LANDMARK = new RegExp(`${MARKER_START.source}|{|\`\`\`|~~~`, "g");

const LANDMARK_OR_SCALAR = new RegExp(
  `${LANDMARK.source}|["'\\u201c]|-?\\.?\\d|[Tt]rue|[Ff]alse|null|None`,
  "g",
);

const MAX_CANDIDATES = 10_000;

export interface Candidate extends Attempt {
  place: number;
  /** It stands in a fence for another language. */
  inCode: boolean;
  /** It starts a line, or follows a colon. */
  isSetApart: boolean;
}

/** What the schema says about where an answer may stand. */
interface AnswerClues {
  readonly wantsScalars: boolean;
  endsWithTitle(text: string): boolean;
}

export interface ScanListener {
  /** A value may begin after this text. Gives whoever wants to hear its parts. */
  begin(lead: string): ValueListener | undefined;
  settle(candidate: Candidate): void;
  /** Nothing so far is the answer. */
  startOver(): void;
}

interface Fence {
  ticks: string;
  language: string;
  foundBefore: number;
}

/** A part of the reply that is not reasoning. */
export class Passage {
  readonly found: Candidate[] = [];
  /** Its text, without markers and fences. */
  readonly pieces: string[] = [];
  hasFence = false;
}

function holdsCode(fence: Fence | undefined): boolean {
  return !/^(?:json\w*|)$/.test(fence?.language ?? "");
}

export class ReplyScanner {
  private readonly buffer: TextBuffer;
  private readonly clues: AnswerClues;
  private readonly listener: ScanListener | undefined;
  private outside = new Passage();
  /** What `<answer>` tags hold. */
  private tagged: Passage | undefined;
  private passage = this.outside;
  private fence: Fence | undefined;
  private hasReasoned = false;
  private attempts = 0;
  /** The last characters before the buffer's place. */
  private lead = "\n";
  /** The same, as they are written. */
  private written = "";
  /** The text since the last value that was offered. */
  private tail = "";

  constructor(buffer: TextBuffer, clues: AnswerClues, listener?: ScanListener) {
    this.listener = listener;
    this.buffer = buffer;
    this.clues = clues;
  }

  /** Gives the passage with the answer. Throws `Unreadable` if nothing in it can be trusted. */
  *run(): Steps<Passage> {
    const { buffer } = this;
    yield* buffer.until(NOT_SPACE);
    if (yield* this.loneScalar()) return this.passage;
    if (BARE_ANALYSIS.test(yield* buffer.look(/[a-z]{0,8}[A-Z{[]?/y))) yield* this.skipReasoning();
    const landmark = this.clues.wantsScalars ? LANDMARK_OR_SCALAR : LANDMARK;
    for (;;) {
      this.addProse(yield* buffer.until(landmark, LONGEST_LANDMARK));
      const next = yield* buffer.peek();
      if (!next) return this.finish();
      if ("`~".includes(next)) yield* this.fenceMark();
      else if (!(yield* this.marker()) && !(yield* this.value(next))) this.addProse(buffer.take());
    }
  }

  private passOver(text: string): void {
    this.lead = (this.lead + folded(text.slice(-240))).slice(-120);
    this.written = (this.written + text.slice(-120)).slice(-120);
  }

  /** The schema's own title introduces a value as `Answer:` does. */
  private valueLead(): string {
    return this.clues.endsWithTitle(this.written) ? `${this.lead}\nanswer: ` : this.lead;
  }

  private addProse(text: string): void {
    this.passOver(text);
    this.passage.pieces.push(text);
    this.tail += text;
  }

  private isDeciding(): boolean {
    return this.passage === (this.tagged ?? this.outside);
  }

  private begin(): ValueListener | undefined {
    const isFollowed = this.isDeciding() && !holdsCode(this.fence);
    return isFollowed ? this.listener?.begin(this.valueLead()) : undefined;
  }

  private keep(attempt: Attempt): void {
    if (++this.attempts > MAX_CANDIDATES) throw tooTangled();
    const inCode = holdsCode(this.fence);
    let place = startsLine(this.lead) ? PLACES.line : PLACES.sentence;
    if (this.fence && !inCode) place = this.fence.language ? PLACES.jsonFence : PLACES.fence;
    const candidate = { ...attempt, place, inCode, isSetApart: isSetApart(this.lead) };
    // In a line of code, a value is something that the code does.
    if (inCode && place === PLACES.sentence && attempt.standing === "offered") {
      candidate.standing = "example";
    }
    if (attempt.standing !== "noise") this.passage.found.push(candidate);
    if (this.isDeciding()) this.listener?.settle(candidate);
    this.passage.pieces.push(attempt.text);
    this.passOver(attempt.text);
    this.tail = candidate.standing === "offered" ? "" : this.tail + attempt.text;
  }

  private keepFault(message: string, reason?: string): void {
    const reading = new Unreadable(message, reason);
    this.keep({ text: "", reading, standing: "offered", isOpen: true });
  }

  /** Whatever the schema, a reply that is one string, number or literal is read as that. */
  private *loneScalar(): Steps<boolean> {
    const { buffer } = this;
    const start = buffer.position;
    if (!/["\u201c\dtfn-]/.test(yield* buffer.peek())) return false;
    const reading = yield* new LenientReader(buffer, this.begin()).read();
    const text = buffer.since(start);
    yield* buffer.until(NOT_SPACE);
    if (reading instanceof Unreadable || (yield* buffer.peek())) {
      this.listener?.startOver();
      buffer.seek(start);
      return false;
    }
    this.keep({ text, reading, standing: "offered", isOpen: false });
    return true;
  }

  /** Whether a bracket is quoted by itself, or is the one of `\boxed{7}`. */
  private *isPlainBracket(): Steps<boolean> {
    const quote = this.lead.slice(-1);
    if (!"\"'".includes(quote)) return this.clues.wantsScalars && this.lead.endsWith("\\boxed");
    return (
      (yield* this.buffer.peek(1)) === quote && /^[ ).,;:\]\n]?$/.test(yield* this.buffer.peek(2))
    );
  }

  private *value(first: string): Steps<boolean> {
    const { buffer } = this;
    const lead = this.valueLead();
    if ("{[".includes(first) && (yield* this.isPlainBracket())) return false;
    let attempt: Attempt | undefined;
    if ("{[".includes(first))
      attempt = yield* readContainer(buffer, lead, this.fence !== undefined, this.begin());
    else if ("\"'\u201c".includes(first)) attempt = yield* readQuoted(buffer, lead, this.begin());
    else if (/[-.\dtfnTFN]/.test(first)) attempt = yield* readWord(buffer, lead);
    if (attempt) this.keep(attempt);
    return attempt !== undefined;
  }

  /** The marker at the buffer's place, unless prose only speaks of it. */
  private *lookForMarker(isMention: typeof isQuotedMarker): Steps<FoundMarker | undefined> {
    const found = markerIn(yield* this.buffer.look(MARKER_TEXT));
    if (!found) return undefined;
    const start = this.buffer.position;
    this.buffer.take(found.text.length);
    const rest = folded(yield* this.buffer.look(afterMarker(this.lead)));
    this.buffer.seek(start);
    return isMention(this.lead, rest) ? undefined : found;
  }

  private *marker(): Steps<boolean> {
    const found = yield* this.lookForMarker(isMentionedMarker);
    if (!found) return false;
    const { marker, opens, text } = found;
    const isBlock = marker.kind === "answer" || marker.kind === "reasoning";
    const isQuoted = opens
      ? isBlock && (this.fence !== undefined || isCitedMarker(this.lead))
      : holdsCode(this.fence) && !startsLine(this.lead);
    const closesNothing = marker.kind === "answer" && !opens && this.passage !== this.tagged;
    if (isQuoted || closesNothing) return false;
    this.buffer.take(text.length);
    if (marker.kind === "answer") {
      if (opens && !this.tagged) this.listener?.startOver();
      this.passage = opens ? (this.tagged ??= new Passage()) : (this.outside = new Passage());
      this.fence = undefined;
    } else if (marker.kind === "reasoning" && opens) {
      yield* this.skipReasoning(marker);
    } else if (marker.kind === "final" || (marker.kind === "reasoning" && !this.hasReasoned)) {
      // Many chat templates open the reasoning themselves, so the reply only closes it.
      this.startOver();
    }
    this.lead = this.written = "\n";
    this.tail += "\n";
    return true;
  }

  private startOver(): void {
    this.listener?.startOver();
    this.passage = this.outside = new Passage();
    this.tagged = this.fence = undefined;
    this.hasReasoned = true;
    this.tail = "";
  }

  private *skipReasoning(opener?: Marker): Steps<void> {
    const { buffer } = this;
    for (;;) {
      this.passOver(yield* buffer.until(MARKER_START, LONGEST_LANDMARK));
      if (!(yield* buffer.peek())) throw new CutOff("reasoning");
      const found = yield* this.lookForMarker(isQuotedMarker);
      this.passOver(buffer.take(found?.text.length));
      if (found?.marker.kind === "final") this.startOver();
      else if (!found || found.marker !== opener || found.opens) continue;
      this.hasReasoned = true;
      this.lead = this.written = "\n";
      return;
    }
  }

  private *fenceMark(): Steps<void> {
    const { buffer, fence, lead } = this;
    const ticks = yield* buffer.until((yield* buffer.peek()) === "`" ? /[^`]/g : /[^~]/g);
    const word = yield* buffer.look(/(?:[A-Za-z][\w+#-]{0,20})?/y);
    const space = (yield* buffer.look(/[\w+#-]{0,21}[\t-\r ]{0,100}/y)).slice(word.length);
    const rest = folded(space + (yield* buffer.peek(word.length + space.length)));
    const isBare = /^\s*$/.test(rest) || /^[ \t]*[\r\n]/.test(rest);
    const language = isBare || /^json/i.test(word) ? word.toLowerCase() : "";
    const isOwnLine = startsLine(lead);
    if (fence) {
      const closes = ticks.startsWith(fence.ticks) && (isOwnLine || isBare || !holdsCode(fence));
      if (!closes) {
        this.addProse(ticks);
        return;
      }
      this.closeFence(fence);
      if (!language) return;
    }
    // With a prefilled opening fence, the reply has only the closing one.
    const isLoneCloser = !word && /^\s*$/.test(rest) && /[}\]]\s*$/.test(lead);
    const startsBlock = /[\s:]$/.test(lead) && (isBare || /^ ?[{[]/.test(rest));
    if (isLoneCloser || !(ticks.startsWith("`") ? isOwnLine || startsBlock : isOwnLine && isBare)) {
      this.addProse(ticks);
      return;
    }
    buffer.take(language.length);
    this.fence = { ticks, language, foundBefore: this.passage.found.length };
    this.passage.hasFence = true;
    this.passOver("\n");
  }

  private closeFence({ language, foundBefore }: Fence): void {
    const isEmpty = this.passage.found
      .slice(foundBefore)
      .every(({ standing }) => standing === "aside");
    if (isEmpty && language.startsWith("json")) this.keepFault("the reply holds no JSON");
    this.fence = undefined;
    this.tail += "```.";
    this.passOver("\n");
  }

  private finish(): Passage {
    const { passage, tagged } = this;
    if (this.fence) throw new CutOff("code fence");
    if (tagged && passage !== tagged) {
      // What is set apart after the tag may be a correction, or the tag a quotation.
      for (const later of passage.found) {
        if (later.standing !== "offered" || !later.isSetApart || !later.text) continue;
        tagged.found.push({ ...later, standing: "example" });
      }
      return tagged;
    }
    // `</answer>` is often a stop sequence, so only an empty tag shows a cut.
    const isEmptyTag = tagged && !tagged.pieces.join("").match(NOT_SPACE);
    const tail = folded(this.tail);
    if (isEmptyTag || /:\**(?:\s+`*)?$/.test(tail)) throw new CutOff("answer");
    if (passage.found.length > 0 && announcesAnswer(tail, this.clues.wantsScalars)) {
      this.keepFault("the reply ends with an answer that is not JSON", "ambiguous");
    }
    return passage;
  }
}
