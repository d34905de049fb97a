import { expect, test } from "vitest";
import { expectEverywhere, modulesFrom } from "../support/previews.js";

const message = (role, content) => ({ role, content });
const text = (words, cache) => ({ type: "text", text: words, ...(cache && { cache }) });
const CAT = { url: "https://example.com/cat.png" };
const PDF = { data: "JVBERi0=", media_type: "application/pdf" };
const media = (source, cache) => ({ type: "media", ...source, ...(cache && { cache }) });

const CHAT =
  "{{@role system}}\nBe kind.\n{{@messages history}}\nStay kind.\n{{@role user}}\n{{q}}\n";

test("a history is inserted unchanged, and cannot add a system message", async () => {
  const history = [message("user", "\n Hi {{q}}\n\n"), message("assistant", "")];
  const [kind, stay, ask] = [
    message("system", "Be kind."),
    message("system", "Stay kind."),
    message("user", "?"),
  ];
  await expectEverywhere([
    [
      CHAT,
      { q: "?", history },
      {
        prompt: "Be kind.\n\n\n Hi {{q}}\n\n\n\nStay kind.\n\n?",
        messages: [kind, ...history, stay, ask],
      },
    ],
    [CHAT, { q: "?" }, { prompt: "Be kind.\n\nStay kind.\n\n?", messages: [kind, stay, ask] }],
    [
      CHAT,
      { q: "?", history: [history[0], kind] },
      /"history\[1\]".* must have the role "user" or "assistant"/,
    ],
    [CHAT, { q: "?", history: [message("user", [text("a")])] }, /"history\[0\]".* must have text/],
    [CHAT, { q: "?", history: [{ ...history[1], tool_calls: [{}] }] }, /has tool calls/],
    [CHAT, { q: "?", history: [{ ...history[1], toolCalls: [{}] }] }, /has tool calls/],
    [CHAT, { q: "?", history: "Hi" }, /"history".* must be a list/],
    [
      "{{@messages reversed(h)}}",
      { h: [ask, message("assistant", "!")] },
      { prompt: "!\n\n?", messages: [message("assistant", "!"), ask] },
    ],
  ]);
});

test("media and cache marks make parts, and other messages keep their text", async () => {
  const look = "{{@role system}}\nSee.\n{{@role user}}\n\nLook:\n{{@media photo}}\nWhat is it?\n";
  const album = "{{#photos}}\n{{@media .}}\n\n{{/photos}}\n{{@cache}}\n{{q}}";
  const cached =
    "{{@role system}}\n😀 Rules.\n{{@cache}}\n{{@messages h}}\n{{@cache}}\n{{@role user}}\nGo";
  const rules = message("system", [text("😀 Rules.", true)]);
  await expectEverywhere([
    [
      look,
      { photo: CAT },
      {
        prompt: "See.\n\nLook:\nWhat is it?",
        messages: [
          message("system", "See."),
          message("user", [text("Look:\n"), media(CAT), text("What is it?")]),
        ],
      },
    ],
    [
      album,
      { photos: [CAT, PDF], q: "?" },
      { prompt: "?", messages: [message("user", [media(CAT), media(PDF, true), text("?")])] },
    ],
    [album, { q: "?" }, { prompt: "?", messages: [message("user", "?")] }],
    [
      cached,
      { h: [message("user", [media(CAT), text("a")]), message("assistant", "b")] },
      {
        prompt: "😀 Rules.\n\na\n\nb\n\nGo",
        messages: [
          rules,
          message("user", [media(CAT), text("a")]),
          message("assistant", [text("b", true)]),
          message("user", "Go"),
        ],
      },
    ],
    ["{{#p}}A{{@media p}}{{/p}}B", {}, { prompt: "B", messages: [message("user", "B")] }],
    [album, { photos: [CAT, null], q: "?" }, /has nothing for \{\{@media \.\}\}/],
    ["{{@media first(ps)}}", { ps: [] }, /has nothing for \{\{@media first\(ps\)\}\}/],
    [
      "{{@media last(ps)}}{{@optional}}B",
      { ps: [] },
      { prompt: "B", messages: [message("user", "B")] },
    ],
    [look, { photo: { ...CAT, mediaType: "image/png" } }, /must have a media_type/],
    [cached, { h: [message("user", [{ ...text("a"), cache_control: {} }])] }, /not cache: true/],
    [look, {}, /required input "photo"/],
    [look, { photo: "cat.png" }, /"photo".* either url, or data and media_type/],
    [look, { photo: { data: "JVBERi0=" } }, /either url, or data and media_type/],
    [look, { photo: { ...CAT, ...PDF } }, /either url, or data and media_type/],
    [look, { photo: { ...PDF, data: "data:image/png;base64,AAAA" } }, /base64 text or bytes/],
    [look, { photo: [CAT] }, /is a list/],
    [
      cached,
      { h: [message("user", [{ type: "image_url" }])] },
      /"h\[0\]".* has a part that is neither/,
    ],
  ]);
});

