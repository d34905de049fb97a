import accessor from "../../../templates/typescript/accessor.ts?raw";
import arrayRules from "../../../templates/typescript/array-rules.ts?raw";
import candidates from "../../../templates/typescript/candidates.ts?raw";
import chat from "../../../templates/typescript/chat.ts?raw";
import combinators from "../../../templates/typescript/combinators.ts?raw";
import contract from "../../../templates/typescript/contract.ts?raw";
import formats from "../../../templates/typescript/formats.ts?raw";
import lenientJson from "../../../templates/typescript/lenient-json.ts?raw";
import objectRules from "../../../templates/typescript/object-rules.ts?raw";
import parse from "../../../templates/typescript/parse.ts?raw";
import render from "../../../templates/typescript/render.ts?raw";
import rules from "../../../templates/typescript/rules.ts?raw";
import scopes from "../../../templates/typescript/scopes.ts?raw";
import sdk from "../../../templates/typescript/sdk.ts?raw";
import tools from "../../../templates/typescript/tools.ts?raw";
import valueRules from "../../../templates/typescript/value-rules.ts?raw";
import values from "../../../templates/typescript/values.ts?raw";
import visit from "../../../templates/typescript/visit.ts?raw";
import { Runtime, type ValidatorNeeds } from "../runtime.js";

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
  lenientJson,
  candidates,
  parse,
  tools,
  sdk,
];

/** What a module passes on to its users. The rest is exported only between the runtime's files. */
const PUBLIC =
  /^(Serializer|Role|Message|(Prompt|Chat)Output|RenderOptions|Parse[A-Z]\w+|Tool[A-Z]\w+|DispatchResult|(openai|anthropic)\w+)$/;

export function typescriptRuntime(): Runtime {
  return new Runtime(
    {
      imports: /^import (?:type )?\{([^}]*)\} from .*\n/gm,
      declaration: /^(?:export |declare )?(?:function|class|const|type|interface) (\w+)/,
      comments: /^ *(\/\/.*|\/\*\*[^]*?\*\/)$/gm,
    },
    FILES,
  );
}

export function printRuntime(runtime: Runtime, validator: ValidatorNeeds): string {
  runtime.keepRows("RULES", validator.keywords);
  runtime.keepRows("FORMATS", validator.formats);
  return runtime
    .select()
    .map(({ name, text }) => (PUBLIC.test(name) ? text : text.replace(/^export /m, "")))
    .join("\n\n");
}
