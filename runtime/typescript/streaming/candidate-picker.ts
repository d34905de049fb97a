// Decides which of a reply's values a stream shows. Only the end of the reply settles the answer.

import type { AnswerChecker } from "../parsing/answer-checker.js";
import { ambiguous, checkCandidate, isEcho } from "../parsing/choice.js";
import type { ValueKind, ValueListener } from "../repairing/lenient-json.js";
import { folded, standingOf, startsLine } from "../repairing/prose.js";
import type { Candidate, ScanListener } from "../repairing/scanner.js";
import { fingerprint } from "../shared/json-values.js";
import { CutOff, PLACES, type Unreadable } from "../shared/reading.js";
import { toJson } from "../shared/to-text.js";
import type { Key } from "../validating/validator.js";
import { StreamState } from "./stream-state.js";
import { ValueStreamer } from "./value-streamer.js";

/** Stand-ins for a value that has only begun, to ask how its place makes it count. */
const SAMPLES = { object: '{"a": 0}', array: "[0, 0]", string: '""', word: "0" };

export class CandidatePicker implements ScanListener, ValueListener {
  readonly state = new StreamState();
  private readonly checker: AnswerChecker;
  private readonly wrapper: string | undefined;
  private readonly streamer: ValueStreamer;
  /** The values so far that fit, and would be each other's rivals. */
  private readonly fitting = new Set<string>();
  private hasAnswer = false;
  /** What is shown comes from the value that is being read. */
  private isPending = false;
  private lead = "";
  private inWrapper = false;

  /** `wrapper` is the key that an API was told to put the answer under. */
  constructor(checker: AnswerChecker, wrapper: string | undefined) {
    this.checker = checker;
    this.wrapper = wrapper;
    this.streamer = new ValueStreamer(checker, this.state);
  }

  begin(lead: string): ValueListener | undefined {
    if (this.isPending) this.state.reset();
    this.isPending = !this.hasAnswer && !this.state.hasFailed;
    this.lead = lead;
    this.inWrapper = false;
    this.streamer.restart();
    return this.isPending ? this : undefined;
  }

  open(key: Key, kind: ValueKind): void {
    const { streamer } = this;
    if (streamer.depth === 0 && this.inWrapper) {
      const isStray = key !== this.wrapper || !this.state.isEmpty;
      streamer.restart({ isPlausible: true, isQuiet: isStray });
    } else if (streamer.depth === 0) {
      if (!this.isOffered(SAMPLES[kind])) streamer.restart({ isQuiet: true });
      else if (kind === "object" && this.wrapper !== undefined) this.inWrapper = true;
      if (this.inWrapper) return;
    }
    streamer.open(key, kind);
  }

  text(written: string): void {
    this.streamer.text(written);
  }

  close(value: unknown): void {
    const { streamer, state } = this;
    const isOutermost = streamer.depth === (this.inWrapper ? 0 : 1);
    if (streamer.depth > 0) streamer.close(value);
    if (!isOutermost || !state.isEmpty || state.hasFailed) return;
    const result = this.checker.answer({ value, repairs: [] });
    if (result.success && this.isOffered(toJson(value))) state.complete([], result.data);
  }

  fail(fault: Unreadable): void {
    // In a sentence, it may be a half-written draft that the end of the reasoning cuts short.
    if (this.streamer.isLive && !(fault instanceof CutOff) && startsLine(this.lead)) {
      this.state.invalid([], fault.message);
    }
  }

  settle(candidate: Candidate): void {
    const { state, isPending } = this;
    this.isPending = false;
    if (state.hasFailed && !isPending) return;
    const { result, standing } = checkCandidate(this.checker, 0, candidate);
    const isOffered = standing === "offered";
    if (result.success) {
      if (isPending && (!isOffered || state.hasFailed)) state.reset();
      if (isOffered || standing === "example") this.fitting.add(fingerprint(result.data));
      if (this.fitting.size > 1 && (isOffered || this.hasAnswer)) {
        state.invalid([], ambiguous().error);
      } else if (isOffered && !this.hasAnswer) {
        state.complete([], result.data);
      }
      this.hasAnswer ||= isOffered;
      return;
    }
    const isAttempt =
      (isPending && this.streamer.isLive) || this.checker.expected.hasKeyIn(candidate.text);
    const mayBeDraft = candidate.isOpen && candidate.place === PLACES.sentence;
    if (isOffered && isAttempt && !isEcho(result) && !mayBeDraft) state.invalid([], result.error);
    else if (isPending) state.reset();
  }

  startOver(): void {
    this.state.reset();
    this.fitting.clear();
    this.hasAnswer = this.isPending = false;
  }

  private isOffered(text: string): boolean {
    return standingOf(folded(text), this.lead, "") === "offered";
  }
}
