/** The files of a source folder named `src`. */
export function source(version, files = { main: "Hello {{name}}" }, others = {}) {
  const entries = [
    ["prompt.yaml", `name: '@acme/p'\nversion: ${version}\n`],
    ...Object.entries(files).map(([name, text]) => [`files/${name}.mustache`, text]),
    ...Object.entries(others),
  ];
  return Object.fromEntries(entries.map(([path, content]) => [`src/${path}`, content]));
}

export const PUBLISH = "publish src --registry registry";

export const FOLDER_REGISTRY = "registries:\n  acme: ./registry\n";
