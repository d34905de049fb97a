// The call that renders an entrypoint with the page's inputs, in each language.

import { quote } from "../codegen/escapes.js";
import { group } from "../codegen/layout.js";
import * as python from "../codegen/python/syntax.js";
import * as typescript from "../codegen/typescript/syntax.js";
import type { Output } from "../project/manifest.js";
import { type Api, modelFor } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { STAND_IN_MODEL } from "./exchange.js";
import type { JsonObject, Snippet } from "./protocol.js";

interface Call {
  prompt: LoadedPrompt;
  entrypoint: string;
  inputs: JsonObject;
}

const USUAL_PATH = "generated/prompts";

function pathOf(output: Output | undefined): string {
  const path = output?.path.replaceAll("\\", "/") ?? USUAL_PATH;
  return path.replace(/^\.\/|\/$/g, "");
}

/** The listed API that the prompt has a model for, or else the first. */
function apiOf({ content }: LoadedPrompt, output: Output | undefined): [Api?, boolean?] {
  const own = output?.apis.find((api) => modelFor(api, content.modelConfig) !== undefined);
  const api = own ?? output?.apis[0];
  return api ? [api, own !== undefined] : [];
}

function pythonCall({ prompt, entrypoint, inputs }: Call, output: Output | undefined): string[] {
  const steps = pathOf(output).replace(/\.py$/, "").split("/");
  // A package starts below `src`, and below any folder that cannot be imported.
  const start = steps.findLastIndex(
    (step) => step === "src" || !/^[\p{L}_][\p{L}\d_]*$/u.test(step),
  );
  const module = steps.slice(Math.min(start + 1, steps.length - 1)).join(".");
  const [api, hasModel] = apiOf(prompt, output);
  const model = hasModel ? "" : `, model=${quote(STAND_IN_MODEL)}`;
  const given = [quote(entrypoint), python.literal(inputs)];
  return [
    `from ${module} import get_prompt`,
    "",
    `prompt = get_prompt(${quote(prompt.key)})`,
    python.print(group("rendered = prompt.render(", given, ")")),
    ...(api
      ? [
          `request = prompt.request(${quote(api)}, rendered${model})`,
          `# Pass **request to the SDK, and its reply to prompt.read_reply(${quote(api)}, reply).`,
        ]
      : prompt.output
        ? ["# Send it to a model, and pass the text of the reply to prompt.parse_output(text)."]
        : []),
  ];
}

function typescriptCall(call: Call, output: Output | undefined): string[] {
  const { prompt, entrypoint, inputs } = call;
  const path = pathOf(output);
  const file =
    output?.layout === "dir"
      ? `${path}/index${output.importExtension}`
      : path.replace(/(\.([cm]?)ts)?$/, ".$2js");
  const [api, hasModel] = apiOf(prompt, output);
  const model = hasModel ? "" : `, { model: ${quote(STAND_IN_MODEL)} }`;
  const given = [quote(entrypoint), typescript.literal(inputs)];
  return [
    `import { getPrompt } from ${quote(/^(\.\.)?\//.test(file) ? file : `./${file}`)};`,
    "",
    `const prompt = getPrompt(${quote(prompt.key)});`,
    typescript.print(group("const rendered = prompt.render(", given, ");")),
    ...(api
      ? [
          `const request = prompt.request(${quote(api)}, rendered${model});`,
          `// Pass request to the SDK, and its reply to prompt.readReply(${quote(api)}, reply).`,
        ]
      : prompt.output
        ? ["// Send it to a model, and pass the text of the reply to prompt.parseOutput(text)."]
        : []),
  ];
}

const WRITERS: [Language, title: string, typeof pythonCall][] = [
  ["python", "Python", pythonCall],
  ["typescript", "TypeScript", typescriptCall],
];

export function snippetsOf(call: Call, outputs: readonly Output[], isListed: boolean): Snippet[] {
  return WRITERS.map(([language, title, write]) => {
    const output = outputs.find((one) => one.language === language);
    const lacks = !isListed
      ? {
          message: `${code(call.prompt.key)} is not generated from this folder`,
          hint: "list the folder in a project with `sufleur add`, then run `sufleur generate`",
        }
      : !output && {
          message: `the project generates no ${title}`,
          hint: "add it under `output` in `sufleur.yaml`",
        };
    const notices = lacks ? [warning("notice", lacks.message, lacks.hint)] : [];
    return { language: title, code: `${write(call, output).join("\n")}\n`, notices };
  });
}
