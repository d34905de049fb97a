// Inputs that may be one of several objects.

import { test } from "vitest";
import { object, STRING } from "../support/data.js";
import { expectEverywhere } from "../support/previews.js";

const FEE = { ...STRING, default: "3%" };
const member = (kind, fields, required = []) =>
  object({ kind: { const: kind }, ...fields }, ["kind", ...required]);
const PAY = { oneOf: [member("card", { fee: FEE, note: STRING }, ["fee"]), member("cash", {})] };

const folder = (main, pay = PAY) => ({
  "files/main.mustache": main,
  "input-schema.json": object({ pay }),
});

test("a default belongs to its own member, however the field is named", async () => {
  const dotted = folder("{{pay.kind}}:{{pay.fee}}{{#pay.fee}}!{{/pay.fee}}");
  const picked = folder("{{first(pay).fee}}|{{pay.1.fee}}", { type: "array", items: PAY });
  await expectEverywhere([
    [dotted, { pay: { kind: "cash" } }, "cash:"],
    [dotted, { pay: { kind: "card" } }, "card:3%!"],
    [picked, { pay: [{ kind: "cash" }, { kind: "card" }] }, "|3%"],
    [folder('{{pay.fee}}{{@default "none"}}'), { pay: { kind: "cash" } }, "none"],
  ]);
});

test("an optional null and a default are as good in a union as outside one", async () => {
  const main = "{{#pay}}{{fee}}/{{note}}{{/pay}}";
  const nullable = { anyOf: [object({ fee: FEE, note: STRING }, ["fee"]), { type: "null" }] };
  await expectEverywhere([
    [folder(main), { pay: { kind: "card", note: null } }, "3%/"],
    [folder(main, nullable), { pay: { note: null } }, "3%/"],
    [folder(main), { pay: { note: "n" } }, /"pay\.kind"/],
  ]);
});

test("a member of a union, or a map's value, takes a shared field from around it", async () => {
  const items = { oneOf: ["a", "b"].map((kind) => member(kind, { lang: STRING }, ["lang"])) };
  const list = {
    "files/main.mustache": "{{#items}}{{kind}} {{lang}};{{/items}}",
    "input-schema.json": object({ lang: STRING, items: { type: "array", items } }, ["items"]),
  };
  const values = { type: "object", additionalProperties: object({ lang: STRING }) };
  const map = {
    "files/main.mustache": "{{#entries(m)}}{{#value}}{{key}} {{lang}}{{/value}}{{/entries(m)}}",
    "input-schema.json": object({ lang: STRING, m: values }, ["m"]),
  };
  await expectEverywhere([
    [list, { lang: "de", items: [{ kind: "a" }, { kind: "b", lang: "fr" }] }, "a de;b fr;"],
    [list, { items: [{ kind: "a" }] }, /"items\[0\]\.lang"/],
    [map, { lang: "de", m: { x: {} } }, "x de"],
    [map, { m: { x: {} } }, /"m\.x\.lang"/],
  ]);
});
