// Picks the parts of a runtime that a module uses. The runtime is ordinary source under
// `templates/`, where a blank line followed by an unindented one starts a declaration.

import { type Schema, schemaObjects } from "../schema/keywords.js";

export interface RuntimeSyntax {
  /** Matches each import statement, with the imported names in its first group. */
  imports: RegExp;
  /** Matches a declaration without its comments, with its name in the first group. */
  declaration: RegExp;
  comments: RegExp;
}

interface Declaration {
  text: string;
  /** The names that its file declares or imports. */
  inSight: ReadonlySet<string>;
}

export class Runtime {
  private readonly syntax: RuntimeSyntax;
  private readonly declarations = new Map<string, Declaration>();
  /** Names of declarations and of imports. */
  readonly used = new Set<string>();

  constructor(syntax: RuntimeSyntax, files: readonly string[]) {
    this.syntax = syntax;
    for (const file of files) {
      const inSight = new Set<string>();
      const code = file.replaceAll("\r\n", "\n").replace(syntax.imports, (_, names: string) => {
        for (const name of names.match(/\w+/g) ?? []) inSight.add(name);
        return "";
      });
      for (const text of code.split(/\n\n+(?=\S)/)) {
        const name = syntax.declaration.exec(text.replace(syntax.comments, "").trim())?.[1];
        if (name === undefined) continue;
        inSight.add(name);
        this.declarations.set(name, { text: text.trim(), inSight });
      }
    }
  }

  get names(): Iterable<string> {
    return this.declarations.keys();
  }

  /** Notes that printed code has this name in it. */
  readonly use = (name: string): string => {
    this.used.add(name);
    return name;
  };

  rewrite(name: string, change: (text: string) => string): void {
    const declaration = this.declarations.get(name);
    if (declaration) declaration.text = change(declaration.text);
  }

  /** Drops the rows of a table, one `key: value,` to a line, whose keys are not wanted. */
  keepRows(table: string, keys: ReadonlySet<string>): void {
    this.rewrite(table, (text) =>
      text
        .replace(/^ +"?([\w$-]+)"?: \w+,\n/gm, (row, key: string) => (keys.has(key) ? row : ""))
        .replace(/\{\n\}/, "{}"),
    );
  }

  /** The declarations in use, with those that they need, in the order of the files. */
  select(): { name: string; text: string }[] {
    for (const name of this.used) {
      const { text = "", inSight } = this.declarations.get(name) ?? {};
      const words = text.replace(this.syntax.comments, "").match(/(?<![\w"-]|[^.]\.)\w+/g) ?? [];
      for (const word of words) if (inSight?.has(word)) this.used.add(word);
    }
    return Array.from(this.declarations)
      .filter(([name]) => this.used.has(name))
      .map(([name, { text }]) => ({ name, text }));
  }
}

/** What a module's schemas ask of the validator. */
export class ValidatorNeeds {
  readonly keywords = new Set<string>();
  readonly formats = new Set<string>();
  readonly patterns = new Set<string>();

  add(schema: Schema): void {
    for (const node of schemaObjects(schema)) {
      for (const keyword in node) this.keywords.add(keyword);
      if (node.format !== undefined) this.formats.add(node.format);
      if (node.pattern !== undefined) this.patterns.add(node.pattern);
      for (const pattern in node.patternProperties) this.patterns.add(pattern);
    }
  }
}
