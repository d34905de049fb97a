import { afterAll, expect } from "vitest";
import { launchChromium, openPage, startPreview } from "../support/browser.js";
import { testWith } from "../support/data.js";
import { ADVICE, previewProject, TRIAGE } from "./project.js";

const project = previewProject();
const testInChromium = testWith("chromium");
let browser, url, page;

afterAll(() => browser?.close());

/** The tests share a server and a browser. Each gets a new page, which must log no fault. */
function test(name, body) {
  testInChromium(name, async () => {
    if (!browser) {
      await project.ok("publish prompts/triage");
      ({ url } = await startPreview(project));
      browser = await launchChromium();
    }
    const permissions = ["clipboard-read", "clipboard-write"];
    const opened = await openPage(browser, url, { permissions });
    page = opened.page;
    await page.locator(".message").first().waitFor();
    await body();
    await page.context().close();
    expect(opened.faults).toEqual([]);
  });
}

const soon = (read) => expect.poll(read, { timeout: 30_000 });
const texts = (selector) => soon(() => page.locator(selector).allTextContents());
const shown = (selector) =>
  soon(async () => (await page.locator(selector).allTextContents()).join("\n"));
const field = (name) => page.getByLabel(name, { exact: true });
const tab = (name) => page.getByRole("tab", { name, exact: true }).click();
const choose = (name) => page.getByRole("link", { name }).click();

test("an example fills the form, and the conversation follows what is typed", async () => {
  await texts("nav a").toEqual(["@acme/advice 1.2.0", "@acme/triage 0.3.0"]);
  await texts(".role").toEqual(["system", "user", "assistant", "user"]);
  await texts("mark").toEqual(["warm", "50", "Hello", "Hi", "Why is it brown?"]);
  await shown(".summary").toContain("4 messages, about 13 tokens");
  await shown(".media").toBe("image/png http://127.0.0.1:9/fern.png");

  const markup = '<img src="/x" onerror="alert(1)"> {{tone}}';
  await field("question").fill(markup);
  await field("tone").selectOption("brisk");
  await field("words").fill("7");
  await texts("mark").toEqual(["brisk", "7", "Hello", "Hi", markup]);
  expect(await page.locator("main img").count()).toBe(0);

  await field("words").fill("many");
  await shown(".fault").toContain("This is not a number");
  await field("words").fill("1.5");
  await shown(".results .error").toContain("must be of type integer");
  await page.getByRole("button", { name: "Reset" }).click();
  await texts("mark").toContain("Why is it brown?");
  await page.getByLabel("Example").selectOption("cactus");
  await texts("mark").toEqual(["warm", "5", "Water?"]);

  await tab("JSON");
  const json = field("Inputs as JSON");
  await json.fill((await json.inputValue()).replace('"Water?"', '"Sun?", "qestion": 1'));
  await texts("mark").toContain("Sun?");
  await shown(".results .warning").toContain("takes the variable qestion");
  await json.fill("[]");
  await shown(".fault").toContain("must be a JSON object");
  await json.fill('{"a": 1, "a": 2}');
  await shown(".fault").toContain('The key "a" is there twice');
  await tab("Form");
  expect(await field("question").inputValue()).toBe("Sun?");
});

test("inputs that were not typed in follow the example's file", async () => {
  const examples = "prompts/advice/examples.yaml";
  const original = project.read(examples);
  await texts(".field label").toEqual(["question", "words", "photo", "tone", "history"]);
  await texts(".inputs h2").toEqual(["Inputs "]);
  await field("question").fill("Mine");
  await field("history").fill("");
  project.write({
    [examples]: original.replace("50", "60\n    tone: brisk").replace("brown", "dry"),
  });
  await texts("mark").toEqual(["brisk", "60", "Mine"]);
  await texts(".inputs h2").toEqual(["Inputs edited"]);
  await texts(".field:has(.edited) label").toEqual(["question", "history"]);

  await tab("JSON");
  const typed = JSON.stringify({
    first: 1,
    ...JSON.parse(await field("Inputs as JSON").inputValue()),
  });
  await field("Inputs as JSON").fill(typed);
  await shown(".results .warning").toContain("first");
  expect(await field("Inputs as JSON").inputValue()).toBe(typed);
  project.write({ [examples]: original });
  await texts("mark").toEqual(["warm", "50", "Mine"]);

  await page.getByRole("button", { name: "Reset" }).click();
  await texts("mark").toEqual(["warm", "50", "Hello", "Hi", "Why is it brown?"]);
  await texts(".inputs h2").toEqual(["Inputs "]);
});

test("the list marks a prompt that a shared partial breaks, while another is open", async () => {
  const yaml = "prompts/triage/prompt.yaml";
  const [shared, original] = ["prompts/shared/style.mustache", project.read(yaml)];
  project.write({ [shared]: "{{#open}}", [yaml]: `${original}include: [../shared]\n` });
  const template = project.read(TRIAGE);
  project.write({ [TRIAGE]: `${template}{{>style}}` });
  await texts("nav a").toEqual(["@acme/advice 1.2.0", "@acme/triage error"]);
  project.write({ [shared]: "Be brief." });
  await texts("nav a").toEqual(["@acme/advice 1.2.0", "@acme/triage 0.3.0"]);
  project.write({ [TRIAGE]: template, [yaml]: original });
});

