// The calls that a version allows, as far as a skeleton can tell them apart.

import { mayBeList, VALUES } from "../inputs/declared.js";
import { fileChoicesOf } from "../inputs/file-choices.js";
import { type Place, placeId, typedAt } from "../inputs/places.js";
import { optionsOf, type Shape } from "../schema/shape.js";
import { getOrCreate, present } from "../support/collections.js";
import type { EntrypointInterface } from "./prompt-interface.js";

/** What callers may do at one place of the input. */
interface Allowance {
  isRequired: boolean;
  /** An object opens a section even when it is empty. */
  isAlwaysOn: boolean;
  mayBeList: boolean;
  /** Whether it is required, and yet may be `""`. */
  mayBeBlank: boolean;
  /** The files that they may name there. */
  files: readonly string[] | undefined;
}

const ENTRIES: Allowance = {
  isRequired: false,
  isAlwaysOn: false,
  mayBeList: true,
  mayBeBlank: false,
  files: undefined,
};

function allowsBlank(option: Shape): boolean {
  if (option.kind !== "string") return option.kind === "any";
  return !option.bounds.minLength && (option.format ?? option.pattern) === undefined;
}

type Allowances = (place: Place) => Allowance | undefined;

/** Nobody gives a key that the type does not declare and no tag reads. */
function allowancesOf({ uses }: EntrypointInterface): Allowances {
  const [reads, choices] = [uses.places, fileChoicesOf(uses)];
  const holders = new Set(Array.from(reads.values(), ({ place }) => placeId(place.slice(0, -1))));
  function find(place: Place, id: string): Allowance | undefined {
    if (place.at(-1) === VALUES) return ENTRIES;
    const [typed, read] = [typedAt(uses.shape, place), reads.get(id)];
    if (!typed || (typed.fields.length === 0 && !read)) return undefined;
    const kinds = optionsOf(typed.shape).map(({ kind }) => kind);
    const isRequired =
      typed.fields.length > 0 ? typed.isRequired && !kinds.includes("null") : !!read?.isNeeded;
    // A section with no type, whose value no tag looks at, is a flag.
    const isFlag = typed.shape.kind === "any" && !read?.isPrinted && !holders.has(id);
    const files = choices.get(id)?.files;
    return {
      isRequired,
      isAlwaysOn: isRequired && kinds.every((kind) => kind === "object" || kind === "map"),
      mayBeList: mayBeList(typed.shape) && !isFlag,
      mayBeBlank: isRequired && !files && optionsOf(typed.shape).some(allowsBlank),
      files,
    };
  }
  const known = new Map<string, Allowance | undefined>();
  return (place) => getOrCreate(known, placeId(place), () => find(place, placeId(place)));
}

/**
 * One call at a time. What it gives is settled as it is asked, so that `advance` goes through only
 * those calls which the questions tell apart.
 */
export class Calls {
  private readonly allowances: Allowances;
  private readonly answers = new Map<string, boolean>();
  private readonly questions: string[] = [];

  /** With a `successor`, each call also gives the new inputs that it requires, as it would have to. */
  constructor(entrypoint: EntrypointInterface, successor?: EntrypointInterface) {
    const [own, later] = [allowancesOf(entrypoint), successor && allowancesOf(successor)];
    this.allowances = (place) =>
      own(place) ?? (later?.(place)?.isRequired ? later(place) : undefined);
  }

  /** Counts up in binary. False after the last call. */
  advance(): boolean {
    const { answers, questions } = this;
    const turned = questions.findLastIndex((question) => !answers.get(question));
    if (turned < 0) return false;
    for (const question of questions.splice(turned + 1)) answers.delete(question);
    answers.set(present(questions[turned]), true);
    return true;
  }

  /** Whether it gives `""` for its required texts. Other calls give text for them all. */
  get givesBlanks(): boolean {
    return this.answers.get(`blank${placeId([])}`) === true;
  }

  /** Whether it opens a section. */
  isOn(place: Place): boolean {
    if (place.length === 0) return true;
    const allowance = this.allowances(place);
    if (!allowance || !this.isOn(place.slice(0, -1)) || this.isBlank(allowance)) return false;
    return allowance.isAlwaysOn || this.ask("on", place);
  }

  hasText(place: Place): boolean {
    const allowance = this.allowances(place);
    if (!allowance?.isRequired) return this.isOn(place);
    return !this.isBlank(allowance) && this.hasText(place.slice(0, -1));
  }

  /** For a value that is not on: whether it is left out, and not merely false. */
  isAbsent(place: Place): boolean {
    const allowance = this.allowances(place);
    return !allowance || (!allowance.isRequired && this.ask("absent", place));
  }

  hasSeveral(place: Place): boolean {
    return !!this.allowances(place)?.mayBeList && this.ask("several", place);
  }

  fileNamed(place: Place, offered: readonly string[]): string | undefined {
    if (!this.hasText(place)) return undefined;
    const files = this.allowances(place)?.files ?? offered;
    return files.slice(0, -1).find((file) => this.ask("file", [...place, file])) ?? files.at(-1);
  }

  private isBlank({ mayBeBlank }: Allowance): boolean {
    return mayBeBlank && this.ask("blank", []);
  }

  private ask(topic: string, place: Place): boolean {
    const question = topic + placeId(place);
    return getOrCreate(this.answers, question, () => {
      this.questions.push(question);
      return false;
    });
  }
}
