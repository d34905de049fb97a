// A value in another tool's YAML or JSON, which knows where it stands and whether it was read.

import { type Warn, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../support/json.js";
import { type DataPath, type Located, valueAt } from "../support/located.js";
import { type Location, withoutSource } from "../support/location.js";
import type { NamedText } from "../support/text-file.js";
import { parseYaml } from "../support/yaml-file.js";

const CONNECTION_KEY =
  /(api.?key|secret|password|(access|auth|bearer|api|ad).?token|authorization|credentials?|headers|endpoint|base.?url|connection)$/i;

const REFERENCE = /\$\{(env|file):/i;

interface Origin {
  locationOf: Located["locationOf"];
  warn: Warn;
}

export class Setting {
  readonly value: Json | undefined;
  /** The same value, with each scalar as it was typed: `1.10`, and not 1.1. */
  readonly typed: Json | undefined;
  private readonly origin: Origin;
  private readonly path: DataPath;
  private readonly asked = new Set<string>();

  constructor(origin: Origin, value: Json | undefined, typed = value, path: DataPath = []) {
    this.origin = origin;
    this.value = value ?? undefined;
    this.typed = typed ?? undefined;
    this.path = path;
  }

  get name(): string {
    return this.path.length > 0 ? code(this.path.map(String).join(".")) : "the top level";
  }

  get isSet(): boolean {
    return this.value !== undefined;
  }

  /** Without the line itself, which may hold a key. */
  readonly place = (): Location => withoutSource(this.origin.locationOf(this.path));

  warn(message: string, hint: string): void {
    this.origin.warn(warning("import-difference", message, hint, this.place()));
  }

  /** Does nothing where the file has no such setting. */
  leaveOut(why: string, hint: string): void {
    if (this.isSet) this.warn(`${this.name} is left out: ${why}`, hint);
  }

  leaveOutConnection(): void {
    this.leaveOut("a prompt holds no connection or key", "give it to the client in your code");
  }

  invalid(cause: string, hint = "correct it, and import the file again"): SufleurError {
    return new SufleurError(`${this.name} ${cause}`, hint, this.place());
  }

  /** Other data that stands in this one's place, such as the JSON in a text. */
  holding(value: Json, typed = value): Setting {
    return new Setting(this.origin, value, typed, this.path);
  }

  get(key: string): Setting {
    if (this.isSet && !isJsonObject(this.value)) throw this.invalid("must be a mapping");
    this.asked.add(key);
    return this.child(key);
  }

  /** Keeps a key that needs no reading out of `rest`. */
  passOver(key: string): void {
    this.asked.add(key);
  }

  /** The first of these keys that is set. */
  either(key: string, ...others: string[]): Setting {
    return this.get([key, ...others].find((one) => this.child(one).isSet) ?? key);
  }

  entries(): [string, Setting][] {
    if (this.isSet && !isJsonObject(this.value)) throw this.invalid("must be a mapping");
    return Object.keys(this.value ?? {}).map((key) => [key, this.child(key)]);
  }

  /** The entries that nothing has asked for. */
  rest(): [string, Setting][] {
    return this.entries().filter(([key]) => !this.asked.has(key));
  }

  leaveOutRest(): void {
    for (const [, setting] of this.rest())
      setting.leaveOut(
        "a source folder has no such setting",
        "apply it in your code, if it matters",
      );
  }

  items(): Setting[] {
    if (!this.isSet) return [];
    if (!Array.isArray(this.value)) throw this.invalid("must be a list");
    return this.value.map((_, index) => this.child(index));
  }

  /** Undefined too where it refers to the environment or to a file. */
  text(): string | undefined {
    if (typeof this.value === "object") throw this.invalid("must be text");
    return this.leavesOutReference() ? undefined : this.literal();
  }

  /** Text in which `${…}` means nothing. */
  literal(): string | undefined {
    if (typeof this.typed === "object") throw this.invalid("must be text");
    return this.typed === undefined ? undefined : String(this.typed);
  }

  /** Python's YAML also reads `yes` and `on` as true. */
  flag(): boolean {
    const text = this.literal() ?? "false";
    if (!/^(true|false|yes|no|on|off)$/i.test(text)) throw this.invalid("must be true or false");
    return /^(true|yes|on)$/i.test(text);
  }

  /** The value, less all that refers to the environment or to a file. */
  data(leavesOut: (key: string, setting: Setting) => boolean = () => false): Json | undefined {
    if (this.leavesOutReference()) return undefined;
    if (Array.isArray(this.value)) {
      const items = this.items().map((item) => item.data(leavesOut));
      return items.filter((item) => item !== undefined);
    }
    return isJsonObject(this.value) ? dataOf(this.entries(), leavesOut) : (this.value ?? null);
  }

  private leavesOutReference(): boolean {
    const kind = typeof this.value === "string" ? REFERENCE.exec(this.value)?.[1] : undefined;
    if (kind === undefined) return false;
    const why = `${code(`\${${kind}:…}`)} is not expanded`;
    this.leaveOut(why, "write the value into the imported folder, or pass it in your code");
    return true;
  }

  private child(key: string | number): Setting {
    const part = (holder: Json = null): Json | undefined => valueAt(holder, [key]);
    return new Setting(this.origin, part(this.value), part(this.typed), [...this.path, key]);
  }
}

function dataOf(
  entries: readonly [string, Setting][],
  leavesOut: (key: string, setting: Setting) => boolean,
): JsonObject {
  return Object.fromEntries(
    entries.flatMap(([key, setting]) => {
      const value = leavesOut(key, setting) ? undefined : setting.data(leavesOut);
      return value === undefined ? [] : [[key, value]];
    }),
  );
}

/** These entries as data, less connections, keys and references. */
export function publicData(entries: readonly [string, Setting][]): JsonObject {
  return dataOf(entries, (key, setting) => {
    const isConnection = CONNECTION_KEY.test(key);
    if (isConnection) setting.leaveOutConnection();
    return isConnection;
  });
}

export function readYaml(file: NamedText, warn: Warn): Setting {
  const data = parseYaml(file, { secret: true });
  const typed = parseYaml(file, { secret: true, textExcept: [] });
  return new Setting(
    { locationOf: (path) => data.locationOf(path), warn },
    data.value,
    typed.value,
  );
}
