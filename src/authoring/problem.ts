import type { Position } from "../support/errors.js";

export interface Problem {
  severity: "error" | "warning";
  rule: string;
  message: string;
  hint: string;
  position: Position;
}
