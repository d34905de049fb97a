// How the rendered text of a folder's examples changes between two versions.

import type { MultipartChat } from "../../runtime/typescript/rendering/multipart.js";
import { unifiedDiff } from "../compat/text-diff.js";
import { contentSha } from "../prompt/digests.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { checkedRenderer } from "../render/renderer.js";
import type { Example } from "../source/examples.js";
import { examplesOf, type Source } from "../source/load.js";
import { code, orFailure, SufleurError } from "../support/errors.js";

export interface ExampleChange {
  name: string;
  entrypoint: string;
  /** A unified diff. Empty where the new version cannot render the example. */
  diff: string;
  /** Why one of the versions cannot. */
  note?: string;
}

type Message = MultipartChat["messages"][number];

/** With each role and mark, since those change a request as much as its words do. */
function messageText({ role, content }: Message): string {
  const parts =
    typeof content === "string"
      ? [content]
      : content.flatMap((part) => [
          part.type === "text" ? part.text : "[media]",
          ...(part.cache ? ["[cache]"] : []),
        ]);
  return [`[${role}]`, ...parts].join("\n");
}

function rendered(prompt: LoadedPrompt, example: Example): string | SufleurError {
  const { name } = example.entrypoint;
  const entrypoint = prompt.entrypoints.find((one) => one.name === name);
  if (!entrypoint) return new SufleurError(`it has no entrypoint ${code(name)}`, "");
  return orFailure(() => {
    const output = checkedRenderer(prompt, entrypoint)(example.inputs);
    const { messages } = output as Partial<MultipartChat>;
    return messages ? messages.map(messageText).join("\n") : output.prompt;
  });
}

/** Both versions get the same inputs. Undefined where the folder has no examples. */
export async function exampleChanges(
  source: Source,
  old: LoadedPrompt,
  next: LoadedPrompt,
): Promise<ExampleChange[] | undefined> {
  const examples = examplesOf(source);
  if (!examples) return undefined;
  if (contentSha(old.content) === contentSha(next.content)) return [];
  const changes: ExampleChange[] = [];
  for (const example of examples) {
    const { name, entrypoint } = example;
    const [was, is] = [rendered(old, example), rendered(next, example)];
    if (was === is) continue;
    const label = `examples/${name}${next.entrypoints.length > 1 ? ` (${entrypoint.name})` : ""}`;
    const [side, failure] = is instanceof SufleurError ? ["new", is] : ["old", was];
    const texts = [was, is].filter((result) => typeof result === "string");
    // Most texts end in no newline, which a diff would remark on each time.
    const end = texts.every((text) => text.endsWith("\n")) ? "" : "\n";
    const textOf = (result: string | SufleurError): string =>
      typeof result === "string" ? result + end : "";
    changes.push({
      name,
      entrypoint: entrypoint.name,
      diff: is instanceof SufleurError ? "" : await unifiedDiff(label, textOf(was), textOf(is)),
      ...(failure instanceof SufleurError && {
        note: `the ${side} version cannot render the example ${code(name)}: ${failure.message}`,
      }),
    });
  }
  return changes;
}
