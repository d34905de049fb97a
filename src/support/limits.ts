const MEGABYTE = 1024 * 1024;

/** `docs/limits.md` states these. */
export const LIMITS = {
  fileBytes: 8 * MEGABYTE,
  replyBytes: 32 * MEGABYTE,
  variableLength: 100_000,
  yamlAliases: 100,
  yamlValues: 250_000,
  dataDepth: 150,
  schemaDepth: 64,
  sectionDepth: 64,
  partialDepth: 100,
  templateTags: 50_000,
  inferredNames: 20_000,
  templateSteps: 500_000,
  rehearsedSteps: 500_000,
  renderedSteps: 5_000_000,
  slowPatternSeconds: 2,
  expandedBytes: 64 * MEGABYTE,
} as const;

export function megabytes(bytes: number): string {
  return `${bytes / MEGABYTE} MB`;
}
