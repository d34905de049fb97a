import { type Json, own } from "./json.js";
import type { Location } from "./location.js";

export type DataPath = readonly PropertyKey[];

/** Data that can say where each part of it was written. */
export interface Located {
  name: string;
  value: Json;
  /** Where the key at `path` stands, or the nearest thing around it. */
  locationOf(path: DataPath): Location;
}

export function valueAt(value: Json, path: DataPath): Json | undefined {
  return path.reduce<Json | undefined>(
    (holder, key) =>
      typeof holder === "object" && holder
        ? own(holder as Record<string, Json>, String(key))
        : undefined,
    value,
  );
}

/** The data at a path, which still knows where it was written. */
export function partOf(data: Located, path: DataPath): Located {
  return {
    name: data.name,
    value: valueAt(data.value, path) ?? null,
    locationOf: (inner) => data.locationOf([...path, ...inner]),
  };
}
