// The judge of check-symbols for TypeScript and JavaScript. It prints a line of
// JSON for each named function, method and type in the files named on its input.
import { readFileSync } from "node:fs";
import ts from "typescript";

const isDeclaration = (node) =>
  ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) ||
  ts.isEnumDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node) ||
  (ts.isMethodSignature(node) && ts.isInterfaceDeclaration(node.parent));

const isFunctionValue = (node) => ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isClassExpression(node);

const isWrapped = (node) =>
  ts.isCallExpression(node.parent) && node.parent.arguments[0] === node &&
  /^(React\.)?(memo|forwardRef|useCallback)$/.test(node.parent.expression.getText());

// Returns the node that names a function given as a value: its variable, field or key, or else its own name.
function nameOfValue(node) {
  const value = isWrapped(node) ? node.parent : node;
  const owner = value.parent;
  if (ts.isVariableDeclaration(owner) || ts.isPropertyDeclaration(owner) || ts.isPropertyAssignment(owner)) {
    return owner.name;
  }
  if (ts.isExportAssignment(owner)) {
    return node.name ?? owner.getChildren().find((child) => child.kind === ts.SyntaxKind.DefaultKeyword);
  }

  const isAssigned = ts.isBinaryExpression(owner) && owner.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const target = isAssigned ? (owner.left.name ?? owner.left) : undefined;
  if (!target || !ts.isMemberName(target)) {
    return node.name;
  }
  return target.text === "exports" ? (node.name ?? target) : target;
}

function nameOf(node) {
  if (isFunctionValue(node)) {
    return nameOfValue(node);
  }
  if (ts.isConstructorDeclaration(node)) {
    return node.getChildren().find((child) => child.kind === ts.SyntaxKind.ConstructorKeyword);
  }
  if (isDeclaration(node)) {
    return node.name ?? node.modifiers?.find((modifier) => modifier.kind === ts.SyntaxKind.DefaultKeyword);
  }
}

for (const path of readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const lineAt = (offset) => file.getLineAndCharacterOfPosition(offset).line + 1;

  const visit = (node) => {
    const name = nameOf(node);
    if (name) {
      const end = isWrapped(node) ? node.parent.end : node.end;
      console.log(JSON.stringify({ path, name: name.text ?? name.getText(), line: lineAt(name.getStart()), end_line: lineAt(end) }));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
}
