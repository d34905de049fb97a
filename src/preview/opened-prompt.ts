// The forms and renderings of a prompt that loads.

import { strayInputFinder } from "../inputs/strays.js";
import { describeAlone } from "../interface/describe.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import type { Output } from "../project/manifest.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { checkedRenderer, strayWarning } from "../render/renderer.js";
import type { Example } from "../source/examples.js";
import type { Loaded } from "../source/load.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { conversationOf, MARKER } from "./conversation.js";
import { requestsOf } from "./exchange.js";
import { formOf } from "./form.js";
import type { EntrypointForm, JsonObject, Rendering } from "./protocol.js";
import { snippetsOf } from "./snippets.js";

export class OpenedPrompt {
  readonly prompt: LoadedPrompt;
  readonly described: PromptInterface;
  private readonly examples: readonly Example[];
  private readonly isInManifest: boolean;
  private readonly outputs: readonly Output[];

  constructor({ prompt, source }: Loaded, isInManifest: boolean, outputs: readonly Output[]) {
    this.prompt = prompt;
    this.described = describeAlone(prompt, "typescript");
    // Those that cannot be read are among the findings of `check`.
    this.examples = source?.examples.entries ?? [];
    this.isInManifest = isInManifest;
    this.outputs = outputs;
  }

  forms(): EntrypointForm[] {
    return this.prompt.entrypoints.map((entrypoint) => formOf(entrypoint, this.examples));
  }

  async render(name: string, values: JsonObject): Promise<Rendering> {
    const { prompt } = this;
    const entrypoint = prompt.entrypoints.find((one) => one.name === name);
    if (!entrypoint)
      throw new SufleurError(
        `${code(prompt.key)} has no entrypoint ${code(name)}`,
        "choose another",
      );
    const escapeHtml = this.outputs[0]?.escapeHtml ?? false;
    const plain = checkedRenderer(prompt, entrypoint, escapeHtml);
    const marked = checkedRenderer(prompt, entrypoint, escapeHtml, MARKER);
    const inputs = { values, origin: "the inputs" };
    const blanks: Diagnostic[] = [];
    const rendered = plain(inputs, (blank) => blanks.push(blank));
    const requests = await requestsOf(this.described, rendered);
    const call = { prompt, entrypoint: name, inputs: values };
    const strays = strayInputFinder(entrypoint.uses)(values);
    return {
      messages: conversationOf(marked(inputs)),
      requests,
      snippets: snippetsOf(call, this.outputs, this.isInManifest),
      warnings: [...strays.map((stray) => strayWarning(name, stray)), ...blanks],
    };
  }
}
