// Reads a number, unless that would change it.

import { Unreadable } from "./reading.js";

export const NUMBER = /^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

function significantDigits(written: string): string {
  const digits = written.replace(/[eE].*|[-.]/g, "");
  return /[1-9](?:\d*[1-9])?/.exec(digits)?.[0] ?? "";
}

/** Whether a large number is a whole one that lost digits, in memory or when it is printed. */
function isRounded(written: string, number: number): boolean {
  if (/^-?\d+$/.test(written) && BigInt(written) !== BigInt(number)) return true;
  const digits = significantDigits(written);
  const isWhole = digits.length <= BigInt(Math.abs(number)).toString().length;
  return isWhole && digits !== significantDigits(number.toExponential());
}

export function readNumber(written: string): number {
  const number = Number(written);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (Number.isFinite(number) && !isRounded(written, number)) return number;
  throw new Unreadable(`the number ${written.slice(0, 40)} is too large`, "number-too-large");
}
