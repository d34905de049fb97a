// Lines of tokens → a tree. It recovers from each fault, so that one run reports them all.

import { type Diagnostic, error, inFileOrder, type Rule } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import { suggest } from "../support/suggest.js";
import type { NamedText } from "../support/text-file.js";
import { annotate, ANNOTATIONS, MARKERS, NEWER_DIRECTIVE } from "./directives.js";
import type { Name } from "./names.js";
import { blockHelperHint } from "./other-languages.js";
import { hasNewerSyntax, parseName, pathName } from "./parse-name.js";
import { type Line, type Report, scan, type Tag } from "./scan.js";
import {
  type Annotations,
  type Block,
  type Insertion,
  locationOfSpan,
  type Node,
  type Partial,
  ROLES,
  type Section,
  type Span,
  type Template,
} from "./tree.js";

const MAX_PROBLEMS = 200;

function directiveOf(tag: Tag): string | undefined {
  if (!tag.content.startsWith("@")) return undefined;
  return tag.sigil === "" || tag.sigil === "&" ? /^@\S*/.exec(tag.content)?.[0] : undefined;
}

function argumentOf(tag: Tag): string {
  return tag.content.replace(/^\S*/, "").trim();
}

/** What an opening and a closing tag must agree on. */
function labelOf({ content }: Tag): string {
  return content.replace(/^\*\s*/, "").replace(/(?<=\()\s+|(?<!\s)\s+(?=\))/g, "");
}

function spanOf({ offset, end }: Tag): Span {
  return { offset, end };
}

function isBlank(token: string | Tag): boolean {
  return typeof token === "string" && /^[ \t]*$/.test(token);
}

function isAnnotation(token: string | Tag): boolean {
  return typeof token !== "string" && ANNOTATIONS.includes(directiveOf(token) ?? "");
}

