import { STDERR } from "./streams.js";

/** A wait shorter than this ends before anyone could read about it. */
const QUIET_MS = 200;

/** Shows a spinner on a terminal while `work` is pending. */
export async function withProgress<Result>(text: string, work: Promise<Result>): Promise<Result> {
  if (!STDERR.isTerminal) return work;
  const settled = work.then(
    () => true,
    () => true,
  );
  const isQuick = await Promise.race([
    settled,
    new Promise((resolve) => setTimeout(resolve, QUIET_MS, false)),
  ]);
  if (isQuick) return work;
  const { default: createSpinner } = await import("yocto-spinner");
  const spinner = createSpinner({ text, stream: process.stderr }).start();
  try {
    return await work;
  } finally {
    spinner.stop();
  }
}
