// A schema that is enforced: its constant, its models, and the `_Contract` that joins them.

import { constantCase } from "../../interface/names.js";
import type { ParsedType } from "../../interface/prompt-interface.js";
import { isJsonObject, type Json } from "../../support/json.js";
import type { Context } from "../context.js";
import { type Doc, group, wrap } from "../layout.js";
import { hasLaxNull, isExact } from "./fast-path.js";
import { printModels } from "./models.js";
import { hasNestedTrials } from "./trials.js";
import { literal, print } from "./syntax.js";

interface PrintedContract {
  declarations: string[];
  /** The constant that holds the schema as it was written. */
  schemaName: string;
  contract: Doc;
}

export function printContract(type: ParsedType, context: Context): PrintedContract {
  const { name, contract, attributes } = type;
  const { use, names } = context;
  const declarations = printModels(type, context);
  const hasAliases = Array.from(attributes).some(([{ key }, attribute]) => attribute !== key);
  const constant = (suffix: string, value: Json): string => {
    const constantName = names.claim(`_${constantCase(name)}_${suffix}`);
    const annotation = isJsonObject(value) ? `dict[str, ${use("Any")}]` : use("Any");
    declarations.push(print(wrap(`${constantName}: ${annotation} = `, literal(value))));
    return constantName;
  };
  const schemaName = constant("SCHEMA", contract.original);
  const values = [
    contract.isAsWritten ? schemaName : constant("RULES", contract.schema as Json),
    `lambda: ${name}`,
  ];
  const isInsideOut = hasNestedTrials(type.shape);
  if (!hasAliases && !isInsideOut && isExact(contract))
    values.push("exact=True", ...(hasLaxNull(contract) ? ["lax_null=True"] : []));
  context.schemas.push(contract.schema);
  const kind = use(isInsideOut ? "_InsideOutContract" : "_Contract");
  return { declarations, schemaName, contract: group(`${kind}(`, values, ")") };
}
