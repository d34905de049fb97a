// How the page words faults, findings and empty places.

import type { ComponentChildren, VNode } from "preact";
import type { Diagnostic, Outcome } from "../src/preview/protocol.js";

export function counted(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** A message of the CLI, with what it puts in backticks as code. */
export function Words({ text }: { text: string }): VNode {
  return (
    <>{text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? <code>{piece}</code> : piece))}</>
  );
}

export function Notices({ notices }: { notices: readonly Diagnostic[] }): VNode {
  return (
    <>
      {notices.map(({ severity, message, hint, location }) => (
        <div class={`notice ${severity}`} role={severity === "error" ? "alert" : undefined}>
          <p>
            <strong>{severity === "error" ? "Error" : "Warning"}:</strong> <Words text={message} />
          </p>
          {location && (
            <p class="place">{`${location.file}:${location.start.line}:${location.start.column}`}</p>
          )}
          {location?.source && (
            <pre class="line">
              <span class="quiet">{location.start.line}</span> {location.source}
            </pre>
          )}
          {hint && (
            <p class="quiet">
              Hint: <Words text={hint} />
            </p>
          )}
        </div>
      ))}
    </>
  );
}

export function Empty({ title, children }: { title: string; children: string }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>
        <Words text={children} />
      </p>
    </div>
  );
}

export function Answered<Answer>(props: {
  outcome: Outcome<Answer> | undefined;
  children: (answer: Answer) => ComponentChildren;
}): VNode {
  const { outcome, children } = props;
  if (!outcome) return <p class="loading">Loading…</p>;
  return "fault" in outcome ? (
    <Notices notices={[outcome.fault]} />
  ) : (
    <>{children(outcome.answer)}</>
  );
}
