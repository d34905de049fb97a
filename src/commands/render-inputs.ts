import { resolve } from "node:path";
import type { Entrypoint } from "../prompt/load.js";
import { readInputDocuments } from "../source/input-documents.js";
import { LIMITS } from "../support/limits.js";
import { decodeText, type NamedText, readText, tooLarge } from "../support/text-file.js";

export interface InputOptions {
  vars?: string;
  varsFile?: string;
}

async function readStandardInput(): Promise<NamedText> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge("stdin", LIMITS.fileBytes);
    chunks.push(chunk);
  }
  return decodeText("stdin", Buffer.concat(chunks));
}

export async function readInputs(
  { vars, varsFile }: InputOptions,
  entrypoint: Entrypoint,
): Promise<ReturnType<typeof readInputDocuments>> {
  const isPiped = (varsFile ?? vars) === "-";
  const file = isPiped
    ? await readStandardInput()
    : varsFile === undefined
      ? { name: "--vars", text: vars ?? "" }
      : readText(resolve(varsFile));
  return readInputDocuments(file, entrypoint);
}
