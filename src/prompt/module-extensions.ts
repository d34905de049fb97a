// Which language a file's name promises.

import { code } from "../support/errors.js";
import type { Language } from "./language.js";

const LANGUAGES: Record<Language, { title: string; usual: string; fits: RegExp; near: RegExp }> = {
  python: { title: "Python", usual: ".py", fits: /\.py$/, near: /\.(py[cdiwx]?|ipynb)$/i },
  typescript: {
    title: "TypeScript",
    usual: ".ts",
    // A declaration file may hold no code.
    fits: /(?<!\.d)\.([cm]?ts|tsx)$/,
    near: /(\.d)?\.[cm]?[jt]sx?$/i,
  },
};

/** The language that someone who wrote this name has in mind. */
export function languageOfFile(path: string): Language | undefined {
  return (["python", "typescript"] as const).find((name) => LANGUAGES[name].near.test(path));
}

/** Why a module could not be imported from a file of this name. */
export function extensionFault(
  path: string,
  language: Language,
): { message: string; hint: string } | undefined {
  const { title, usual, fits } = LANGUAGES[language];
  if (fits.test(path)) return undefined;
  const meant = languageOfFile(path);
  const rename = `name it ${code(path.replace(meant ? LANGUAGES[meant].near : /\.\w+$/, "") + usual)}`;
  const other = meant && meant !== language ? `, or choose the language ${code(meant)}` : "";
  const compile = /\.[cm]?jsx?$/i.test(path) && !other ? "; for JavaScript, compile that file" : "";
  return {
    message: `the module is ${title}, which cannot be imported from ${code(path)}`,
    hint: rename + other + compile,
  };
}
