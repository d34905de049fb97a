// Writes to stdout and stderr. Node's own streams take a tenth of a run to load, so only a
// terminal, which needs them on Windows, gets one.

import { fstatSync, writeSync } from "node:fs";
import { errorCode, errorMessage } from "../support/errors.js";

export class Stream {
  private readonly descriptor: 1 | 2;
  private terminal: boolean | undefined;
  private isClosed = false;

  constructor(descriptor: 1 | 2) {
    this.descriptor = descriptor;
  }

  get isTerminal(): boolean {
    return (this.terminal ??= fstatSync(this.descriptor).isCharacterDevice() && this.stream.isTTY);
  }

  write(text: string): void {
    if (this.isTerminal) {
      this.stream.write(text);
      return;
    }
    for (let rest = Buffer.from(text); rest.length > 0 && !this.isClosed;) {
      try {
        rest = rest.subarray(writeSync(this.descriptor, rest));
      } catch (error) {
        this.recover(error);
      }
    }
  }

  /** Resolves once all that was written has left the process. */
  async flush(): Promise<void> {
    if (this.terminal) await new Promise((resolve) => this.stream.write("", resolve));
  }

  private get stream(): NodeJS.WriteStream {
    return this.descriptor === 1 ? process.stdout : process.stderr;
  }

  private recover(error: unknown): void {
    if (errorCode(error) === "EAGAIN") {
      // The pipe is full: wait a moment for its reader.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      return;
    }
    this.isClosed = true;
    // A reader that has seen enough closes its pipe. Any other failure loses output.
    if (this.descriptor === 2 || ["EPIPE", "EOF", "ECONNRESET"].includes(errorCode(error) ?? ""))
      return;
    process.exitCode = 1;
    STDERR.write(`error: cannot write the output: ${errorMessage(error)}\n`);
  }
}

export const STDOUT = new Stream(1);

export const STDERR = new Stream(2);
