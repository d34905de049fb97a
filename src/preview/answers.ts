// Answers the page's questions. A prompt is found by its id in the list, never by a path.

import { setImmediate } from "node:timers/promises";
import * as z from "zod/mini";
import type { Problem } from "../authoring/problem.js";
import { readSource } from "../authoring/source-folder.js";
import { APIS } from "../prompt/apis.js";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import type { Project } from "../project/project.js";
import { compareSides } from "../release/comparison.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject } from "../support/json.js";
import { type Catalog, type Entry, readCatalog, type Subject } from "./catalog.js";
import { parseReply } from "./exchange.js";
import { faultOf, warningOf } from "./notices.js";
import { OpenedPrompt } from "./opened-prompt.js";
import type { Detail, Difference, JsonObject, Notice } from "./protocol.js";

/** What the commands `check` and `diff` do. */
export interface Services {
  check(folder: string): Promise<Problem[]>;
  latest(project: Project | undefined, ref: Ref): Promise<PromptVersion | undefined>;
}

const id = z.string();

const Question = z.discriminatedUnion("ask", [
  z.object({ ask: z.literal("list") }),
  z.object({ ask: z.literal("broken") }),
  z.object({ ask: z.literal("detail"), id }),
  z.object({ ask: z.literal("difference"), id }),
  z.object({ ask: z.literal("parse"), id, reply: z.string(), api: z.nullable(z.enum(APIS)) }),
  z.object({
    ask: z.literal("render"),
    id,
    entrypoint: z.string(),
    inputs: z.custom<JsonObject>(isJsonObject),
  }),
]);

function hasError(problems: readonly Notice[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}

/** Reads each file once at most, so a new one is made after each change. */
export class Answers {
  private readonly subject: Subject;
  private readonly services: Services;
  private readonly opened = new Map<Entry, OpenedPrompt>();
  private knownCatalog: Catalog | undefined;
  private knownBroken: Promise<string[]> | undefined;

  constructor(subject: Subject, services: Services) {
    this.subject = subject;
    this.services = services;
  }

  get catalog(): Catalog {
    return (this.knownCatalog ??= readCatalog(this.subject));
  }

  async answer(given: unknown): Promise<unknown> {
    const { data: question } = Question.safeParse(given);
    if (!question)
      throw new SufleurError("the server does not know this question", "reload the page");
    if (question.ask === "list") return this.catalog.entries.map(({ listed }) => listed);
    if (question.ask === "broken") return (this.knownBroken ??= this.broken());
    const entry = this.catalog.entries.find(({ listed }) => listed.id === question.id);
    if (!entry)
      throw new SufleurError(`there is no prompt ${code(question.id)}`, "choose one from the list");
    if (question.ask === "detail") return this.detail(entry);
    if (question.ask === "difference") return this.difference(entry);
    const prompt = await this.open(entry);
    return question.ask === "render"
      ? prompt.render(question.entrypoint, question.inputs)
      : parseReply(prompt.described, question.reply, question.api);
  }

  private async open(entry: Entry): Promise<OpenedPrompt> {
    const outputs = this.catalog.project?.manifest.outputs ?? [];
    const prompt =
      this.opened.get(entry) ?? new OpenedPrompt(entry, await entry.compile(), outputs);
    this.opened.set(entry, prompt);
    return prompt;
  }

  private async detail(entry: Entry): Promise<Detail> {
    const { folder } = entry;
    let problems: Notice[] = [];
    try {
      if (folder !== undefined) problems = await this.services.check(folder);
      const prompt = await this.open(entry);
      const { diagnostics, output } = prompt.compiled;
      if (folder === undefined) problems = diagnostics;
      return { entrypoints: prompt.forms(), problems, hasOutput: output !== undefined, apis: APIS };
    } catch (error) {
      if (!hasError(problems)) problems.unshift(faultOf(error));
      return { entrypoints: [], problems, hasOutput: false, apis: APIS };
    }
  }

  private async broken(): Promise<string[]> {
    const ids: string[] = [];
    for (const entry of this.catalog.entries) {
      // Questions about the open prompt do not wait for all the others to be checked.
      await setImmediate();
      if (hasError((await this.detail(entry)).problems)) ids.push(entry.listed.id);
    }
    return ids;
  }

  private async difference({ folder, listed }: Entry): Promise<Difference | null> {
    if (folder === undefined) {
      throw new SufleurError(
        `${code(listed.name)} is a published version itself`,
        "run `sufleur outdated` to see whether there is a newer one",
      );
    }
    const source = readSource(folder);
    const ref = source.files.promptYaml?.ref;
    if (!ref) {
      throw new SufleurError(
        `${code(listed.folder ?? folder)} has no name to find its published versions by`,
        "give it a `prompt.yaml` with a `name`",
      );
    }
    const latest = await this.services.latest(this.catalog.project, ref);
    if (!latest) return null;
    const { examples = [], warnings, ...rest } = await compareSides(latest, source, formatRef(ref));
    const published = latest.content.version;
    return { ...rest, published, examples, warnings: warnings.map(warningOf) };
  }
}
