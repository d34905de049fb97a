/** A file's text, embedded at build time. */
declare module "*?raw" {
  const text: string;
  export default text;
}

/** The declarations in a folder of `runtime/`, worked out at build time. */
declare module "*?runtime" {
  const index: import("./codegen/runtime-index.js").RuntimeIndex;
  export default index;
}

/** The files of the preview page, bundled at build time. */
declare module "*?page" {
  const files: { path: string; type: string; text: string }[];
  export default files;
}
