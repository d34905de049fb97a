// What only a preview needs. It is a chunk of its own, so that no other command loads it.

export { default as page } from "../../page?page";
export { parser } from "../../runtime/typescript/parsing/parse.js";
export { buildRequest } from "../../runtime/typescript/calling/request.js";
export { replyReader } from "../../runtime/typescript/parsing/restoring.js";
