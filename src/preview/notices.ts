import { type Diagnostic, diagnosticOf, error } from "../support/diagnostic.js";
import { errorMessage, SufleurError } from "../support/errors.js";

export function faultOf(thrown: unknown): Diagnostic {
  if (thrown instanceof SufleurError) return diagnosticOf("failure", thrown);
  const message = `unexpected failure: ${errorMessage(thrown)}`;
  return error("failure", message, "this is a bug in sufleur; please report it");
}
