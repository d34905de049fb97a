// Copies what a schema's `$ref`s name in other files into its own `$defs`, so that it stands alone.

import { basename, dirname, extname, resolve } from "node:path";
import { ANNOTATIONS } from "../schema/keywords.js";
import { mapSubschemas, References } from "../schema/references.js";
import { getOrCreate } from "../support/collections.js";
import { diagnosticOf } from "../support/diagnostic.js";
import { code, shownPath, SufleurError } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject, pointerKeys } from "../support/json.js";
import { type Located, partOf, valueAt } from "../support/located.js";
import type { Files } from "./files.js";
import type { Reading } from "./reading.js";
import { readSchemaFile } from "./schema-file.js";
import { fileIn, fragmentOf } from "./schema-values.js";

interface SchemaDocument {
  path: string;
  data: Located;
  references: References;
}

/** A schema inside a document. */
interface Part {
  document: SchemaDocument;
  node: Json;
  pointer: string;
}

/** These tie a schema to its own file, and mean nothing or harm in a copy. */
const FILE_KEYWORDS = ["$schema", "$id", "$anchor", "$defs", "definitions"];

function documentOf(files: Files, path: string, data: Located): SchemaDocument {
  return { path: files.realPath(path), data, references: new References(data.value) };
}

function keyOf({ document, pointer }: Part): string {
  return `${document.path}#${pointer}`;
}

class Bundler {
  private readonly own: SchemaDocument;
  private readonly reading: Reading;
  private readonly documents = new Map<string, SchemaDocument>();
  /** What the bundle's own references call each part. */
  private readonly addresses = new Map<string, string>();
  private readonly copied = new Map<string, Part>();
  private readonly takenNames = new Set<string>();
  private root: Part;

  constructor(path: string, data: Located, reading: Reading) {
    this.own = documentOf(reading.files, path, data);
    this.reading = reading;
    this.documents.set(this.own.path, this.own);
    this.root = { document: this.own, node: data.value, pointer: "" };
  }

  bundle(): Located {
    const top = this.top();
    if (!isJsonObject(top)) return { ...this.own.data, value: top };
    const definitions = isJsonObject(top.$defs) ? { ...top.$defs } : {};
    // Copying one part can add more, which this loop then reaches.
    for (const [name, part] of this.copied) definitions[name] = this.copy(part);
    const locationOf: Located["locationOf"] = (path) => {
      const copied = path[0] === "$defs" ? this.copied.get(String(path[1])) : undefined;
      const { document, pointer } = copied ?? this.root;
      return partOf(document.data, pointerKeys(pointer)).locationOf(copied ? path.slice(2) : path);
    };
    const value = this.copied.size > 0 ? { ...top, $defs: definitions } : top;
    return { name: this.own.data.name, value, locationOf };
  }

  /** A schema that only points to another becomes that one, as providers want an object at the top. */
  private top(): Json {
    let annotations: JsonObject = {};
    this.addresses.set(keyOf(this.root), "#");
    while (isJsonObject(this.root.node)) {
      const { $ref, ...rest } = this.root.node;
      const isAlias = Object.keys(rest).every((key) => ANNOTATIONS.has(key) && key !== "$defs");
      const target = isAlias && typeof $ref === "string" ? this.target(this.root, $ref) : undefined;
      if (!target || target.document === this.own || this.addresses.has(keyOf(target))) break;
      annotations = { ...rest, ...annotations };
      this.addresses.set(keyOf((this.root = target)), "#");
    }
    const { document, node } = this.root;
    if (document === this.own && isJsonObject(node) && isJsonObject(node.$defs))
      for (const name of Object.keys(node.$defs)) this.takenNames.add(name);
    const top = this.copy(this.root);
    if (document === this.own || !isJsonObject(top) || !isJsonObject(node)) return top;
    return { ...(node.$schema !== undefined && { $schema: node.$schema }), ...top, ...annotations };
  }

