/** A prompt's types are the same in both. Its names can differ, since each declares other things. */
export const LANGUAGES = ["python", "typescript"] as const;

export type Language = (typeof LANGUAGES)[number];

export const EXTENSIONS = { python: ".py", typescript: ".ts" };
