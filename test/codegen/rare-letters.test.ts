import { beforeAll, expect, test } from "vitest";
import { lossyNames } from "../../src/interface/lost-letters.js";
import { INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";
import { promptFrom } from "../support/versions.js";

const DATA = {
  dose_µg: 1,
  "area_m²": 2,
  số_lượng: 3,
  ราคา: 4,
  "cafe\u0301": 5,
  ﬁle: 6,
  "v³": 7,
  v3: 8,
  "new\u0870": 9,
};

const SCHEMA = object(
  {
    property: STRING,
    ...Object.fromEntries(Object.keys(DATA).map((key) => [key, INTEGER])),
    unit: { enum: ["µg", "m²"] },
  },
  ["dose_µg"],
);

const USAGE = `from generated.prompts import TDoseOutput, TGiveToolInput, get_prompt

result = get_prompt("@t/dose").parse_output(${JSON.stringify(JSON.stringify({ ...DATA, unit: "µg" }))})
assert result["success"] is True
data = result["data"]
dose: int = data.dose_µg
print([dose, data.area_m2, data.số_lượng, data.ราคา, data.café, data.file, data.v3_2, data.v3, data.new])
assert data.unit == "µg"

released: int = data.dose_g
assert (released, data.area_m, data.s_l_ng, data.model_dump()["dose_g"]) == (1, 2, 3, 1)
data.dose_g = 10
print(data.dose_µg, TDoseOutput(dose_g=11).dose_µg, TGiveToolInput(dose_g=12).dose_µg)
text: str = data.dose_µg  # wrong
`;

let modules;

beforeAll(async () => {
  const tools = [{ alias: "give_µg", ref: "@t/give", input: SCHEMA }];
  modules = await generateModules({ "@t/dose": { outputSchema: SCHEMA, tools } });
});

test("a field can be read with every letter of its key, and by its released name", async () => {
  expect(await modules.python(USAGE)).toBe("[1, 2, 3, 4, 5, 6, 7, 8, 9]\n10 11 12\n");
  await modules.check({ "usage.py": USAGE });
});

test("keys, enum values and a tool's name stay as they are written", async () => {
  const data = { ...DATA, unit: "m²" };
  const [parsed, [definition]] = await modules.call([
    ["@t/dose", "parse", JSON.stringify(data)],
    ["@t/dose", "toolDefs"],
  ]);
  expect([parsed.data, definition.name]).toEqual([data, "give_µg"]);
});

test("each name that lacks a letter or digit of its source is listed", () => {
  const prompt = promptFrom({
    "files/main.mustache": "Hi",
    "files/số.mustache": "Hi",
    "output-schema.json": object({ "area_m²": object({ dose_µg: INTEGER, "größe-cm": INTEGER }) }),
  });
  const listed = (language) =>
    lossyNames(prompt, language).map(({ name, source }) => `${name} ${source}`);
  const types = ["AcmeP_SInput số", "P_SInput số", "AcmePOutputAreaM area_m²"];
  expect(listed("python")).toEqual([
    ...types,
    "AcmePOutputAreaM.dose_g dose_µg",
    "AcmePOutput.area_m area_m²",
  ]);
  expect(listed("typescript")).toEqual([...types, "AcmePOutputAreaMSchema area_m²"]);
});
