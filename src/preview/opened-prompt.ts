// One prompt as it was at the last change, compiled once for all that the page asks about it.

import { type Example, readExamples } from "../authoring/examples.js";
import { type Preview, previewer, strayWarning } from "../authoring/previewer.js";
import { notingFailures } from "../authoring/problem.js";
import { describeAlone } from "../interface/describe.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import type { CompiledPrompt, Entrypoint } from "../prompt/compile.js";
import { strayInputFinder } from "../inputs/strays.js";
import type { Output } from "../project/manifest.js";
import { code, SufleurError } from "../support/errors.js";
import type { Entry } from "./catalog.js";
import { conversationOf, MARKER } from "./conversation.js";
import { requestsOf } from "./exchange.js";
import { formOf } from "./form.js";
import { warningOf } from "./notices.js";
import type { EntrypointForm, JsonObject, Rendering } from "./protocol.js";
import { snippetsOf } from "./snippets.js";

export class OpenedPrompt {
  readonly compiled: CompiledPrompt;
  readonly described: PromptInterface;
  private readonly entry: Entry;
  private readonly outputs: readonly Output[];
  private readonly previews = new Map<Entrypoint, [plain: Preview, marked: Preview]>();

  constructor(entry: Entry, compiled: CompiledPrompt, outputs: readonly Output[]) {
    this.entry = entry;
    this.compiled = compiled;
    this.described = describeAlone(compiled, "typescript");
    this.outputs = outputs;
  }

  forms(): EntrypointForm[] {
    const examples = this.examples();
    return this.compiled.entrypoints.map((entrypoint) => formOf(entrypoint, examples));
  }

  async render(name: string, values: JsonObject): Promise<Rendering> {
    const prompt = this.compiled;
    const entrypoint = prompt.entrypoints.find((one) => one.name === name);
    if (!entrypoint)
      throw new SufleurError(
        `${code(prompt.key)} has no entrypoint ${code(name)}`,
        "choose another",
      );
    const [plain, marked] = await this.previewsOf(entrypoint);
    const inputs = { values, origin: "the inputs" };
    const blanks: SufleurError[] = [];
    const rendered = plain(inputs, (blank) => blanks.push(blank));
    const requests = await requestsOf(this.described, rendered);
    const call = { prompt, entrypoint: name, inputs: values };
    const strays = strayInputFinder(entrypoint.uses)(values);
    return {
      messages: conversationOf(marked(inputs)),
      requests,
      snippets: snippetsOf(call, this.outputs, this.entry.isInManifest),
      warnings: [...strays.map((stray) => strayWarning(name, stray)), ...blanks].map(warningOf),
    };
  }

  /** Those that cannot be read are among the findings of `check`. */
  private examples(): Example[] {
    const { folder } = this.entry;
    if (folder === undefined) return [];
    const passOver = notingFailures([], folder);
    return passOver(() => readExamples(folder, this.compiled, passOver)) ?? [];
  }

  private async previewsOf(entrypoint: Entrypoint): Promise<[Preview, Preview]> {
    const escapeHtml = this.outputs[0]?.escapeHtml ?? false;
    const previews = this.previews.get(entrypoint) ?? [
      previewer(this.compiled, entrypoint, escapeHtml),
      previewer(this.compiled, entrypoint, escapeHtml, MARKER),
    ];
    this.previews.set(entrypoint, previews);
    return previews;
  }
}
