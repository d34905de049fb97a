// Answers the page's questions. A prompt is found by its id in the list, never by a path.

import { setImmediate } from "node:timers/promises";
import * as z from "zod/mini";
import type { Project } from "../project/project.js";
import { APIS } from "../prompt/apis.js";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import { compareSides } from "../release/comparison.js";
import { WorkCache } from "../source/work-cache.js";
import { isError } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject } from "../support/json.js";
import { type Catalog, type Entry, readCatalog, type Subject } from "./catalog.js";
import { parseReply } from "./exchange.js";
import { OpenedPrompt } from "./opened-prompt.js";
import type { Detail, Difference, JsonObject } from "./protocol.js";

/** Undefined where nothing is published. */
type FetchLatest = (project: Project | undefined, ref: Ref) => Promise<PromptVersion | undefined>;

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

export class Answers {
  private readonly subject: Subject;
  private readonly fetchLatest: FetchLatest;
  private readonly known = new WorkCache<Entry>();
  private knownCatalog: Catalog | undefined;

  constructor(subject: Subject, fetchLatest: FetchLatest) {
    this.subject = subject;
    this.fetchLatest = fetchLatest;
  }

  get catalog(): Catalog {
    return (this.knownCatalog ??= readCatalog(this.subject, this.known));
  }

  /** Has the next question look at the files again. */
  forget(): void {
    this.knownCatalog = undefined;
  }

  async answer(given: unknown): Promise<unknown> {
    const { data: question } = Question.safeParse(given);
    if (!question)
      throw new SufleurError("the server does not know this question", "reload the page");
    if (question.ask === "list") return this.catalog.entries.map(({ listed }) => listed);
    if (question.ask === "broken") return this.broken();
    const entry = this.catalog.entries.find(({ listed }) => listed.id === question.id);
    if (!entry)
      throw new SufleurError(`there is no prompt ${code(question.id)}`, "choose one from the list");
    if (question.ask === "detail") return this.detail(entry);
    if (question.ask === "difference") return this.difference(entry);
    const prompt = this.open(entry);
    return question.ask === "render"
      ? prompt.render(question.entrypoint, question.inputs)
      : parseReply(prompt.described, question.reply, question.api);
  }

  private open({ prompt, source, listed }: Entry): OpenedPrompt {
    if (prompt instanceof SufleurError) throw prompt;
    const { outputs = [], dependencies = [] } = this.catalog.project?.manifest ?? {};
    const isInManifest = dependencies.some(({ key }) => key === listed.id);
    return new OpenedPrompt(
      { prompt: { ...prompt, key: listed.name }, source },
      isInManifest,
      outputs,
    );
  }

  private async detail(entry: Entry): Promise<Detail> {
    const opened = entry.prompt instanceof SufleurError ? undefined : this.open(entry);
    const [problems, hasOutput] = [await entry.problems(), opened?.prompt.output !== undefined];
    return { entrypoints: opened?.forms() ?? [], problems, hasOutput, apis: APIS };
  }

  private async broken(): Promise<string[]> {
    const ids: string[] = [];
    for (const entry of this.catalog.entries) {
      // Questions about the open prompt do not wait for all the others to be checked.
      await setImmediate();
      if ((await entry.problems()).some(isError)) ids.push(entry.listed.id);
    }
    return ids;
  }

  private async difference({ folder, listed, prompt, source }: Entry): Promise<Difference | null> {
    if (folder === undefined) {
      throw new SufleurError(
        `${code(listed.name)} is a published version itself`,
        "run `sufleur outdated` to see whether there is a newer one",
      );
    }
    if (prompt instanceof SufleurError) throw prompt;
    const ref = source?.files.promptYaml?.ref;
    if (!ref) {
      throw new SufleurError(
        `${code(listed.folder ?? folder)} has no name to find its published versions by`,
        "give it a `prompt.yaml` with a `name`",
      );
    }
    const latest = await this.fetchLatest(this.catalog.project, ref);
    if (!latest) return null;
    const { examples = [], warnings, ...rest } = await compareSides(latest, source, formatRef(ref));
    const published = latest.content.version;
    return { ...rest, published, examples, warnings };
  }
}
