// Follows one value as it is read, and shows each part of it once that part is certain.

import type { AnswerChecker } from "../parsing/answer-checker.js";
import type { ExpectedAnswer } from "../parsing/expected-answer.js";
import type { ValueKind } from "../repairing/lenient-json.js";
import { hasOwn, isObject } from "../shared/json-values.js";
import { type SchemaBranch, Subschema } from "../validating/subschemas.js";
import type { Key, Schema } from "../validating/validator.js";
import { PartialString } from "./partial-string.js";
import type { StreamState } from "./stream-state.js";

/** A value that is open. Until it is shown, its members wait here, and narrow its branches. */
interface Frame {
  path: Key[];
  subschema: Subschema;
  kind: ValueKind;
  branches: SchemaBranch[];
  isShown: boolean;
  /** The key of the member that is open. */
  key: Key;
  members: Map<Key, unknown>;
}

const CLOSED_TEXT = ["enum", "const", "pattern", "format"];

export class ValueStreamer {
  /** Something of this value has been shown. */
  isLive = false;
  private readonly checker: AnswerChecker;
  private readonly expected: ExpectedAnswer;
  private readonly state: StreamState;
  private readonly root: Subschema;
  /** A value inside one that is not shown has no frame. */
  private frames: (Frame | undefined)[] = [];
  private isPlausible = false;
  private isQuiet = false;
  private mayGuess = true;
  private growing = new PartialString();
  private shownText = "";
  private textLength = 0;

  constructor(checker: AnswerChecker, state: StreamState) {
    this.checker = checker;
    this.expected = checker.expected;
    this.state = state;
    this.root = new Subschema(this.expected.schema, this.expected.schema);
  }

  get depth(): number {
    return this.frames.length;
  }

  /** `isPlausible` says that the next value is the answer, whatever it starts with. */
  restart({ isPlausible = false, isQuiet = false } = {}): void {
    this.frames = [];
    this.isLive = false;
    this.isPlausible = isPlausible;
    this.isQuiet = isQuiet;
  }

  open(key: Key, kind: ValueKind): void {
    const parent = this.frames[this.frames.length - 1];
    if (parent) {
      parent.key = key;
      if (this.depth === 1) this.isPlausible ||= this.looksLikeAnswer(parent, kind);
      this.reveal(parent);
    }
    const [branch] = parent?.isShown && !parent.members.has(key) ? parent.branches : [];
    const subschema =
      this.depth === 0 ? this.root : branch && !branch.holdsBack(key) && branch.member(key);
    if (!subschema || this.isQuiet) {
      this.frames.push(undefined);
      return;
    }
    const path = parent ? [...parent.path, key] : [];
    const branches = kind === "word" ? [] : subschema.branchesFor(kind);
    const members = new Map<Key, unknown>();
    const frame = { path, subschema, kind, branches, isShown: false, key: 0, members };
    if (parent) this.checkOpening(parent, frame);
    this.frames.push(frame);
    this.reveal(frame);
  }

  text(written: string): void {
    const frame = this.frames[this.frames.length - 1];
    if (!frame?.isShown || this.isQuiet) return;
    const { growing } = this;
    const wasLiteral = growing.isLiteral;
    const more = growing.add(written, this.mayGuess);
    if (growing.isLiteral && !wasLiteral) {
      if (growing.hasGuessed) this.state.retract();
      [this.shownText, this.textLength, this.mayGuess] = ["", 0, false];
    }
    const maxLength = Math.max(...frame.branches.map((branch) => branch.limit("maxLength")));
    if (maxLength < Infinity) this.textLength += Array.from(more).length;
    this.shownText += more;
    if (this.textLength > maxLength) {
      this.state.set(frame.path, Array.from(this.shownText).slice(0, maxLength).join(""));
      this.check(frame.path, { maxLength }, this.shownText);
    } else {
      this.state.set(frame.path, this.shownText);
    }
  }

