import { version } from "../package.json";

export const VERSION_LINE = `sufleur version ${version}`;