test("a save updates the page, shows findings with their lines, and keeps what was typed", async () => {
  const original = project.read(ADVICE);
  await field("question").fill("Mine");
  project.edit(ADVICE, "{{@cache}}", "{{#open}}");
  await shown(".problems .place").toContain(`${ADVICE}:3:1`);
  await texts(".problems .line").toContain("3 {{#open}}");
  project.write({ [ADVICE]: original.replace("Be ", "Stay ") });
  await shown(".prose").toMatch(/^Stay warm[^]*Mine$/);
  await texts(".problems").toEqual([]);

  project.edit(ADVICE, "{{question}}", "{{#tags}}<{{.}}>{{/tags}}{{question}}");
  await page.getByRole("button", { name: "tags as JSON" }).click();
  await field("tags").fill('["a", 2]');
  await shown(".prose").toMatch(/<a><2>Mine$/);
  await page.getByRole("button", { name: "tags as JSON" }).click();
  await shown(".prose").toMatch(/<\["a",2\]>Mine$/);
});

test("the tabs show requests, code, a parsed reply and the bump", async () => {
  await tab("Changes");
  await shown(".empty").toContain("Nothing is published yet");
  await choose("@acme/triage");
  await shown(".results h2").toBe("No change since 0.3.0");
  project.edit(TRIAGE, "Sort this", "Sort this for {{team}}");
  await shown(".results h2").toBe("A major change since 0.3.0");
  await shown(".added").toContain("+Sort this for {{team}}");

  await page.getByLabel("Entrypoint").selectOption("short");
  await tab("Request");
  await tab("gemini");
  await shown(".card pre").toMatch(/"contents"[^]*In a word: \[ticket\]/);
  await tab("Code");
  await tab("TypeScript");
  await page.getByRole("button", { name: "Copy" }).click();
  await soon(() => page.evaluate("navigator.clipboard.readText()")).toContain(
    'prompt.render("short", { ticket: "[ticket]" });',
  );

  await tab("Reply");
  await field("A model's reply").fill('{"urgency": 2,}');
  await shown(".success").toContain("trailing-comma");
  await shown(".card pre").toBe('{\n  "urgency": 2\n}');
  await field("A model's reply").fill('{"urgency": "high"}');
  await shown(".results .error").toMatch(/schema-validation[^]*urgency/);
});

test("it works by keyboard, in the dark, and at half a laptop's width", async () => {
  await page.keyboard.press("/");
  await page.keyboard.type("TRIA");
  await texts("nav a").toEqual(["@acme/triage 0.3.0"]);
  await page.keyboard.press("Enter");
  await shown("h1").toContain("@acme/triage");
  await page.getByRole("tab", { name: "Messages" }).press("ArrowRight");
  await texts(".underlined [aria-selected=true]:focus").toEqual(["Request"]);

  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  expect(await background()).toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).toBe("rgb(21, 22, 28)");
  for (const width of [640, 380]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  }
});

test("an input's name stays on one line in a narrow form", async () => {
  project.write({ [TRIAGE]: "{{a}} {{#destination}}yes{{/destination}}" });
  await page.setViewportSize({ width: 720, height: 800 });
  await choose("@acme/triage");
  await field("destination").fill("Oslo");
  await texts(".field .edited").toEqual(["edited"]);
  const height = async (name: string) =>
    (await page.locator(".field label").getByText(name, { exact: true }).boundingBox())?.height;
  expect(await height("destination")).toBe(await height("a"));
});

test("the form says what each box holds, and a draft outlasts changes to the inputs", async () => {
  const inputs = '{{#flag}}YES{{@else}}NO{{/flag}} {{note}}{{@default "D"}} {{@messages past}}';
  project.write({
    "prompts/triage/files/a-first.mustache": "First",
    [TRIAGE]: inputs,
    "prompts/triage/examples.yaml": "one: { entrypoint: main, inputs: { note: '' } }\n",
  });
  await choose("@acme/triage");
  await soon(() => field("note").getAttribute("placeholder")).toBe("(empty text)");
  await field("flag").fill("false");
  await shown(".field").toContain("This is read as text");
  await shown(".prose").toContain("YES");
  await page.getByRole("button", { name: "flag as JSON" }).click();
  await shown(".prose").toContain("NO");

  await field("past").fill('[{"role": ');
  await choose("@acme/advice");
  await field("question").waitFor();
  await choose("@acme/triage");
  expect(await field("past").inputValue()).toBe('[{"role": ');

  await field("note").fill("Mine");
  project.write({ [TRIAGE]: "{{note}} {{added}}{{@type string}}" });
  await texts("mark").toEqual(["Mine", "[added]"]);
  await texts(".results .notice").toEqual([]);

  await page.goto(`${url}#prompt=gone`);
  await shown(".empty").toContain("There is no prompt gone");
});

test("the difference follows a publish when the page gets the focus back", async () => {
  project.write({ [ADVICE]: "New" }).remove("prompts/advice/examples.yaml");
  await texts(".prose").toEqual(["New"]);
  await tab("Changes");
  await shown(".empty").toContain("Nothing is published yet");
  await project.ok("publish prompts/advice");
  await page.evaluate("dispatchEvent(new Event('focus'))");
  await shown(".results h2").toBe("No change since 1.2.0");
});
