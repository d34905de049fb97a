// What the words around a value or a marker say about it. `lead` comes before, and `rest` after.

import { ANSWER_WORDS } from "../shared/reading.js";

/** No more of what follows a value than is needed, since a stream has to wait for it. */
export const AFTER_VALUE =
  /[\t-\r }\]]{0,120}(?:[,"'\u201c\u2018][^]{0,120}|[ \t`*.!;:$\\)\]]{0,20}[^]{0,2})/uy;

/** The text in ASCII, so that the patterns here mean the same in every language. */
export function folded(text: string): string {
  return text
    .replace(/[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/g, " ")
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/\uff1a/g, ":")
    .replace(/[^\t\n\r -~]/gu, "%");
}

export function startsLine(lead: string): boolean {
  return /(?:\n|<[^<>\n]+>)[ \t`*]*$/.test(lead);
}

function endsLine(rest: string): boolean {
  return /^[ \t`*.!;]*(?:[\r\n]|<[/|]|$)/.test(rest);
}

function isIntroduced(lead: string): boolean {
  return /(?:[:=]|\b(?:is|are))[ \t`*]*$/.test(lead);
}

export function isSetApart(lead: string): boolean {
  return startsLine(lead) || isIntroduced(lead);
}

export function hasOpenBacktick(lead: string): boolean {
  return /\n[^`\n]*(?:`[^`\n]*`[^`\n]*)*`[^`\n]*$/.test(lead);
}

