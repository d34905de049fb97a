/** `@workspace/name`. */
export interface Ref {
  workspace: string;
  name: string;
}

// Both parts end up in paths and URLs, and the workspace in a header too.
const WORKSPACE = /^\w[\w.-]{0,99}$/;
const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,199}$/u;

export const REF_HINT =
  "a prompt is named `@workspace/name`, with letters, digits, `-`, `_` and `.`";

export function isWorkspace(text: string): boolean {
  return WORKSPACE.test(text);
}

export function isPromptName(text: string): boolean {
  return /^\w[\w.-]{0,199}$/.test(text) || NAME.test(text);
}

export function parseRef(text: string): Ref | undefined {
  const [, workspace = "", name = ""] = /^@([^/]*)\/(.*)$/s.exec(text) ?? [];
  return isWorkspace(workspace) && isPromptName(name) ? { workspace, name } : undefined;
}

/** `@workspace/name@range`, where the range may be left out. */
export function parseRefAtRange(text: string): { ref: Ref; range: string | undefined } | undefined {
  const at = text.indexOf("@", 1);
  const ref = parseRef(at < 0 ? text : text.slice(0, at));
  return ref && { ref, range: at < 0 ? undefined : text.slice(at + 1) };
}

export function formatRef({ workspace, name }: Ref): string {
  return `@${workspace}/${name}`;
}

/** `MY_WS_API_KEY` for `my-ws`. */
export function defaultKeyVariable(workspace: string): string {
  return `${workspace.toUpperCase().replace(/\W/g, "_")}_API_KEY`;
}
