// Whether a call that worked before gets the same messages: as many, with the same roles.

import { Calls } from "../interface/calls.js";
import { skeletonOf } from "../interface/message-skeleton.js";
import type { EntrypointInterface } from "../interface/prompt-interface.js";
import { Rehearsal, type Turn } from "../interface/turns.js";
import { code } from "../support/errors.js";
import { type ContractChange, finding } from "./rules.js";

/** The turns of `from` that `to` lacks, or has in another order. */
function unmatched(from: readonly string[], to: readonly string[]): string[] {
  let next = 0;
  return from.filter((turn) => {
    const index = to.indexOf(turn, next);
    if (index >= 0) next = index + 1;
    return index < 0;
  });
}

function inWords({ role, input = "" }: Turn): string {
  if (role === "history") return `the history ${code(input)}`;
  return `${role === "assistant" ? "an" : "a"} ${role} message`;
}

/** What the first call that gets other messages would notice. */
function turnFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
  subject: string,
): ContractChange[] {
  const skeletons = [skeletonOf(before), skeletonOf(after)];
  if (JSON.stringify(skeletons[0]) === JSON.stringify(skeletons[1])) return [];
  const calls = new Calls(before, after);
  const rehearsal = new Rehearsal(calls);
  do {
    const [old, next] = skeletons.map((skeleton) => rehearsal.turnsOf(skeleton)?.map(inWords));
    if (!old || !next) {
      const detail = "too many inputs decide which there are";
      return [finding("unclassified-change", `the messages of ${subject}`, detail)];
    }
    // With blank inputs only a loss counts, or no words could be added beside a required input.
    if (calls.givesBlanks ? next.length >= old.length : old.join() === next.join()) continue;
    const detail = calls.givesBlanks ? "when its inputs are empty" : undefined;
    return [
      ...unmatched(old, next).map((turn) =>
        finding("turn-removed", `${turn} of ${subject}`, detail),
      ),
      ...unmatched(next, old).map((turn) => finding("turn-added", `${turn} of ${subject}`, detail)),
    ];
  } while (calls.advance());
  return [];
}

export function messageFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
): ContractChange[] {
  const subject = `entrypoint ${code(before.name)}`;
  if (before.unit.chat !== after.unit.chat)
    return [finding(before.unit.chat ? "messages-removed" : "messages-added", subject)];
  if (!before.unit.chat) return [];
  const parts = before.unit.multipart ? "parts-removed" : "parts-added";
  return [
    ...(before.result === after.result ? [] : [finding(parts, subject)]),
    ...turnFindings(before, after, subject),
  ];
}
