// The order of a lockfile's entries, as the Go CLI has it: numbers count by value, so `v2` comes
// before `v10`, and punctuation comes before letters, except straight after a number.

import { compareText } from "../support/json.js";

const LETTER = /^\p{L}/u;

function digitsFrom(text: string, start: number): string {
  return /^\d*/.exec(text.slice(start))?.[0] ?? "";
}

export function compareLockKeys(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [restA, restB] = [a.slice(at), b.slice(at)];
  const [isLetterA, isLetterB] = [LETTER.test(restA), LETTER.test(restB)];
  if (!restA || !restB || (isLetterA && isLetterB)) return compareText(restA, restB);
  const sharedDigits = /\d*$/.exec(a.slice(0, at))?.[0] ?? "";
  if (isLetterA || isLetterB) return isLetterA === (sharedDigits !== "") ? -1 : 1;
  const [numberA, numberB] = [
    digitsFrom(a, at - sharedDigits.length),
    digitsFrom(b, at - sharedDigits.length),
  ];
  return (
    Number(numberA) - Number(numberB) ||
    numberA.length - numberB.length ||
    compareText(restA, restB)
  );
}
