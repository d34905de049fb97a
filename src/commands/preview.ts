import { Answers } from "../preview/answers.js";
import { subjectOf, watchedPaths, watchedRoot } from "../preview/catalog.js";
import { startServer } from "../preview/server.js";
import { code, count, UsageError } from "../support/errors.js";
import { openInBrowser } from "../terminal/browser.js";
import { printLine, reportAll } from "../terminal/output.js";
import type { GlobalOptions } from "./common.js";
import { fetchLatest } from "./registry-choice.js";
import { watchPaths } from "./watch.js";

interface Options extends GlobalOptions {
  port?: string;
  open: boolean;
}

const HIGHEST_PORT = 65535;

function portOf({ port }: Options): number | undefined {
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) <= HIGHEST_PORT) return Number(port);
  throw new UsageError(
    `${code(port)} is not a port`,
    `pass a number up to ${HIGHEST_PORT}, or 0 for any free port`,
  );
}

export async function run(folder: string | undefined, options: Options): Promise<void> {
  const port = portOf(options);
  const subject = subjectOf(folder);
  const answers = new Answers(subject, (project, ref) => fetchLatest(project, ref, options));
  // A fault now ends the command. A later one is shown on the page.
  const { project, entries } = answers.catalog;
  reportAll(project?.manifest.warnings ?? []);
  const server = await startServer(port, (question) => answers.answer(question));
  let isAnnounced = false;
  await watchPaths(
    watchedRoot(subject),
    () => {
      answers.forget();
      return watchedPaths(subject, answers.catalog);
    },
    () => {
      server.announceChange();
      if (isAnnounced) return;
      isAnnounced = true;
      printLine(`Previewing ${count(entries.length, "prompt")} at `, ["cyan", server.url]);
      if (options.open) openInBrowser(server.url);
    },
  );
}
