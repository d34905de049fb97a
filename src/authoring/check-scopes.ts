// Tags that ask the sections around them for what those do not have.

import { type Declared, mayBeList } from "../inputs/declared.js";
import type { TagUse } from "../inputs/uses.js";
import { code } from "../support/errors.js";
import { layersOf, nameText } from "../template/names.js";
import type { Scope } from "../template/resolve.js";
import { type TagFinding, warning } from "../template/tag-finding.js";

function mayLoop({ opener }: Scope<Declared>): boolean {
  const value = opener?.meant?.result;
  return opener !== undefined && (!value || mayBeList(value.shape));
}

export function aboutScopes({ step, scopes, leavesTop }: TagUse): TagFinding | undefined {
  if (leavesTop) {
    return warning(
      "empty-tag",
      "this `../` has no section to leave",
      "remove it; a section over a flag does not count as a level",
    );
  }
  if (layersOf(step.name).at(-1)?.kind === "position" && !scopes.some(mayLoop)) {
    return warning(
      "empty-tag",
      `${code(nameText(step.name))} has no list around it`,
      "put it inside a section over a list",
    );
  }
  const [nearest, outer] = scopes;
  const flag = nearest?.kind === "flag" && outer?.opener && nearest.opener?.step.name;
  if (!flag || step.op !== "value" || step.name.kind !== "item") return undefined;
  return warning(
    "empty-tag",
    `here \`{{.}}\` is the flag ${code(nameText(flag))}, so it always prints \`true\``,
    `to keep the item in sight, test the flag with ${code(`{{#present(${nameText(flag)})}}`)}`,
  );
}