/** As much of what follows a marker as shows whether it is only mentioned. */
export function afterMarker(lead: string): RegExp {
  return hasOpenBacktick(lead) ? /[^\n]{0,40}/uy : / [a-z]{0,10}|<\/?|["'`.,;:)\u201d\u2019]?/y;
}

export function isQuotedMarker(lead: string, rest: string): boolean {
  const isInCode = hasOpenBacktick(lead) && rest.includes("`");
  const isInQuotes = /["'`]$/.test(lead) && rest.startsWith(lead.slice(-1));
  return isInCode || isInQuotes || /^ (?:tag|block|token|marker|element)s?\b/.test(rest);
}

export function isMentionedMarker(lead: string, rest: string): boolean {
  const isMidSentence = /(?:[\w,] |\(|\w <\w+>\.*)$/.test(lead);
  return isQuotedMarker(lead, rest) || (isMidSentence && /^(?: [a-z]|[.,;:)]|<\/)/.test(rest));
}

/** Whether a marker is a part of what the reply quotes from someone else. */
export function isCitedMarker(lead: string): boolean {
  return /(?:\n>|\b(?:wrote|said|says|answered|gave|contains|ended with)) *$/.test(lead);
}

/** Words that leave an answer word its meaning. `Retry count` counts something else. */
const PLAIN_QUALIFIERS =
  "the|my|our|its|a|so|thus|hence|therefore|final|overall|correct|best|predicted|estimated|grand|" +
  "short|exact|numeric|numerical|real|actual|right";

const ANSWER_LABEL =
  String.raw`(?:(?:[\n>(]|[.,;:!?] )[-#*_\x60 \t]*` +
  String.raw`(?:(?:${PLAIN_QUALIFIERS}|${ANSWER_WORDS}) ){0,4}(?:${ANSWER_WORDS})|` +
  String.raw`\b(?:the|my|our|final|overall|correct|best|right) (?:${ANSWER_WORDS}))\**`;

/** An `=` counts after a sum or a single letter, but not after a name such as `order`. */
const ANSWER_LEAD = new RegExp(
  String.raw`(?:${ANSWER_LABEL}(?: is:?| ?[:=])|\bit is|(?:[\d)\]}]|\W[a-z]|\n) *=)[ \t\x60*]*$`,
  "i",
);

const DENIED_LEAD = new RegExp(
  String.raw`(?:\b(?:not|never|no)|n['\u2019]t) (?:(?:think|believe) (?:that )?)?` +
    String.raw`(?:(?:${PLAIN_QUALIFIERS}) ){0,4}(?:${ANSWER_WORDS})(?: is)?[ \t\x60*:=]*$`,
  "i",
);

const EXAMPLE_LEAD = new RegExp(
  String.raw`(?:(?:\n|\. )[#* ]*(?:example|sample|template|input|original|previous|candidates?)|` +
    String.raw`\b(?:example|sample|expected|wrong|incorrect) (?:output|response|reply|answer|format|of [^\n:.]*)|` +
    String.raw`\be\.g\.|\bfor (?:example|instance)(?:, if [^\n:.]*:)?|\bsuch as|<example>|<!--| ~~|` +
    String.raw`\b(?:format|example) (?:is|would be)|\b(?:would look|reply looks) like(?: this)?)` +
    String.raw`[\s:,*\x60]*$`,
  "i",
);

/**
 * How a value counts. `noise` is never the answer. An `aside` or an `example` cannot be taken for
 * the answer, but the model may have meant it so, and it can cast doubt on another value.
 */
export type Standing = "offered" | "example" | "aside" | "noise";

function containerStanding(text: string, lead: string, rest: string): Standing {
  const isTiny = /^[{[]\s*(?:\d{1,3}\s*)?[}\]]$/.test(text);
  const isSubscript = /\w(?<!json)$/i.test(lead) && (isTiny || text.startsWith("["));
  const isFootnote = /\n[ \t*-]*$/.test(lead) && /^:? +\w/.test(rest);
  if (isSubscript || (isTiny && (isFootnote || rest.startsWith("(")))) return "noise";
  if (!isTiny && !/^\[[\d, ]+]$/.test(text)) return "offered";
  if (/\b(?:sources?|references?|citations?|see)\W*$/i.test(lead)) return "aside";
  if (ANSWER_LEAD.test(lead) || (/:[ \t`*]*$/.test(lead) && endsLine(rest))) return "offered";
  return !isTiny && isSetApart(lead) ? "offered" : "aside";
}

/** Whether a value fills a `\boxed{}` that has no sign before it, and no unit after it. */
function isBoxed(lead: string, rest: string): boolean {
  const closing = /^}(?:\$+| *\\[\])])?/.exec(rest)?.[0];
  return /[^-+/^\d{ ] *\\boxed{ *$/.test(lead) && !!closing && endsLine(rest.slice(closing.length));
}

/** A tag right before a lone value is its label, as `<error>` is, unless it only lays the value out. */
function withTagAsLabel(lead: string): string {
  return lead
    .replace(/(?:<(?:b|i|em|strong|code|span)(?: [^<>\n]*)?>)+$/i, "")
    .replace(/<(?:p|div|pre|br|json)(?: [^<>\n]*)?>\s*$/i, "\n")
    .replace(
      /<(\w[\w-]*)(?: [^<>\n]*)?>\s*$/,
      (_, name: string) => `\n${name.replace(/[_-]/g, " ")}: `,
    );
}

export function standingOf(text: string, before: string, rest: string): Standing {
  if (EXAMPLE_LEAD.test(before)) return "example";
  const isContainer = /^[{[]/.test(text);
  const lead = isContainer ? before : withTagAsLabel(before);
  if (startsLine(lead) && endsLine(rest)) return "offered";
  if (isContainer) return containerStanding(text, lead, rest);
  const isLast = ANSWER_LEAD.test(lead) && !DENIED_LEAD.test(lead) && endsLine(rest);
  return isLast || isBoxed(lead, rest) ? "offered" : "aside";
}

/** Whether a list or an object has members outside its brackets. */
export function isFragment(text: string, lead: string, rest: string): boolean {
  if (/":\s*$/.test(lead) && /^\s*[},]/.test(rest)) return true;
  if (text.startsWith("[")) return /^[\s\]]*,\s*(?:["'{]|[-\d.]+\s*(?:[,\]]|$))/.test(rest);
  return /^[\s}\]]*(?:,?\s*["'][^"'\n]*["']\s*:|,\s*(?:"[^"]*"?\s*$|\w+\s*:[^{]*}))/.test(rest);
}

/** Whether text gives an answer in words. Beside an object, a `Score:` would only repeat a field. */
export function announcesAnswer(prose: string, wantsScalars: boolean): boolean {
  const heading = String.raw`(?:\n|\. )[#* ]*(?:(?:my|the|final|real|correct) ){0,2}`;
  const words = wantsScalars ? ANSWER_WORDS : "answer";
  return new RegExp(String.raw`${heading}(?:${words})(?: is)?\**:`, "i").test(prose);
}