function isStandalone({ tokens }: Line): boolean {
  if (tokens.length === 0 || typeof tokens[0] === "string") return false;
  const [only, other] = tokens.filter((token) => !isBlank(token) && !isAnnotation(token));
  if (only === undefined) return true;
  if (other !== undefined || typeof only === "string") return false;
  return /[#^/><$!=]/.test(only.sigil) || MARKERS.includes(directiveOf(only) ?? "");
}

interface Open {
  tag: Tag;
  node: Section | Partial | Block;
  body: Node[];
  /** For a parent tag that starts its line: the node that holds the line's indentation. */
  lineStart?: Node | undefined;
  isElse?: true;
  /** For a parent tag: whether it has held anything since its last block. */
  isIgnoring?: boolean;
}

class Parser {
  readonly root: Node[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly file: NamedText;
  private readonly open: Open[] = [];
  private annotated: Annotations | undefined;
  private line: Line = { indent: "", tokens: [], offsets: [], ending: "" };
  private tokenIndex = 0;
  private standalone = false;
  /** Set once the rest of the line is known to be no part of the output. */
  private dropsRest = false;
  private awaitingIndent: Block[] = [];
  private readonly isPlainName: (text: string) => boolean;
  format: Template["format"] = 1;

  constructor(file: NamedText, isPlainName: (text: string) => boolean) {
    this.file = file;
    this.isPlainName = isPlainName;
  }

  readonly report: Report = (finding, span) => {
    if (this.diagnostics.length < MAX_PROBLEMS)
      this.diagnostics.push({ ...finding, location: locationOfSpan(this.file, span) });
  };

  readLine(line: Line): void {
    this.line = line;
    this.standalone = this.dropsRest = isStandalone(line);
    if (line.tokens.length > 0) {
      for (const block of this.awaitingIndent.splice(0)) block.indent = line.indent;
    }
    if (!this.standalone && (line.indent || line.tokens.length > 0)) {
      this.body.push({ kind: "line", indent: line.indent });
    }
    line.tokens.forEach((token, index) => {
      this.tokenIndex = index;
      this.noteIgnored(token, line.offsets[index] ?? 0);
      if (typeof token === "string") this.text(token);
      else this.tag(token);
    });
    this.text(line.ending);
  }

  finish(): void {
    while (this.open.length > 0) this.abandon();
  }

  private get body(): Node[] {
    return this.open.at(-1)?.body ?? this.root;
  }

  private get restIsBlank(): boolean {
    const { tokens } = this.line;
    const next = tokens[this.tokenIndex + 1];
    return next === undefined || (isBlank(next) && this.tokenIndex + 2 === tokens.length);
  }

  private fail(rule: Rule, tag: Tag, message: string, hint: string): void {
    this.report(error(rule, message, hint), tag);
  }

  private noteIgnored(token: string | Tag, offset: number): void {
    const open = this.open.at(-1);
    if (open?.node.kind !== "partial") return;
    if (typeof token !== "string" && token.sigil === "$") open.isIgnoring = false;
    const isContent = typeof token === "string" ? token.trim() !== "" : !/[$/!=]/.test(token.sigil);
    if (!isContent || open.isIgnoring) return;
    open.node.ignored.push({
      offset,
      end: typeof token === "string" ? offset + token.length : token.end,
    });
    open.isIgnoring = true;
  }

  private text(text: string): void {
    if (this.dropsRest || !text) return;
    this.body.push({ kind: "text", text });
    if (text.trim()) this.annotated = undefined;
  }

  private tag(tag: Tag): void {
    if (tag.sigil === "!" || tag.sigil === "=") return;
    const directive = directiveOf(tag);
    if (directive && NEWER_DIRECTIVE.test(tag.content)) this.format = 2;
    if (isAnnotation(tag)) {
      this.annotate(tag);
      return;
    }
    this.annotated = undefined;
    if (!tag.content) {
      const hint =
        tag.sigil === "^"
          ? "for the other branch, write `{{@else}}`"
          : "name an input or remove it";
      this.fail("syntax", tag, "this tag has no name", hint);
    }
    if (tag.sigil === "/") this.close(tag);
    else if (tag.sigil === "#" || tag.sigil === "^") this.section(tag);
    else if (tag.sigil === ">" || tag.sigil === "<") this.partial(tag);
    else if (tag.sigil === "$") this.block(tag);
    else if (directive === "@role") this.role(tag);
    else if (directive === "@messages") this.insertion("messages", tag);
    else if (directive === "@media") this.insertion("media", tag);
    else if (tag.content === "@cache") this.body.push({ kind: "cache", ...spanOf(tag) });
    else if (tag.content === "@else") this.otherBranch(tag);
    else if (tag.content === "@outputSchema")
      this.body.push({ kind: "outputSchema", ...spanOf(tag) });
    else this.variable(tag);
  }

  /** Undefined where it is at fault. */
  private name(tag: Tag, text = tag.content): Name | undefined {
    if (hasNewerSyntax(text)) {
      if (this.isPlainName(text.replace(/\..*/s, ""))) return pathName(text);
      this.format = 2;
    }
    const name = parseName(text);
    if (!("rule" in name)) return name;
    this.report(name, tag);
    return undefined;
  }

  private insertion(kind: Insertion["kind"], tag: Tag): void {
    const argument = argumentOf(tag);
    if (!/^[^\s"'=]+$/.test(labelOf({ ...tag, content: argument }))) {
      const hint = `write it as ${code(`{{@${kind} ${kind === "media" ? "photo" : "history"}}}`)}`;
      this.fail("directive", tag, `${code(`@${kind}`)} takes the name of one input`, hint);
      return;
    }
    const name = this.name(tag, argument);
    if (name) this.body.push({ kind, name, annotations: (this.annotated = {}), ...spanOf(tag) });
  }

  /** Ends the open section, and starts its opposite. */
  private otherBranch(tag: Tag): void {
    const open = this.open.at(-1);
    if (open?.node.kind !== "section" || open.isElse) {
      const message = open?.isElse
        ? "this section has an `@else` already"
        : "`@else` is in no section";
      this.fail("syntax", tag, message, "write it as `{{#x}}…{{@else}}…{{/x}}`");
      return;
    }
    const { default: fallback } = open.node.annotations;
    const node: Section = {
      ...open.node,
      inverted: !open.node.inverted,
      annotations: fallback === undefined ? {} : { default: fallback },
      body: [],
    };
    this.open.pop();
    this.enter({ tag: open.tag, node, body: node.body, isElse: true });
  }

  private variable(tag: Tag): void {
    const name = this.name(tag);
    if (!name) return;
    const annotations = (this.annotated = {});
    this.body.push({
      kind: "variable",
      name,
      raw: tag.sigil === "&",
      annotations,
      ...spanOf(tag),
    });
  }

  private role(tag: Tag): void {
    const word = argumentOf(tag);
    const role = ROLES.find((name) => name === word);
    if (role) this.body.push({ kind: "role", role, ...spanOf(tag) });
    else this.fail("syntax", tag, `unknown role ${code(word)}`, suggest(word, ROLES));
  }

  private annotate(tag: Tag): void {
    const directive = directiveOf(tag) ?? "";
    if (!this.annotated) {
      const hint = "put it right after a variable tag, or first inside a section";
      this.fail("directive", tag, `${code(directive)} describes nothing here`, hint);
      return;
    }
    const fault = annotate(this.annotated, directive, argumentOf(tag));
    if (fault) this.report(fault, tag);
  }

  private enter(open: Open): void {
    if (this.open.length < LIMITS.sectionDepth) {
      this.body.push(open.node);
      this.open.push(open);
      return;
    }
    const message = `sections nest deeper than the limit of ${LIMITS.sectionDepth} levels`;
    this.fail("syntax", open.tag, message, "flatten the template");
  }

  private section(tag: Tag): void {
    const node: Section = {
      kind: "section",
      name: this.name(tag) ?? pathName(tag.content),
      inverted: tag.sigil === "^",
      annotations: (this.annotated = {}),
      body: [],
      ...spanOf(tag),
    };
    this.enter({ tag, node, body: node.body });
  }

  private partial(tag: Tag): void {
    const isDynamic = tag.content.startsWith("*");
    const node: Partial = {
      kind: "partial",
      target: (isDynamic ? this.name(tag, tag.content.slice(1).trim()) : undefined) ?? tag.content,
      indent: this.standalone ? this.line.indent : undefined,
      overrides: [],
      ignored: [],
      ...spanOf(tag),
    };
    const lineStart = !this.standalone && this.tokenIndex === 0 ? this.body.at(-1) : undefined;
    if (tag.sigil === ">") this.body.push(node);
    else this.enter({ tag, node, body: [], lineStart });
  }

  private block(tag: Tag): void {
    const isOverride = this.open.at(-1)?.node.kind === "partial";
    const standalone = this.standalone || (isOverride && this.restIsBlank);
    const indent = this.tokenIndex === 0 && !isOverride ? this.line.indent : "";
    const name = tag.content;
    const node: Block = { kind: "block", name, body: [], standalone, indent, ...spanOf(tag) };
    if (standalone) this.awaitingIndent.push(node);
    this.dropsRest ||= standalone;
    this.enter({ tag, node, body: node.body });
  }

  private close(tag: Tag): void {
    const depth = this.open.findLastIndex((open) => labelOf(open.tag) === labelOf(tag));
    if (depth < 0 && this.endsBlockHelper(tag)) {
      this.abandon();
      return;
    }
    if (depth < 0) {
      const inner = this.open.at(-1)?.tag.content;
      const hint = inner === undefined ? "remove it" : `the open section is ${code(inner)}`;
      this.fail("syntax", tag, `${code(`{{/${tag.content}}}`)} closes nothing`, hint);
      return;
    }
    while (this.open.length > depth + 1) this.abandon();
    const open = this.open.pop();
    if (open?.node.kind === "partial") this.closeParent(open, open.node);
    const isOverride = open?.node.kind === "block" && this.open.at(-1)?.node.kind === "partial";
    // What precedes the end of an override on its line is only layout.
    if (isOverride && this.tokenIndex === 0 && !this.standalone) open.body.pop();
  }

  private endsBlockHelper({ content }: Tag): boolean {
    const opening = this.open.at(-1)?.tag.content ?? "";
    return opening.split(/\s/)[0] === content && blockHelperHint(opening) !== undefined;
  }

  private closeParent({ body, lineStart }: Open, node: Partial): void {
    node.overrides = body.filter((child) => child.kind === "block");
    if (!this.restIsBlank || (node.indent === undefined && lineStart?.kind !== "line")) {
      if (this.standalone) this.body.push({ kind: "text", text: this.line.ending });
      return;
    }
    if (lineStart?.kind === "line") {
      node.indent = lineStart.indent;
      this.body.splice(-2, 1);
    }
    this.dropsRest = true;
  }

  private abandon(): void {
    const tag = this.open.pop()?.tag;
    if (!tag) return;
    const shown = code(`{{${tag.sigil}${tag.content}}}`);
    const spelling = blockHelperHint(tag.content);
    if (spelling) this.fail("syntax", tag, `${shown} is Handlebars`, spelling);
    else
      this.fail(
        "syntax",
        tag,
        `${shown} is never closed`,
        `close it with ${code(`{{/${tag.content}}}`)}`,
      );
  }
}

function hasMoreThan(limit: number, marks: RegExp, text: string): boolean {
  let found = 0;
  while (text.length > limit && found <= limit && marks.test(text)) found++;
  return found > limit;
}

/** Parsing spends memory on each token, and all that follows it on each tag. */
function passedLimit(text: string): string | undefined {
  const { templateSteps, templateTags } = LIMITS;
  if (hasMoreThan(templateSteps / 2, /\n|\{\{/g, text))
    return `${templateSteps / 2} lines and tags`;
  return hasMoreThan(templateTags, /\{\{/g, text) ? `${templateTags} tags` : undefined;
}

/** `isPlainName` picks the tags that are names of inputs, however much they look like syntax. */
export function parseTemplate(file: NamedText, isPlainName: (text: string) => boolean): Template {
  const { text } = file;
  const parser = new Parser(file, isPlainName);
  const limit = passedLimit(text);
  if (limit) {
    const message = `the template passes the limit of ${limit}`;
    parser.report(error("syntax", message, "pass long text as an input"), { offset: 0, end: 0 });
  } else {
    for (const line of scan(text, parser.report)) parser.readLine(line);
  }
  parser.finish();
  return {
    file,
    nodes: parser.root,
    diagnostics: inFileOrder(parser.diagnostics),
    format: parser.format,
  };
}
