import type { SyntaxNode } from "@lezer/common";
import { parser } from "@lezer/python";
import type { SourceFile, Statement } from "./source-file.js";

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== "Comment") children.push(child);
  }
  return children;
}

function declaredBy(node: SyntaxNode | null): SyntaxNode | undefined {
  switch (node?.name) {
    case "AssignStatement":
    case "ClassDefinition":
    case "FunctionDefinition":
      return node.getChild("VariableName") ?? undefined;
    case "DecoratedStatement":
      return declaredBy(node.lastChild);
    case "ImportStatement":
      return node.getChildren("VariableName").at(-1);
    case "IfStatement":
      return childrenOf(node.getChild("Body") ?? node)
        .map(declaredBy)
        .find(Boolean);
    default:
      return undefined;
  }
}

/** Whether a name is a parameter, a keyword argument or part of an import, and so no use. */
function isLabel({ parent, prevSibling, nextSibling }: SyntaxNode): boolean {
  if (parent?.name === "ParamList") return prevSibling?.name !== "AssignOp";
  if (parent?.name === "ArgList") return nextSibling?.name === "AssignOp";
  return parent?.name === "ImportStatement";
}

function isInFunction({ parent }: SyntaxNode): boolean {
  return parent !== null && (parent.name === "FunctionDefinition" || isInFunction(parent));
}

/** False in an annotation, an inner function or an ordinary method, none of which loading runs. */
function isRunFirst(node: SyntaxNode, textOf: (node: SyntaxNode) => string): boolean {
  const functions: SyntaxNode[] = [];
  let isInClass = false;
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (outer.name === "TypeDef" || outer.name === "LambdaExpression") return false;
    if (outer.name === "FunctionDefinition" && inner.name === "Body") functions.push(outer);
    isInClass ||= outer.name === "ClassDefinition";
  }
  const name = functions[0]?.getChild("VariableName");
  return functions.length <= 1 && !(name && isInClass && !textOf(name).startsWith("__"));
}

/** A relative module as a relative path. */
function pathOf(module: string): string {
  return module.replace(/(?<=\w)\./, "/").replace(/^\.+/, "$&/");
}

export function readPython(source: string, fail: (at: number, why: string) => never): SourceFile {
  const tree = parser.parse(source);
  const textOf = ({ from, to }: SyntaxNode): string => source.slice(from, to);
  const file: SourceFile = {
    statements: [],
    imports: [],
    siblings: [],
    references: [],
    lazyImports: [],
  };
  const inSight = new Set<string>();

  function importedBy(node: SyntaxNode): string[] {
    return node.getChildren("VariableName", "import").map(textOf);
  }

  function readImport(node: SyntaxNode): void {
    if (node.getChild("as")) fail(node.from, "an import cannot be renamed");
    const names = importedBy(node);
    const [start, end] = [node.getChild("from"), node.getChild("import")];
    const from = start && end ? source.slice(start.to, end.from).trim() : undefined;
    if (from === "__future__") return;
    if (from === undefined && node.getChild(".")) fail(node.from, "write `from … import …`");
    for (const name of names) inSight.add(name);
    if (from?.startsWith(".")) file.siblings.push(pathOf(from));
    else file.imports.push(...names.map((name) => (from ? { name, from } : { name })));
  }

  /** In a class, each overload whose first argument is one literal is a row. */
  function overloadsOf(node: SyntaxNode): Statement["rows"] {
    return (node.getChild("Body")?.getChildren("DecoratedStatement") ?? []).flatMap((method) => {
      const text = textOf(method).trimEnd();
      const key = /^@overload\s+def \w+\(\s*self,\s+\w+: Literal\["([^"]+)"\]/.exec(text)?.[1];
      return key ? [{ key, from: method.from, to: method.from + text.length }] : [];
    });
  }

  function rowsOf(node: SyntaxNode): Statement["rows"] {
    if (node.name === "ClassDefinition") return overloadsOf(node);
    const table = node.name === "AssignStatement" && node.getChild("DictionaryExpression");
    return (table ? childrenOf(table) : []).flatMap((key) => {
      const value = key.nextSibling?.name === ":" && key.nextSibling.nextSibling;
      return key.name === "String" && value
        ? [{ key: textOf(key).slice(1, -1), from: key.from, to: value.to }]
        : [];
    });
  }

  for (const node of childrenOf(tree.topNode)) {
    const previous = file.statements.at(-1);
    if (node.name === "ImportStatement") readImport(node);
    else if (node.name === "ExpressionStatement" && node.firstChild?.name === "String") {
      if (previous) previous.to = node.to;
    } else if (/^if TYPE_CHECKING:\s+from \./.test(textOf(node))) {
      for (const one of node.getChild("Body")?.getChildren("ImportStatement") ?? [])
        for (const name of importedBy(one)) inSight.add(name);
    } else {
      const name = textOf(declaredBy(node) ?? fail(node.from, "this declares nothing"));
      // The parser counts the comments before the next statement as part of a block.
      const to = node.from + textOf(node).replace(/(\n(#.*)?)+$/, "").length;
      inSight.add(name);
      file.statements.push({ name, isType: false, from: node.from, to, rows: rowsOf(node) });
    }
  }
  tree.iterate({
    enter({ node }) {
      if (node.type.isError) fail(node.from, "the parser cannot read this");
      if (node.name === "ImportStatement" && isInFunction(node) && /^from \./.test(textOf(node)))
        file.lazyImports.push(...importedBy(node).map((name) => ({ name, at: node.from })));
      if (node.name === "VariableName" && inSight.has(textOf(node)) && !isLabel(node))
        file.references.push({
          name: textOf(node),
          at: node.from,
          isFirst: isRunFirst(node, textOf),
        });
    },
  });
  return file;
}
