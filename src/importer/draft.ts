// What each format's reader makes of one file.

import type { ModelConfig } from "../prompt/version.js";
import type { Warn } from "../support/diagnostic.js";
import type { Json, JsonObject } from "../support/json.js";
import type { NamedText } from "../support/text-file.js";
import type { Setting } from "./setting.js";
import { Input } from "./template/input.js";
import type { Piece } from "./template/pieces.js";

/** As `prompt.yaml` lists it. */
export interface ToolEntry {
  alias: string;
  ref?: string;
  version?: string;
  description?: string;
  input_schema?: Json;
  output_schema?: Json;
}

/** What all the entrypoints of a prompt share. */
export interface Settings {
  description: string;
  version?: string;
  modelConfig?: ModelConfig;
  outputSchema?: Json;
  tools: ToolEntry[];
  metadata: JsonObject;
}

export interface Sample {
  name: string;
  /** Each input's value, where the file gives it. */
  values: [string, Setting][];
  place: Setting;
}

export interface Draft {
  /** Set where the file overrides what its own name says. */
  name?: string | undefined;
  variant?: string | undefined;
  settings: Settings;
  inputs: Input;
  pieces: Piece[];
  samples: Sample[];
}

export interface Reading {
  path: string;
  /** Its lines end in LF. */
  file: NamedText;
  warn: Warn;
}

export function emptyDraft(): Draft {
  return {
    settings: { description: "", tools: [], metadata: {} },
    inputs: new Input(),
    pieces: [],
    samples: [],
  };
}
