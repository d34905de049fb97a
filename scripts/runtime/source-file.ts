// What a language's parser tells about one file of a runtime.

import type { Import } from "../../src/codegen/runtime-index.js";

export interface Span {
  from: number;
  to: number;
}

export interface Statement extends Span {
  /** The name that it declares. */
  name: string;
  isType: boolean;
  /** The entries of the dictionary or object that is its value. */
  rows: (Span & { key: string })[];
}

export interface SourceFile {
  statements: Statement[];
  imports: Import[];
  /** The runtime's other files that loading it loads, as relative paths with no extension. */
  siblings: string[];
  /** Each use of a name that the file declares or imports. See `firstNeeds` for `isFirst`. */
  references: { name: string; at: number; isFirst?: boolean }[];
  /** Each name that is imported inside a function. */
  lazyImports: { name: string; at: number }[];
}
