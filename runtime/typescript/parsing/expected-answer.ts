// What a schema says an answer looks like, as far as that helps to find it in a reply.

import { type Fields, fingerprint, hasOwn, isList, isObject } from "../shared/json-values.js";
import { ANSWER_WORDS } from "../shared/reading.js";
import { bareKey } from "../validating/respelling.js";
import { branchesOf, namesIn } from "../validating/subschemas.js";
import type { Schema } from "../validating/validator.js";

const WRITTEN_KEY = /["'\u201c]([^"'\u201c\u201d\\\n]+)\\?["'\u201d] *:|\b(\w+) *:/g;

/** Keys that say that their value is something other than the answer. */
const NO_WRAPPER =
  /error|warn|refus|reject|exclu|missing|invalid|previous|original|sample|example|input|draft|schema|wrong|incorrect|^not?(?:$|[_-])/i;

const ANSWER_KEY = new RegExp(`^(?:final_?)?(?:${ANSWER_WORDS})$`, "i");

/** Gives back the value that one written to an adapted schema stands for. */
export type Restorer = (value: unknown) => unknown;

export class ExpectedAnswer {
  readonly schema: Schema;
  readonly restore: Restorer | undefined;
  /** The properties that it names. */
  readonly keys: Set<string>;
  /** The strings that it lists as whole answers. */
  readonly labels: string[];
  readonly wantsScalars: boolean;
  private readonly titles: Set<string>;
  private readonly knownWords: Set<string>;
  private readonly describesOtherKeys: boolean;

  constructor(schema: Schema, restore?: Restorer) {
    const branches = branchesOf(schema, [schema]);
    const items = branchesOf(
      schema,
      branches.map((node) => node["items"]),
    );
    const values = branches.flatMap((node) =>
      isList(node["enum"]) ? node["enum"] : [node["const"]],
    );
    const types = branches.flatMap((node) => node["type"] ?? []);
    this.schema = schema;
    this.restore = restore;
    this.keys = new Set(namesIn(branches));
    this.labels = values.filter((value) => typeof value === "string");
    this.wantsScalars =
      types.length > 0
        ? this.labels.length > 0 || types.some((type) => type !== "object" && type !== "array")
        : this.keys.size === 0 && items.length === 0;
    const titles = branches.map((node) => node["title"]).filter((one) => typeof one === "string");
    this.titles = new Set(titles.map(bareKey).filter(Boolean));
    this.knownWords = new Set([...this.keys, ...namesIn(items)].map((key) => key.toLowerCase()));
    this.describesOtherKeys = branches.some(
      (node) => node.patternProperties !== undefined || isObject(node["additionalProperties"]),
    );
  }

  /** Whether an answer, or an item of it, has this key in some letter case. */
  knows(key: string): boolean {
    return this.knownWords.has(key.toLowerCase());
  }

  /** Whether a text ends with the schema's title, on a line with a colon or as a tag. */
  endsWithTitle(text: string): boolean {
    if (this.titles.size === 0) return false;
    const line = text.slice(text.lastIndexOf("\n") + 1).replace(/[#*`\t]/g, "");
    const label = (/^([^\n]*)[:\uff1a] *$/.exec(line) ?? /<([^<>/]+)> *$/.exec(line))?.[1];
    return label !== undefined && this.titles.has(bareKey(label));
  }

  /** Whether a text has one of the schema's keys anywhere, even if it is not JSON. */
  hasKeyIn(text: string): boolean {
    return Array.from(text.matchAll(WRITTEN_KEY)).some(([, quoted, bare]) =>
      this.knows(quoted ?? bare ?? ""),
    );
  }

  /** Whether a value is an object with none of the properties that an answer would have. */
  isUnrelated(value: unknown): boolean {
    if (!isObject(value) || this.keys.size === 0 || this.describesOtherKeys) return false;
    return !Object.keys(value).some((key) => this.keys.has(key));
  }

  /** Whether a value is the schema itself, perhaps without its annotations. */
  isSchema(value: unknown): boolean {
    const { schema } = this;
    if (!isObject(value) || typeof schema === "boolean") return false;
    const { properties } = value;
    if (!isObject(properties) || !schema.properties) {
      const hasKeyword = ["type", "$ref", "anyOf", "oneOf"].some((key) => hasOwn(value, key));
      const sameKeys = Object.keys(value).every((key) => hasOwn(schema, key));
      return hasKeyword && sameKeys && fingerprint(value) === fingerprint(schema);
    }
    const described = Object.values(properties).filter(isObject);
    const names = (fields: Fields): string => fingerprint(Object.keys(fields).sort());
    return (
      names(properties) === names(schema.properties) &&
      described.length === Object.keys(properties).length &&
      (value["type"] === "object" || described.some((one) => hasOwn(one, "type")))
    );
  }

  /** Whether a value is an object with one key, which has no meaning of its own. */
  isWrapper(value: unknown): value is Fields {
    const [entry, ...others] = isObject(value) ? Object.entries(value) : [];
    if (!entry || others.length > 0) return false;
    const [key, inner] = entry;
    // Nothing in a lone string or number shows that it is the answer, so its key has to.
    const isVague = !isObject(inner) && !isList(inner) && this.labels.length === 0;
    const namesAnswer = ANSWER_KEY.test(key) || this.titles.has(bareKey(key));
    const hasMeaning = this.knows(key) || NO_WRAPPER.test(key) || (isVague && !namesAnswer);
    return !(hasMeaning || this.isUnrelated(inner) || this.isSchema(inner));
  }
}
