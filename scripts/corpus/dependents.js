import ts from "typescript";
import { readSource } from "./packages.js";

/** The members that a file declares, without their bodies, each with a pattern for the code that can depend on it. */
function membersOf(file, text) {
  const members = new Map();
  const escape = (name) => name.getText().replace(/\W/g, "\\$&");
  const visit = (node) => {
    if (
      ts.isPropertyDeclaration(node) ||
      ts.isPropertySignature(node) ||
      ts.isParameterPropertyDeclaration(node, node.parent)
    ) {
      const owner = ts.isParameter(node) ? node.parent.parent : node.parent;
      members.set(
        `${owner.name?.text} ${node.getText()}`,
        `\\.${escape(node.name)}\\s*(?:[-+*/%&|^?<>]*=[^=]|\\+\\+|--)`,
      );
    } else if (ts.isClassElement(node) && node.parent.name) {
      const header = text.slice(node.getStart(), node.body?.pos ?? node.end);
      members.set(`${node.parent.name.text} ${header}`, `\\b${escape(node.parent.name)}\\b`);
    }
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true), visit);
  return members;
}

/** The other TypeScript files that an edit can break: writers of a changed field, users of a class that changes. */
export function dependentsOf(pkg, file, edited) {
  if (!file.endsWith(".ts")) return [];
  const [before, after] = [readSource(pkg, file), edited].map((text) => membersOf(file, text));
  const changed = [...before, ...after].filter(([member]) => before.has(member) !== after.has(member));
  if (changed.length === 0) return [];
  const pattern = new RegExp(changed.map(([, source]) => source).join("|"));
  return pkg.files.filter((other) => other !== file && pattern.test(readSource(pkg, other)));
}