test("bytes, functions and the new types work in programs", async () => {
  const modules = await modulesFrom([
    {
      "files/see.mustache":
        '{{@messages history}}{{@media photo}}{{tone}}{{@enum calm "very loud"}}{{@default "calm"}}',
      "files/talk.mustache": CHAT,
      "files/fit.mustache":
        "<{{#fit}}{{@type function}}{{>part}}{{/fit}}|{{#fit}}{{a}}!{{/fit}}|{{#keep}}{{@type function}}{{@optional}}x{{/keep}}>",
      "files/part.mustache": "one {{a}}",
    },
  ]);
  const python = `import json
from generated.prompts import HistoryMessage, Media, Message, get_prompt
prompt = get_prompt("@t/p0")
history: list[HistoryMessage] = [{"role": "user", "content": "Hi"}]
photos: list[Media] = [{"data": bytes(range(250, 250 + size)), "media_type": "image/png"} for size in (1, 2, 3, 4)]
seen = [prompt.render("see", {"history": history, "photo": photo})["messages"][1] for photo in photos]
plain: list[Message] = prompt.render("talk", {"q": "?", "history": history})["messages"]
prompt.render("see", {"photo": {"url": "u"}, "tone": "very loud", "history": [{"role": "user", "content": [{"type": "media", "url": "u"}]}]})
print(json.dumps([seen, prompt.render("fit", {"a": "{{a}}", "fit": lambda text: text[-6:]})]))
`;
  const typescript = `import { getPrompt, type HistoryMessage, type Media, type Message } from "./generated/prompts.js";
declare const console: { log(text: string): void };
const prompt = getPrompt("@t/p0");
const history: HistoryMessage[] = [{ role: "user", content: "Hi" }];
const photos: Media[] = [1, 2, 3, 4].map((size) => ({ data: new Uint8Array([0, 250, 251, 252, 253]).subarray(1, size + 1), media_type: "image/png" }));
const seen = photos.map((photo) => prompt.render("see", { history, photo }).messages[1]);
export const plain: Message[] = prompt.render("talk", { q: "?", history }).messages;
prompt.render("see", { photo: { url: "u" }, tone: "very loud", history: [{ role: "user", content: [{ type: "media", url: "u" }] }] });
console.log(JSON.stringify([seen, prompt.render("fit", { a: "{{a}}", fit: (text) => text.slice(-6) })]));
`;
  const expected = [
    ["+g==", "+vs=", "+vv8", "+vv8/Q=="].map((data) =>
      message("user", [media({ data, media_type: "image/png" }), text("calm")]),
    ),
    { prompt: "< {{a}}|{{a}}!|x>" },
  ];
  expect(JSON.parse(await modules.python(python))).toEqual(expected);
  expect(JSON.parse(await modules.typescript(typescript))).toEqual(expected);
  expect((await modules.project.ok('render p0 -e fit --vars {"a":1}')).stdout).toBe("<one 1|1!|x>");
  expect(await modules.call([["@t/p0", "render", "fit", { a: 1, fit: "no" }]])).toEqual([
    { thrown: expect.stringMatching(/"fit".* must be a function/) },
  ]);
  await modules.check({
    "usage.py": `${python}
prompt.render("talk", {"q": "?", "history": [{"role": "system", "content": "Hi"}]})  # wrong
prompt.render("see", {"photo": {"data": b""}})  # wrong
prompt.render("see", {"photo": photos[0], "tone": "shrill"})  # wrong
prompt.render("fit", {"a": 1, "fit": len})  # wrong
wide: list[Message] = prompt.render("see", {"photo": photos[0]})["messages"]  # wrong
`,
    "usage.ts": `${typescript}
prompt.render("talk", { q: "?", history: [{ role: "system", content: "Hi" }] }); // wrong
prompt.render("see", { photo: { data: "" } }); // wrong
prompt.render("see", { photo: { url: "u", data: "", media_type: "a/b" } }); // wrong
prompt.render("see", { photo: { url: "u" }, tone: "shrill" }); // wrong
prompt.render("fit", { a: 1, fit: (text: string) => text.length }); // wrong
export const wide: Message[] = prompt.render("see", { photo: { url: "u" } }).messages; // wrong
`,
  });
});
