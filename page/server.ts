// Asks the server, and asks again when a file changes.

import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Diagnostic, Outcome, Questions } from "../src/preview/protocol.js";

/** Goes up with each change on disk. */
export const Revision = createContext(0);

export function useChanges(): { revision: number; isConnected: boolean } {
  const [revision, setRevision] = useState(0);
  const [isConnected, setConnected] = useState(true);
  useEffect(() => {
    let changes: EventSource | undefined;
    const refresh = (): void => {
      setConnected(true);
      setRevision((last) => last + 1);
    };
    // A browser allows one server only a few connections, so a hidden tab gives its own up.
    const follow = (): void => {
      changes?.close();
      if (document.hidden) return;
      changes = new EventSource("/changes");
      changes.onopen = changes.onmessage = refresh;
      changes.onerror = () => {
        setConnected(false);
      };
    };
    follow();
    document.addEventListener("visibilitychange", follow);
    // A registry is not watched, and someone may have published meanwhile.
    addEventListener("focus", () => {
      setRevision((last) => last + 1);
    });
  }, []);
  return { revision, isConnected };
}

const NO_SERVER: Diagnostic = {
  rule: "failure",
  severity: "error",
  message: "the server does not answer",
  hint: "run `sufleur preview` again",
  location: undefined,
};

async function post<Answer>(body: string): Promise<Outcome<Answer>> {
  try {
    const response = await fetch("/ask", { method: "POST", body });
    return (await response.json()) as Outcome<Answer>;
  } catch {
    return { fault: NO_SERVER };
  }
}

/** The last outcome stays until the next comes. Questions that typing overtakes are never sent. */
export function useAnswer<Ask extends keyof Questions>(
  ask: Ask,
  given: Questions[Ask]["given"],
): Outcome<Questions[Ask]["answer"]> | undefined {
  const revision = useContext(Revision);
  const [outcome, setOutcome] = useState<Outcome<Questions[Ask]["answer"]>>();
  const queue = useRef(Promise.resolve());
  const body = JSON.stringify({ ask, ...given });
  useEffect(() => {
    let isWanted = true;
    queue.current = queue.current.then(async () => {
      if (isWanted) setOutcome(await post(body));
    });
    return () => {
      isWanted = false;
    };
  }, [body, revision]);
  return outcome;
}
