import { MODULE_NAMES } from "./reserved.js";

/** Letters that every supported Python and TypeScript takes in a name, and does not normalise. */
const LETTERS = "A-Za-zÀ-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΑ-ΡΣ-Ωά-ώЀ-џא-תء-غف-يぁ-ゖァ-ヺー一-龥가-힣";

const IDENTIFIER = new RegExp(`^[${LETTERS}_][${LETTERS}\\d_]*$`);

const SEPARATORS = new RegExp(`[^${LETTERS}\\d]+`);

/** Letters and marks that are younger than Python 3.10, and all past the basic plane. */
const LATE_LETTERS = `
  0870-089f 08b5 08c8-08d2 0c3c 0c5c-0c5d 0cdc-0cdd 0cf3 0ece 170d 1715-171f 180f 1ac1-1aeb 1b4c
  1c89-1c8a 1dfa 2c2f 2c5f 9ffd-9fff a7c0-a7c1 a7cb-a7dc 10000-10ffff
`.replace(/\s*(\w+)\s*/g, "\\u{$1}");

const PYTHON_WORD = String.raw`(?:(?![${LATE_LETTERS}])(?=\p{XIDC})[\p{L}\p{M}\p{Nd}])+`;

const LONGEST_NAME = 160;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function wordsOf(text: string): string[] {
  return text.slice(0, LONGEST_NAME).split(SEPARATORS).filter(Boolean);
}

/** With every letter that Python takes, in the form that it reads a name in: `m²` is `m2`. */
export function pythonWordsOf(text: string): string[] {
  return text.slice(0, LONGEST_NAME).normalize("NFKC").match(new RegExp(PYTHON_WORD, "gu")) ?? [];
}

function capitalised(word: string): string {
  const first = word.charAt(0).toUpperCase();
  return isIdentifier(first) ? first + word.slice(1) : word;
}

export function pascalCase(text: string): string {
  return wordsOf(text).map(capitalised).join("");
}

export function snakeCase(pascal: string): string {
  return wordsOf(pascal.replace(/([a-z\d])([A-Z])/g, "$1_$2"))
    .join("_")
    .replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

export function constantCase(pascal: string): string {
  return snakeCase(pascal).replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function camelCase(pascal: string): string {
  return pascal.replace(/^[A-Z]/, (first) => first.toLowerCase());
}

/** Hands out each name once. Whoever asks first gets it plain, and others get a number. */
export class NameTable {
  private readonly taken: Set<string>;
  private readonly nextSuffix = new Map<string, number>();

  constructor(reserved: Iterable<string> = MODULE_NAMES) {
    this.taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  reserve(names: Iterable<string>): void {
    for (const name of names) this.taken.add(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    for (let suffix = this.nextSuffix.get(wanted) ?? 2; this.taken.has(name); suffix++) {
      name = `${wanted}${/\d$/.test(wanted) ? "_" : ""}${suffix}`;
      this.nextSuffix.set(wanted, suffix + 1);
    }
    this.taken.add(name);
    return name;
  }
}
