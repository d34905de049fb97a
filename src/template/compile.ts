// Trees → a program. Inheritance is resolved here: a file becomes one unit for each set of
// overrides that it is included with.

import { getOrCreate, identities } from "../support/collections.js";
import { SufleurError } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import { link } from "./link.js";
import { nameText, pathIn } from "./names.js";
import type { Call, Program, Step, Unit } from "./program.js";
import { type Block, type Node, type Partial, type Section, walk } from "./tree.js";

interface Override {
  block: Block;
  file: string;
  /** The overrides in force where it was written. */
  outer: Overrides;
}

interface Overrides {
  id: number;
  byName: ReadonlyMap<string, Override>;
}

const NO_OVERRIDES: Overrides = { id: -1, byName: new Map() };

/** Python allows twenty nested blocks, so deeper sections become units of their own. */
const MAX_INLINE_DEPTH = 12;

interface Context {
  file: string;
  overrides: Overrides;
  depth: number;
  /** Moves a line of an override to the indentation of the block that it fills. */
  reindent: (indent: string) => string;
}

class Compiler {
  readonly units: Unit[] = [];
  private readonly files: ReadonlyMap<string, Node[]>;
  private readonly outputSchema: () => string;
  /** The names that some tag types as a function. */
  private readonly functions = new Set<string>();
  private readonly unitsByKey = new Map<string, Unit>();
  private readonly pending: (() => void)[] = [];
  private readonly idOf = identities();
  private budget: number = LIMITS.templateSteps;

  constructor(files: ReadonlyMap<string, Node[]>, outputSchema: () => string) {
    this.files = files;
    this.outputSchema = outputSchema;
    for (const nodes of files.values()) {
      for (const node of walk(nodes))
        if (node.kind === "section" && node.annotations.type === "function")
          this.functions.add(inputOf(node));
    }
  }

  unit(file: string, given: Overrides): Unit {
    const nodes = this.files.get(file) ?? [];
    const overrides = given === NO_OVERRIDES || canBeOverridden(nodes) ? given : NO_OVERRIDES;
    return getOrCreate(this.unitsByKey, `${overrides.id} ${file}`, () => {
      const unit = this.addUnit(file);
      const context: Context = { file, overrides, depth: 0, reindent: (indent) => indent };
      this.pending.push(() => {
        this.emit(nodes, context, unit.steps);
      });
      return unit;
    });
  }

  finish(): void {
    for (const work of this.pending) work();
  }

  private addUnit(file: string): Unit {
    this.spend(200);
    const unit: Unit = {
      file,
      steps: [],
      indented: false,
      recursive: false,
      chat: false,
      history: false,
      multipart: false,
    };
    this.units.push(unit);
    return unit;
  }

  private spend(steps: number): void {
    if ((this.budget -= steps) >= 0) return;
    const message = `the templates compile to more than the limit of ${LIMITS.templateSteps} steps`;
    throw new SufleurError(message, "use fewer files, layouts or dynamic names in one prompt");
  }

  private emit(nodes: readonly Node[], context: Context, steps: Step[]): void {
    this.spend(nodes.length / 2);
    for (const node of nodes) {
      switch (node.kind) {
        case "text":
          steps.push({ op: "text", text: node.text });
          break;
        case "line":
          steps.push({ op: "indent" }, { op: "text", text: context.reindent(node.indent) });
          break;
        case "outputSchema":
          steps.push({ op: "text", text: this.outputSchema() });
          break;
        case "role":
          steps.push({ op: "role", role: node.role });
          break;
        case "variable": {
          const { name, annotations, offset, end, raw } = node;
          steps.push({ op: "value", name, annotations, file: context.file, offset, end, raw });
          break;
        }
        case "cache":
          steps.push({ op: "cache" });
          break;
        case "messages":
        case "media": {
          const { kind, name, annotations, offset, end } = node;
          steps.push({ op: kind, name, annotations, file: context.file, offset, end });
          break;
        }
        case "section":
          steps.push(this.section(node, context));
          break;
        case "partial":
          this.partial(node, context, steps);
          break;
        case "block":
          this.block(node, context, steps);
      }
    }
  }

