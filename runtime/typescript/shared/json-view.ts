// A program's objects, seen as JSON. `json_view.py` does the same for Python.

/** A value that has no text. `render` says which input it is. */
export class UnfitError extends TypeError {
  readonly value: unknown;
  readonly fault: string;

  constructor(value: unknown, advice: string) {
    const { constructor, [Symbol.toStringTag]: tag } = Object(value) as Record<
      PropertyKey,
      unknown
    >;
    const type = typeof tag === "string" ? tag : (constructor as { name: string }).name;
    const fault = `is of type ${type}, which has no text: ${advice}`;
    super(`[sufleur] A value ${fault}`);
    this.value = value;
    this.fault = fault;
  }
}

/** Whether a render is under way, and each object that it has met, with its view. */
export const presentRender: { isOn: boolean; views: Map<object, unknown> | undefined } = {
  isOn: false,
  views: undefined,
};

const SPENT = new WeakSet();

/** The prototypes of an object's class, from its own upwards and without `Object`'s. */
export function classesOf(value: object): object[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype && Object.getPrototypeOf(prototype) ? [prototype, ...classesOf(prototype)] : [];
}

/** The getters and the data that a class gives an instance, but no method or private name. */
function inheritedBy(instance: object): Map<string, PropertyDescriptor> {
  const members = new Map<string, PropertyDescriptor>();
  for (const holder of classesOf(instance).reverse()) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      const isHidden = typeof member.value === "function" || /^_|^constructor$/.test(name);
      if (isHidden) members.delete(name);
      else members.set(name, member);
    }
  }
  return members;
}

/** Adds what `instance` inherits to `fields`. A getter runs when it is asked for, and once. */
function withInherited(fields: object, instance: object): object {
  const inherited = inheritedBy(instance);
  if (inherited.size === 0) return fields;
  const view = Object.create(null) as object;
  function add(name: string, holder: object, enumerable: boolean): void {
    const get = (): unknown => {
      const value: unknown = Reflect.get(holder, name);
      Object.defineProperty(view, name, { value });
      return value;
    };
    if (!(name in view)) Object.defineProperty(view, name, { get, enumerable, configurable: true });
  }
  // `toJSON` alone says what is printed. Without it, the getter `total` speaks for `_total`.
  const printsGetters = fields === instance;
  for (const name of Object.keys(fields))
    add(
      name,
      fields,
      !(printsGetters && inherited.has(name.replace(/^_/, "")) && name.startsWith("_")),
    );
  for (const name of Object.getOwnPropertyNames(fields)) add(name, fields, false);
  for (const [name, member] of inherited)
    add(name, instance, printsGetters && (member.enumerable === true || "get" in member));
  return view;
}

/** An object's own names, and its getters. */
export function fieldsOf(value: object): Record<string, unknown> {
  return withInherited(value, value) as Record<string, unknown>;
}

function itemsOf(value: Iterable<unknown>): unknown[] {
  if (SPENT.has(value)) throw new UnfitError(value, "it is used up, so pass an array or a new one");
  const iterator = value[Symbol.iterator]();
  if (iterator === (value as unknown)) SPENT.add(value);
  return Array.from({ [Symbol.iterator]: () => iterator });
}

function entriesAsFields(map: Map<unknown, unknown>): object {
  const fields = Object.fromEntries(map) as object;
  const hasObjectKey = Array.from(map.keys()).some((key) => String(key) === "[object Object]");
  if (hasObjectKey || Reflect.ownKeys(fields).length < map.size)
    throw new UnfitError(map, "give each entry a different text as its key");
  return fields;
}

function convert(value: object): unknown {
  const { toJSON, then } = value as Record<string, unknown>;
  if (value instanceof Date && Number.isNaN(value.getTime()))
    throw new UnfitError(value, "it is no valid date");
  if (typeof toJSON === "function") {
    const json: unknown = toJSON.call(value);
    const hasFields = typeof json === "object" && json !== null && !Array.isArray(json);
    return hasFields ? withInherited(json, value) : json;
  }
  if (typeof then === "function" || Symbol.asyncIterator in value)
    throw new UnfitError(value, "await it first");
  if (value instanceof Number || value instanceof String || value instanceof Boolean)
    return value.valueOf();
  if (value instanceof Map) return entriesAsFields(value);
  return Symbol.iterator in value ? itemsOf(value as Iterable<unknown>) : fieldsOf(value);
}

/** A JSON value, one level deep. A render reads each iterator only once. */
export function viewOf(value: object): unknown {
  if (!presentRender.isOn) return convert(value);
  const views = (presentRender.views ??= new Map<object, unknown>());
  if (!views.has(value)) views.set(value, convert(value));
  return views.get(value);
}

const ORIGINS = new WeakMap<object, unknown>();

/** Lets a changed copy of an object's items keep that object's fields and text. */
export function inPlaceOf(origin: unknown, items: unknown[]): unknown[] {
  ORIGINS.set(items, origin);
  return items;
}

export function originOf(value: unknown): unknown {
  return (Array.isArray(value) ? ORIGINS.get(value) : undefined) ?? value;
}

/** Where a value is, among the inputs that the present render has read. */
export function pathOf(wanted: unknown, root: unknown): string | undefined {
  const paths = new Map<unknown, string>([[root, ""]]);
  const getters: [read: () => unknown, path: string][] = [];
  for (const [value, path] of paths) {
    if (typeof value !== "object" || value === null) continue;
    const view: object = presentRender.views?.get(value) ?? value;
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(view))) {
      const inner = Array.isArray(view) ? `${path}[${key}]` : `${path}.${key}`;
      if (!paths.has(member.value)) paths.set(member.value, inner);
      if (member.get && view === value)
        getters.push([(): unknown => Reflect.get(view, key), inner]);
    }
  }
  // An object's own getter may give a new value each time.
  const kind = (value: unknown): unknown => Object.getPrototypeOf(Object(value));
  return paths.get(wanted) ?? getters.find(([read]) => kind(read()) === kind(wanted))?.[1];
}

/** An input that a tag cannot take. `render` says which it is. */
export function wrongInput(value: unknown, fault: string): UnfitError {
  return Object.assign(new UnfitError(value, ""), { fault });
}