  close(value: unknown): void {
    const frame = this.frames.pop();
    const parent = this.frames[this.frames.length - 1];
    if (this.isQuiet) return;
    if (!parent) {
      if (frame?.isShown) this.complete([], frame.subschema, value);
    } else if (!parent.members.has(parent.key)) {
      parent.members.set(parent.key, value);
      if (parent.isShown) {
        this.completeMember(parent, parent.key);
      } else {
        this.narrow(parent, value);
        this.reveal(parent);
      }
    }
  }

  /** A first member that the schema does not name may be a wrapper, and `[1]` a citation. */
  private looksLikeAnswer({ key, members }: Frame, kind: ValueKind): boolean {
    if (typeof key === "number") return key > 0 || kind !== "word";
    return this.expected.keys.size > 0 ? this.expected.keys.has(key) : members.size > 0;
  }

  /** Fails a member that nothing inside it could put right. */
  private checkOpening(parent: Frame, { path, subschema, kind, branches }: Frame): void {
    const maxItems = parent.branches[0]?.limit("maxItems") ?? Infinity;
    const isMisplaced = kind === "string" ? subschema.schema === false : branches.length === 0;
    if (typeof parent.key === "number" && parent.key >= maxItems) {
      this.check(parent.path, { maxItems }, Array(parent.key + 1).fill(0));
    } else if (isMisplaced && kind !== "word") {
      this.check(path, subschema.schema, kind === "array" ? [] : {});
    }
  }

  private isDropped(branch: SchemaBranch, key: Key, value: unknown): boolean {
    if (value !== null || this.checker.strict || !branch.isOptional(key)) return false;
    return !this.checker.fits(branch.member(key).schema, value);
  }

  /** Keeps the branches that the member allows. */
  private narrow(frame: Frame, value: unknown): void {
    const { branches, key, path } = frame;
    if (branches.length < 2) return;
    frame.branches = branches.filter(
      (branch) =>
        this.isDropped(branch, key, value) || this.checker.fits(branch.member(key).schema, value),
    );
    if (frame.branches.length === 0 && (path.length > 0 || this.isPlausible)) {
      const anyOf = branches.map((branch) => branch.member(key).schema);
      this.check([...path, key], { anyOf }, value);
    }
  }

  private reveal(frame: Frame): void {
    const { kind, branches, path } = frame;
    if (frame.isShown || this.isQuiet) return;
    if (kind === "string") {
      if (branches.every((branch) => CLOSED_TEXT.some((keyword) => branch.has(keyword)))) return;
      [this.growing, this.shownText, this.textLength] = [new PartialString(), "", 0];
    } else if (branches.length !== 1 || (path.length === 0 && !this.isPlausible)) {
      return;
    }
    frame.isShown = this.isLive = true;
    this.state.set(path, kind === "string" ? "" : kind === "array" ? [] : {});
    for (const key of frame.members.keys()) this.completeMember(frame, key);
  }

  private completeMember({ path, branches, members }: Frame, key: Key): void {
    const [branch] = branches;
    if (!branch || this.isQuiet || branch.holdsBack(key)) return;
    if (this.isDropped(branch, key, members.get(key))) return;
    this.complete([...path, key], branch.member(key), members.get(key));
  }

  private complete(path: Key[], { schema }: Subschema, value: unknown): void {
    const checked = this.check(path, schema, value);
    if (checked) this.state.complete(path, checked.data);
  }

  private check(path: Key[], schema: Schema, value: unknown): { data: unknown } | undefined {
    const { schema: root } = this.expected;
    const verdict = this.checker.part(schema, value, path);
    if ("data" in verdict) return verdict;
    this.isQuiet = true;
    // Under a key such as `type`, this may be the echoed schema, with the answer still to come.
    const [first] = path;
    const mayBeEcho =
      first === undefined
        ? this.expected.isSchema(value)
        : isObject(root) && hasOwn(root, String(first));
    if (!mayBeEcho) this.state.invalid(path, verdict.error);
    return undefined;
  }
}
