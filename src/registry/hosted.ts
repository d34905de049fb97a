import * as z from "zod/mini";
import { DRAFT } from "../prompt/range.js";
import type { PromptContent, PromptFile, PromptVersion } from "../prompt/version.js";
import { present } from "../support/collections.js";
import { isJsonObject, type Json, mapValues } from "../support/json.js";
import { decisionSpecIn } from "./decision-spec.js";
import type { Answer, GraphqlClient, Selection } from "./graphql.js";
import { noVersion, type Registry, type Wanted } from "./registry.js";
import {
  acceptContent,
  AnyJson,
  checkReply,
  OptionalText,
  toolFields,
  versionFields,
  VersionNumber,
} from "./replies.js";

const FILE_FIELDS = "name content isEntrypoint inputSchema";

const VERSION_FIELDS =
  "version status metadata outputSchema modelConfig { provider model parameters } " +
  "tools { alias toolVersion { version status modelDescription inputSchema outputSchema " +
  "tool { name workspace { name } } } }";

const CONTENT_FIELDS = `${VERSION_FIELDS} files { ${FILE_FIELDS} }`;

const DECISION_FIELDS = `${VERSION_FIELDS} decisionSpec files { ${FILE_FIELDS} format optionInputSchema }`;

const Named = z.object({ name: z.string() });

const ToolPin = z.object({
  alias: z.string(),
  toolVersion: z.object({ ...toolFields, tool: z.object({ name: z.string(), workspace: Named }) }),
});

const PromptReply = z.object({
  description: OptionalText,
  version: z.nullable(z.object({ ...versionFields, tools: z.nullish(z.array(ToolPin)) })),
});

const Question = z.object({ type: z.string() });

const DecisionReply = z.object({
  version: z.object({
    decisionSpec: z.nullish(z.object({ questions: z.optional(z.record(z.string(), Question)) })),
    files: z.array(z.object({ format: OptionalText, optionInputSchema: AnyJson })),
  }),
});

const NumberReply = z.object({ version: z.nullable(z.object({ version: VersionNumber })) });

const CollectionReply = z.object({ prompts: z.array(Named) });

const MOST_VERSIONS_LISTED = 20;

const WRAPPED_TYPES: readonly unknown[] = ["string", "integer", "float", "boolean"];

function unwrap(value: Json): Json {
  const isWrapped =
    isJsonObject(value) && Object.keys(value).length === 2 && WRAPPED_TYPES.includes(value.type);
  return isWrapped && value.value !== undefined ? value.value : value;
}

function isDecision({ value }: Answer): boolean {
  return isJsonObject(value) && value.kind === "SYSTEM_ONE";
}

function asDecision(subject: string, content: PromptContent, answer: Answer): PromptContent {
  const { version } = checkReply(subject, DecisionReply, answer.value);
  const files = content.files.map((file, index): PromptFile => {
    const { format, optionInputSchema } = present(version.files[index]);
    return { ...file, optionInputSchema, ...(format === "YAML" && { format }) };
  });
  return { ...content, files, decision: { spec: decisionSpecIn(answer.text()) } };
}

export class HostedRegistry implements Registry {
  private readonly client: GraphqlClient;
  private readonly workspace: string;

  constructor(client: GraphqlClient, workspace: string) {
    this.client = client;
    this.workspace = workspace;
  }

  async fetch(wanted: readonly Wanted[]): Promise<PromptVersion[]> {
    const answers = await this.ask(wanted, CONTENT_FIELDS);
    // Few prompts are decisions, so only they are asked for the fields of one.
    const decisions = wanted.filter((one) => isDecision(present(answers.get(one))));
    for (const [one, answer] of await this.ask(decisions, DECISION_FIELDS))
      answers.set(one, answer);
    const versions: PromptVersion[] = [];
    for (const one of wanted) versions.push(await this.toVersion(one, present(answers.get(one))));
    return versions;
  }

  async peek(wanted: readonly Wanted[]): Promise<(string | undefined)[]> {
    const selections = wanted.map((one) => this.select(one, "version"));
    const replies = await this.client.query(selections);
    return selections.map(
      ({ subject }, index) => checkReply(subject, NumberReply, replies[index]).version?.version,
    );
  }

  /** The protocol has no list of versions, so each is asked for as the highest below the last. */
  async versions(name: string): Promise<string[]> {
    const found: string[] = [];
    while (found.length < MOST_VERSIONS_LISTED) {
      const [version] = await this.peek([{ name, range: found[0] ? `<${found[0]}` : "*" }]);
      if (version === undefined || found.includes(version)) break;
      found.unshift(version);
    }
    return found;
  }

  listings(names: readonly string[]): Promise<undefined[]> {
    return Promise.resolve(names.map(() => undefined));
  }

  async collection(name: string): Promise<string[]> {
    const subject = `@${this.workspace}/+${name}`;
    const field = "promptCollection(name: $name) { prompts { name } }";
    const [reply] = await this.client.query([
      { subject, field, variables: { name: { type: "ID!", value: name } } },
    ]);
    return checkReply(subject, CollectionReply, reply).prompts.map((prompt) => prompt.name);
  }

  private async ask(wanted: readonly Wanted[], fields: string): Promise<Map<Wanted, Answer>> {
    const answers = await this.client.answers(wanted.map((one) => this.select(one, fields)));
    return new Map(wanted.map((one, index) => [one, present(answers[index])]));
  }

  private select({ name, range }: Wanted, fields: string): Selection {
    return {
      subject: `@${this.workspace}/${name}`,
      field: `prompt(promptName: $name) { description kind version(constraint: $range, status: $status) { ${fields} } }`,
      variables: {
        name: { type: "ID!", value: name },
        range: { type: "String!", value: range },
        status: { type: "PromptVersionStatus", value: range === DRAFT ? "DRAFT" : "PUBLISHED" },
      },
    };
  }

  private async toVersion(wanted: Wanted, answer: Answer): Promise<PromptVersion> {
    const subject = `@${this.workspace}/${wanted.name}`;
    const { description, version } = checkReply(subject, PromptReply, answer.value);
    if (!version) {
      const [latest] = await this.peek([{ name: wanted.name, range: "*" }]);
      throw noVersion(this.workspace, wanted, latest);
    }
    const tools = (version.tools ?? []).map(({ alias, toolVersion: { tool, ...pinned } }) => ({
      ...pinned,
      alias,
      ref: `@${tool.workspace.name}/${tool.name}`,
    }));
    const metadata = mapValues(version.metadata ?? {}, unwrap);
    const content = {
      ...version,
      name: wanted.name,
      tools,
      metadata,
      modelConfig: version.modelConfig ?? null,
    };
    const whole = isDecision(answer) ? asDecision(subject, content, answer) : content;
    return { content: acceptContent(subject, wanted, whole), description };
  }
}
