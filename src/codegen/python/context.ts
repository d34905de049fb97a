import type { Context } from "../context.js";

export interface PythonContext extends Context {
  /** Whether classes are defined when first used, which keeps a large module quick to import. */
  defersClasses: boolean;
}
