// Builds single executables into `dist/sea`: this machine's, or all six with `--all`.

import { buildExecutables } from "./packaging/executables.js";
import { chosenPlatforms } from "./packaging/platforms.js";

await buildExecutables(chosenPlatforms());
