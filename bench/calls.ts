// Times calls into a generated TypeScript module. It is bundled, and run in the module's project.

import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Mustache from "mustache";
import { parse as parsePartial } from "partial-json";
import type { Measurement } from "./measure.js";
import type { ReviewInput, Workloads } from "./workloads.js";

interface Generated {
  getPrompt: (name: string) => {
    render(entrypoint: string, input: unknown): { prompt: string };
    parseOutput(raw: string): { data: unknown; error: unknown };
    streamOutput(): { partial: unknown; push(chunk: string): unknown; finish(): { data: unknown } };
    readStream(api: string, events: object[]): AsyncIterable<{ result?: { success: boolean } }>;
  };
  BenchReviewOutputSchema: { parse(value: unknown): unknown };
}

const { getPrompt, BenchReviewOutputSchema } = (await import(
  pathToFileURL("prompts.mjs").href
)) as Generated;
const work = JSON.parse(readFileSync("workloads.json", "utf8")) as Workloads;
const review = getPrompt("@bench/review");
const rows: Record<string, Record<string, Measurement>> = {};

/** Keeps each result alive, so that the work cannot be optimised away. */
const sink: unknown[] = [];

function time(call: () => unknown, count: number): number {
  const start = performance.now();
  for (let done = 0; done < count; done++) sink[0] = call();
  return (performance.now() - start) / count;
}

function compare(row: string, calls: Record<string, () => unknown>, same = true): void {
  const [first, ...others] = Object.values(calls).map((call) => call());
  if (same) for (const other of others) deepStrictEqual(other, first);
  const entries = Object.entries(calls).map(([name, call]) => {
    let count = 1;
    while (time(call, count) * count < 40) count *= 2;
    return { name, call, count, samples: [] as number[] };
  });
  for (let round = 0; round < 15; round++)
    for (const { call, count, samples } of entries) samples.push(time(call, count));
  rows[row] = Object.fromEntries(entries.map(({ name, samples }) => [name, { samples }]));
}

function compareSizes<Input>(
  row: string,
  call: (input: Input) => unknown,
  [large, small]: Input[],
): void {
  if (large !== undefined && small !== undefined)
    compare(row, { large: () => call(large), "a tenth": () => call(small) }, false);
}

function byHand({ language, team, strict, rules, diff }: ReviewInput): string {
  let out = `You review ${language} code for ${team}.\n${work.guidance}Be ${strict ? "strict" : "kind"}.\nThe rules:\n`;
  for (const { name, why } of rules) out += `- ${name}: ${why}\n`;
  return `${out}${work.guidance}The diff:\n${diff}\n`;
}

function followStream(chunks: string[]): unknown {
  const stream = review.streamOutput();
  for (const chunk of chunks) {
    stream.push(chunk);
    sink[0] = stream.partial;
  }
  return stream.finish().data;
}

/** The peer is too slow to be timed on every chunk, so it gets one in `step`, evenly spread. */
function compareStreams(chunks: string[], step: number): void {
  const reply = chunks.join("");
  const ends = Array.from({ length: chunks.length / step }, (_, index) => (index + 0.5) * step * 4);
  deepStrictEqual(parsePartial(reply), followStream(chunks));
  const calls = {
    sufleur: () => followStream(chunks),
    "partial-json": () => ends.map((end) => parsePartial(reply.slice(0, end)) as unknown),
  };
  compare("stream", calls, false);
  const peer = rows.stream?.["partial-json"];
  if (peer) peer.samples = peer.samples.map((sample) => sample * step);
}

async function timeTotals(events: object[]): Promise<number> {
  const start = performance.now();
  for await (const { result } of getPrompt("@bench/totals").readStream("anthropic", events))
    if (result?.success) return performance.now() - start;
  throw new Error("maps: there is no answer");
}

async function compareMaps([large = [], small = []]: object[][]): Promise<void> {
  const row = { large: { samples: [] as number[] }, "a tenth": { samples: [] as number[] } };
  await timeTotals(large);
  for (let round = 0; round < 15; round++) {
    row.large.samples.push(await timeTotals(large));
    let total = 0;
    for (let done = 0; done < 10; done++) total += await timeTotals(small);
    row["a tenth"].samples.push(total / 10);
  }
  rows.maps = row;
}

const UNESCAPED = { escape: String };

const { template, partials, input } = work.review;
compare("render", {
  sufleur: () => review.render("main", input).prompt,
  "mustache.js": () => Mustache.render(template, input, partials, UNESCAPED),
  "by hand": () => byHand(input),
});
if (work.querychat) {
  const { querychat: files, querychatInput: given } = work;
  const prompt = getPrompt("@bench/querychat");
  // The least that any code could do: join the finished pieces.
  const texts = Object.values(given).filter((value) => typeof value === "string");
  const pieces = prompt.render("prompt", given).prompt.split(new RegExp(`(${texts.join("|")})`));
  compare("querychat", {
    sufleur: () => prompt.render("prompt", given).prompt,
    "mustache.js": () => Mustache.render(files.prompt ?? "", given, files, UNESCAPED),
    "a bare join": () => pieces.reduce((out, piece) => out + piece),
  });
}
compare("parse", {
  sufleur: () => review.parseOutput(work.reply).data,
  "`JSON.parse` and zod": () => BenchReviewOutputSchema.parse(JSON.parse(work.reply)),
});
compareSizes("lists", (rules) => review.render("main", rules), work.lists);
compareSizes("replies", (raw) => review.parseOutput(raw).data, work.replies);
compareSizes("unclosed", (raw) => review.parseOutput(raw).error, work.unclosed);
compareStreams(work.streams[0] ?? [], 250);
compareSizes("streams", followStream, work.streams);
await compareMaps(work.mapEvents);
console.log(JSON.stringify(rows));
