// What the benchmarks render and parse.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../scripts/paths.js";
import type { PromptSpec } from "../test/support/stand-in.js";

const text = { type: "string" };

const GUIDANCE =
  "Read the whole change before you judge any one part of it, and say what you checked.\n".repeat(
    8,
  );

export const REVIEW = {
  files: {
    main: `You review {{language}} code for {{team}}.\n${GUIDANCE}{{#strict}}\nBe strict.\n{{/strict}}\n{{^strict}}\nBe kind.\n{{/strict}}\nThe rules:\n{{#rules}}\n- {{name}}: {{why}}\n{{/rules}}\n{{>footer}}\n`,
    _footer: `${GUIDANCE}The diff:\n{{diff}}\n`,
  },
  inputs: {
    main: {
      type: "object",
      properties: {
        language: text,
        team: text,
        strict: { type: "boolean" },
        rules: {
          type: "array",
          items: {
            type: "object",
            properties: { name: text, why: text },
            required: ["name", "why"],
          },
        },
        diff: text,
      },
      required: ["language", "team", "rules", "diff"],
    },
  },
  outputSchema: JSON.parse(
    readFileSync(join(ROOT, "examples/prompts/code-review/output-schema.json"), "utf8"),
  ) as unknown,
} satisfies PromptSpec;

export const TOTALS = {
  files: { main: "Count the words." },
  outputSchema: { type: "object", additionalProperties: { type: "integer" } },
} satisfies PromptSpec;

export interface ReviewInput {
  language: string;
  team: string;
  strict: boolean;
  rules: { name: string; why: string }[];
  diff: string;
}

function reviewInput(rules: number): ReviewInput {
  const rule = (index: number): ReviewInput["rules"][number] => ({
    name: `rule ${index}`,
    why: "it has bitten us before",
  });
  return {
    language: "Go",
    team: "payments",
    strict: true,
    rules: Array.from({ length: rules }, (_, index) => rule(index)),
    diff: "+ total += price\n".repeat(25),
  };
}

function reply(issues: number): string {
  const issue = {
    line: 12,
    severity: "warning",
    message: "The total can overflow when a cart has many items.",
  };
  return JSON.stringify({
    verdict: "request-changes",
    summary: "One overflow, in several places.",
    issues: Array<object>(issues).fill(issue),
  });
}

function totals(keys: number): string {
  const entries = Array.from({ length: keys }, (_, index) => [`word number ${index}`, index]);
  return JSON.stringify(Object.fromEntries(entries));
}

/** A reply as Anthropic's API streams it. */
function eventsOf(text: string): object[] {
  const deltas = (text.match(/.{1,4}/g) ?? []).map((piece) => ({
    type: "content_block_delta",
    delta: { type: "text_delta", text: piece },
  }));
  return [...deltas, { type: "message_delta", delta: { stop_reason: "end_turn" } }];
}

/** The public querychat prompt, where `SUFLEUR_CONFORMANCE_DIR` has it. */
function querychatFiles(): Record<string, string> | undefined {
  const folder = join(process.env.SUFLEUR_CONFORMANCE_DIR ?? ROOT, "querychat-prompts");
  if (!existsSync(folder)) return undefined;
  const names = readdirSync(folder).filter((name) => name.endsWith(".mustache"));
  return Object.fromEntries(
    names.map((name) => [basename(name, ".mustache"), readFileSync(join(folder, name), "utf8")]),
  );
}

const QUERYCHAT_FLAGS =
  "has_tables has_tool_query has_tool_update has_tool_visualize include_query_guidelines is_duck_db";

/** What both languages' benchmarks read. No text here is one that a peer would escape. */
export const WORKLOADS = {
  review: {
    template: REVIEW.files.main,
    partials: { footer: REVIEW.files._footer },
    input: reviewInput(5),
  },
  guidance: GUIDANCE,
  querychat: querychatFiles(),
  querychatInput: {
    ...Object.fromEntries(QUERYCHAT_FLAGS.split(" ").map((flag) => [flag, true])),
    db_type: "DuckDB",
    tables_overview: "orders: id, total, placed_at",
    data_description: "One row for each order.",
    extra_instructions: "Amounts are in euros.",
  },
  lists: [reviewInput(10_000), reviewInput(1_000)],
  reply: reply(10),
  replies: [reply(10_000), reply(1_000)].map(
    (json) => `Here it is:\n\`\`\`json\n${json.replace(/]}$/, ",]}")}\n\`\`\``,
  ),
  streams: [1_000, 100].map((issues) => reply(issues).match(/.{1,4}/g) ?? []),
  mapEvents: [4_000, 400].map((keys) => eventsOf(totals(keys))),
  unclosed: [100_000, 10_000].map((count) => `{"summary": "${'a { \\" [ b'.repeat(count)}`),
};

export type Workloads = typeof WORKLOADS;
