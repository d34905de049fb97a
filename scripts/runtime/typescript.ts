import ts from "typescript";
import type { SourceFile, Statement } from "./source-file.js";

/** A checker of the one file, which is enough to tell its top-level names from local ones. */
function checkerOf(tree: ts.SourceFile): ts.TypeChecker {
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => tree };
  return ts.createProgram([tree.fileName], options, host).getTypeChecker();
}

function declaredBy(node: ts.Statement): ts.NamedDeclaration | undefined {
  if (ts.isVariableStatement(node)) {
    const [only, ...others] = node.declarationList.declarations;
    return others.length === 0 ? only : undefined;
  }
  return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || isType(node)
    ? node
    : undefined;
}

function isType(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function rowsOf(declaration: ts.Node): Statement["rows"] {
  const table = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (!table || !ts.isObjectLiteralExpression(table)) return [];
  return table.properties.flatMap((row) =>
    row.name && (ts.isIdentifier(row.name) || ts.isStringLiteral(row.name))
      ? [{ key: row.name.text, from: row.getStart(), to: row.end }]
      : [],
  );
}

export function readTypeScript(
  source: string,
  fail: (at: number, why: string) => never,
): SourceFile {
  const tree = ts.createSourceFile("/file.ts", source, ts.ScriptTarget.Latest, true);
  const file: SourceFile = {
    statements: [],
    imports: [],
    siblings: [],
    references: [],
    lazyImports: [],
  };
  const topLevel = new Set<ts.Node>();
  for (const node of tree.statements) {
    const from = node.getStart();
    if (ts.isImportDeclaration(node)) {
      const path = (node.moduleSpecifier as ts.StringLiteral).text;
      const names = node.importClause?.namedBindings;
      const isPlain =
        names && ts.isNamedImports(names) && !names.elements.some((one) => one.propertyName);
      if (!isPlain || !path.startsWith("."))
        fail(from, "only the runtime's own declarations can be imported, by their own names");
      file.siblings.push(path.slice(0, -".js".length));
      for (const element of names.elements) topLevel.add(element);
      continue;
    }
    const declaration = declaredBy(node);
    if (!declaration?.name || !ts.isIdentifier(declaration.name))
      fail(from, "a statement must declare one name");
    topLevel.add(declaration);
    const name = declaration.name.text;
    const rows = rowsOf(declaration);
    file.statements.push({ name, isType: isType(node), from, to: node.end, rows });
  }

  const checker = checkerOf(tree);
  function visit(node: ts.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isIdentifier(node)) return;
    const meaning: ts.SymbolFlags =
      ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
    const { parent } = node;
    const isLabel =
      (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    if (isLabel || (ts.isBindingElement(parent) && parent.propertyName === node)) return;
    const symbol = checker.resolveName(node.text, node, meaning, true);
    if (symbol?.declarations?.some((declaration) => topLevel.has(declaration)))
      file.references.push({ name: node.text, at: node.getStart() });
  }
  visit(tree);
  return file;
}