  private section(node: Section, context: Context): Step {
    const { name, annotations, offset, end, inverted } = node;
    const use = { name, annotations, file: context.file, offset, end };
    if (!inverted && name.kind !== "call" && this.functions.has(inputOf(node)))
      return { op: "lambda", ...use, body: this.ownUnit(node.body, context) };
    return { op: "section", ...use, inverted, body: this.sectionBody(node.body, context) };
  }

  private sectionBody(nodes: readonly Node[], context: Context): Step[] {
    if (context.depth < MAX_INLINE_DEPTH) {
      const body: Step[] = [];
      this.emit(nodes, { ...context, depth: context.depth + 1 }, body);
      return body;
    }
    return [this.ownUnit(nodes, context)];
  }

  private ownUnit(nodes: readonly Node[], context: Context): Call {
    const unit = this.addUnit(context.file);
    this.pending.push(() => {
      this.emit(nodes, { ...context, depth: 0 }, unit.steps);
    });
    return { op: "call", unit, indent: "" };
  }

  private partial(node: Partial, context: Context, steps: Step[]): void {
    const overrides = this.extend(context, node.overrides);
    const indent = node.indent === undefined ? undefined : context.reindent(node.indent);
    const call = (file: string): Call => ({ op: "call", unit: this.unit(file, overrides), indent });
    if (typeof node.target !== "string") {
      this.spend(this.files.size);
      const choices = new Map(Array.from(this.files.keys(), (file) => [file, call(file)]));
      const { target: name, offset, end } = node;
      steps.push({
        op: "dynamic",
        name,
        annotations: {},
        file: context.file,
        offset,
        end,
        choices,
      });
    } else if (this.files.has(node.target)) {
      steps.push(call(node.target));
    }
  }

  /** The outermost override of a name wins. */
  private extend({ overrides: outer, file }: Context, blocks: readonly Block[]): Overrides {
    const added = blocks.filter((block) => !outer.byName.has(block.name));
    if (added.length === 0) return outer;
    this.spend(outer.byName.size);
    const byName = new Map(outer.byName);
    for (const block of added) byName.set(block.name, { block, file, outer });
    return { id: this.idOf(`${outer.id} ${added.map(this.idOf).join()}`), byName };
  }

  private block(site: Block, context: Context, steps: Step[]): void {
    const override = context.overrides.byName.get(site.name);
    if (!override) {
      this.emit(site.body, context, steps);
      return;
    }
    const { block, file, outer } = override;
    const reindent = (indent: string): string =>
      context.reindent(site.indent) + indent.slice(commonLength(indent, block.indent));
    let nodes = block.body;
    const [first, ...rest] = nodes;
    if (site.standalone && !block.standalone && first) {
      nodes = [{ kind: "line", indent: block.indent }, ...nodes];
    } else if (!site.standalone && first?.kind === "line") {
      nodes = rest;
    }
    this.emit(nodes, { file, overrides: outer, depth: context.depth, reindent }, steps);
  }
}

function inputOf({ name }: Section): string {
  return nameText(pathIn(name) ?? name);
}

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function canBeOverridden(nodes: readonly Node[]): boolean {
  for (const { kind } of walk(nodes)) if (kind === "block" || kind === "partial") return true;
  return false;
}

export function compileTemplates(
  files: ReadonlyMap<string, Node[]>,
  entrypointNames: readonly string[],
  outputSchema: () => string,
): Program {
  const compiler = new Compiler(files, outputSchema);
  const entrypoints = new Map(
    entrypointNames.map((name) => [name, compiler.unit(name, NO_OVERRIDES)]),
  );
  compiler.finish();
  return link(compiler.units, entrypoints);
}
