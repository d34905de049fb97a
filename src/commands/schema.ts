import manifestSchema from "../../schemas/sufleur.schema.json?raw";
import { printText } from "../terminal/output.js";

export function run(): void {
  printText(manifestSchema);
}
