// Rewrites a module so that each of its mutants can be switched on at run time: `mutant(7) ? changed : original`.
import ts from "typescript";

const swaps = {
  "===": ["!=="],
  "!==": ["==="],
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
  "&&": ["||"],
  "||": ["&&"],
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
};
const removableCalls = /^(filter|slice|sort|toSorted|reverse|toReversed|toLowerCase|toUpperCase|trim|replace)$/;

function isCondition(node) {
  const { parent } = node;
  return (ts.isIfStatement(parent) && parent.expression === node) || parent.condition === node;
}

/** The expressions that could stand where this one does. Sentences are left alone, since no document fixes them. */
function alternatives(node) {
  const found = [];
  if (isCondition(node)) found.push("true", "false");
  if (ts.isBinaryExpression(node)) {
    const [left, operator, right] = [node.left, node.operatorToken, node.right].map((part) => part.getText());
    found.push(...(swaps[operator] ?? []).map((other) => `(${left}) ${other} (${right})`));
    if (operator === "??") found.push(left);
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken && !isCondition(node))
    found.push(node.operand.getText());
  // Brackets in the middle of an optional chain would end it there.
  if (
    ts.isCallExpression(node) &&
    !ts.isOptionalChain(node.parent) &&
    removableCalls.test(node.expression.name?.text ?? "")
  )
    found.push(node.expression.expression.getText());
  if (ts.isNumericLiteral(node) && node.parent.name !== node) found.push(`${node.text} + 1`);
  if (node.kind === ts.SyntaxKind.TrueKeyword) found.push("false");
  if (node.kind === ts.SyntaxKind.FalseKeyword) found.push("true");
  if (ts.isPropertyAssignment(node.parent) && node.parent.initializer === node && !ts.isFunctionLike(node))
    found.push("undefined");
  return found;
}

const isRemovable = (node) =>
  ts.isThrowStatement(node) || (ts.isExpressionStatement(node) && !node.getText().startsWith("super"));

/** Appends the file's mutants to `mutants`, and returns its new text. */
export function instrument(file, text, mutants) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const register = (node, to) => {
    const line = source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    return `mutant(${mutants.push({ file, line, from: node.getText(), to }) - 1})`;
  };
  // What runs as the module loads cannot be switched afterwards.
  const print = (node, inFunction) => {
    if (ts.isTypeNode(node)) return node.getText();
    let [printed, position] = ["", node.getStart()];
    node.forEachChild((child) => {
      printed += text.slice(position, child.getStart()) + print(child, inFunction || ts.isFunctionLike(node));
      position = child.end;
    });
    printed += text.slice(position, node.end);
    if (!inFunction) return printed;
    if (isRemovable(node)) return `{ if (!${register(node, "(removed)")}) ${printed} }`;
    if (ts.isShorthandPropertyAssignment(node))
      return `${printed}: ${register(node, "undefined")} ? undefined : ${printed}`;
    return alternatives(node).reduce((rest, to) => `(${register(node, to)} ? (${to}) : ${rest})`, printed);
  };
  return print(source, false);
}