  private copy(part: Part): Json {
    const { document, node, pointer } = part;
    if (!isJsonObject(node)) return node;
    const staysInPlace = document === this.own && document === this.root.document;
    const kept = Object.entries(node).filter(
      ([key]) => staysInPlace || !FILE_KEYWORDS.includes(key),
    );
    const copy = mapSubschemas(Object.fromEntries(kept), (child, step) =>
      this.copy({ document, node: child, pointer: pointer + step }),
    );
    if (typeof node.$ref !== "string") return copy;
    if (staysInPlace && document.references.resolve(node, node.$ref)) return copy;
    const target = this.target(part, node.$ref);
    if (target) return { ...copy, $ref: this.addressOf(target) };
    // Left as it is, it could come to mean a part of the schema that it is copied into.
    if (!staysInPlace && node.$ref.startsWith("#")) throw this.pointsToNothing(part, node.$ref);
    return copy;
  }

  private addressOf(part: Part): string {
    return getOrCreate(this.addresses, keyOf(part), () => {
      const { document, pointer } = part;
      if (document === this.own && document === this.root.document) return `#${encodeURI(pointer)}`;
      const file = basename(document.path, extname(document.path)).replace(/\.schema$/, "");
      const word = pointerKeys(pointer).at(-1) ?? file;
      const stem = word.replace(/\W+/g, "_").replace(/^_+/, "") || "Definition";
      let name = stem;
      for (let suffix = 2; this.takenNames.has(name); suffix++) name = `${stem}${suffix}`;
      this.takenNames.add(name);
      this.copied.set(name, part);
      return `#/$defs/${name}`;
    });
  }

  private target(from: Part, reference: string): Part | undefined {
    const near = from.document.references.resolve(from.node as JsonObject, reference);
    if (near) return { ...near, document: from.document };
    const file = fileIn(reference);
    if (file === undefined) return undefined;
    const path = resolve(dirname(from.document.path), file);
    const { files, diagnostics, sharedPaths } = this.reading;
    sharedPaths.add(path);
    if (!files.exists(path)) {
      // Beside an `$id` that is a URL, it names a document on that host.
      const id = valueAt(from.document.data.value, ["$id"]);
      if (typeof id === "string" && /^https?:/.test(id)) return undefined;
      const message = `${code(reference)} names ${shownPath(path)}, which does not exist`;
      const fault = this.faultAt(
        from,
        message,
        "a path in `$ref` starts at the file that holds it",
      );
      // A bare name may have been meant as an identifier, and such a schema has always generated.
      if (/^\.\.?\//.test(file)) throw fault;
      diagnostics.push(diagnosticOf("missing-file", fault));
      return undefined;
    }
    const document = getOrCreate(this.documents, files.realPath(path), () => {
      const { data, warnings } = readSchemaFile(files, path);
      diagnostics.push(...warnings);
      return documentOf(files, path, data);
    });
    const top = document.data.value;
    const far = isJsonObject(top)
      ? document.references.resolve(top, fragmentOf(reference))
      : undefined;
    if (!far) throw this.pointsToNothing(from, reference);
    return { ...far, document };
  }

  private pointsToNothing(from: Part, reference: string): SufleurError {
    const hint =
      "name a file that holds a schema, or a part of one, as in `types.json#/$defs/Address`";
    return this.faultAt(from, `${code(reference)} points to no schema`, hint);
  }

  private faultAt({ document, pointer }: Part, message: string, hint: string): SufleurError {
    return new SufleurError(
      message,
      hint,
      document.data.locationOf([...pointerKeys(pointer), "$ref"]),
    );
  }
}

/** `path` is the file that holds `data`. */
export function bundleSchema(path: string, data: Located, reading: Reading): Located {
  const namesOtherDocument = /"\$ref":"[^#]/.test(JSON.stringify(data.value));
  return namesOtherDocument ? new Bundler(path, data, reading).bundle() : data;
}
