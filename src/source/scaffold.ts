import { formatRef, type Ref } from "../prompt/ref.js";

const TEMPLATE = `{{@role system}}
You answer questions briefly and precisely.

Reply with JSON that matches this schema:
{{@outputSchema}}

{{@role user}}
{{question}}{{@type string}}{{@doc What the user wants to know}}
`;

const OUTPUT_SCHEMA = `{
  "type": "object",
  "properties": {
    "answer": { "type": "string", "description": "The answer, in a sentence or two" }
  },
  "required": ["answer"]
}
`;

/** The files of a new prompt, by path. The template is last, since no folder passes `check` without one. */
export function scaffold(ref: Ref): Map<string, string> {
  const promptYaml = `name: '${formatRef(ref)}'\nversion: 0.1.0\ndescription: Answers a question\nentrypoints:\n  - main\n`;
  return new Map([
    ["output-schema.json", OUTPUT_SCHEMA],
    ["prompt.yaml", promptYaml],
    ["files/main.mustache", TEMPLATE],
  ]);
}
