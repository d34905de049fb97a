import accessor from "../../../templates/python/accessor.py?raw";
import arrayRules from "../../../templates/python/array_rules.py?raw";
import candidates from "../../../templates/python/candidates.py?raw";
import chat from "../../../templates/python/chat.py?raw";
import combinators from "../../../templates/python/combinators.py?raw";
import contract from "../../../templates/python/contract.py?raw";
import deferring from "../../../templates/python/deferring.py?raw";
import formats from "../../../templates/python/formats.py?raw";
import lenientJson from "../../../templates/python/lenient_json.py?raw";
import models from "../../../templates/python/models.py?raw";
import objectRules from "../../../templates/python/object_rules.py?raw";
import parse from "../../../templates/python/parse.py?raw";
import render from "../../../templates/python/render.py?raw";
import rules from "../../../templates/python/rules.py?raw";
import scopes from "../../../templates/python/scopes.py?raw";
import sdk from "../../../templates/python/sdk.py?raw";
import tools from "../../../templates/python/tools.py?raw";
import valueRules from "../../../templates/python/value_rules.py?raw";
import values from "../../../templates/python/values.py?raw";
import visit from "../../../templates/python/visit.py?raw";
import { Runtime } from "../runtime.js";

/** Each file comes after those that it imports. */
const FILES = [
  values,
  scopes,
  chat,
  render,
  accessor,
  formats,
  visit,
  valueRules,
  combinators,
  arrayRules,
  objectRules,
  rules,
  contract,
  models,
  deferring,
  lenientJson,
  candidates,
  parse,
  tools,
  sdk,
];

export function pythonRuntime(): Runtime {
  return new Runtime(
    {
      imports: /^(?:from \S+ )?import (\([^)]*\)|.*)\n/gm,
      declaration: /^(?:class |def |if TYPE_CHECKING:\s+(?:from .* as )?)?(\w+)/,
      comments: /^ *(#.*|"""[^]*?""")$/gm,
    },
    FILES,
  );
}
