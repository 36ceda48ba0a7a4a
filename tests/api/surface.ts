/** Everything that a program can name through the entry points: exports, members, options and the fields of results. */
import { join } from "node:path";
import { Node, Project, SyntaxKind } from "npm:ts-morph@28.0.0";
import { ROOT } from "../../tools/support.ts";

const isOurs = (node) => !node.getSourceFile().getFilePath().includes("/node_modules/");

const isHidden = (member) =>
  Node.isConstructorDeclaration(member) || Node.isClassStaticBlockDeclaration(member) ||
  /^[#[]/.test(member.getName?.() ?? "[") || member.hasModifier?.("private") || member.hasModifier?.("protected") ||
  member.getJsDocs?.().some((doc) => doc.getText().includes("@internal"));

/** The project's declaration that a name refers to. */
function declarationOf(name) {
  const symbol = name.getSymbol();
  return (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations().find(isOurs);
}

/** The members that a class, interface or object type declares or inherits. */
function membersOf(declaration) {
  if (Node.isVariableDeclaration(declaration)) return [];
  const inherited = declaration.getType().getProperties().flatMap((symbol) => symbol.getDeclarations().slice(0, 1));
  return [...inherited, ...declaration.getStaticMembers?.() ?? []].filter((m) => isOurs(m) && !isHidden(m));
}

/** The named types in the signature of a function or member, or in the definition of a type. */
function typesIn(node) {
  const parts = [
    ...(node.getParameters?.() ?? []).map((parameter) => parameter.getTypeNode()),
    node.getReturnTypeNode?.() ?? node.getTypeNode?.(),
  ];
  return parts.filter(Boolean).flatMap((part) => [part, ...part.getDescendantsOfKind(SyntaxKind.TypeReference)])
    .filter((part) => Node.isTypeReference(part) && !Node.isIndexedAccessTypeNode(part.getParent()))
    .map((reference) => declarationOf(reference.getTypeName()))
    .filter((found) => found && !Node.isTypeParameterDeclaration(found));
}

/**
 * `names` has a line per export: its entry point, its name and its members. `undocumented` lists the types and members,
 * exported or only reachable, that lack a doc comment.
 */
export function publicSurface() {
  const project = new Project({
    compilerOptions: { allowImportingTsExtensions: true, strict: true, target: 99, module: 99, moduleResolution: 100 },
  });
  const { exports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const entries = Object.entries(exports).map((
    [entry, file],
  ) => [entry, project.addSourceFileAtPath(join(ROOT, file))]);
  project.resolveSourceFileDependencies();
  const exported = entries.flatMap(([entry, file]) =>
    Array.from(file.getExportedDeclarations(), ([name, [declaration]]) => [`${entry} ${name}`, declaration])
  );
  const reached = new Set(exported.map(([, declaration]) => declaration));
  for (const declaration of reached) {
    for (const node of [declaration, ...membersOf(declaration)]) for (const type of typesIn(node)) reached.add(type);
  }
  const names = exported.map(([name, declaration]) =>
    [name, ...new Set(membersOf(declaration).map((member) => member.getName()).sort())].join(" ")
  );
  const undocumented = [...reached].flatMap((declaration) => [declaration, ...membersOf(declaration)])
    .filter((node) => node.getJsDocs?.().length === 0)
    .map((node) => `${node.getSourceFile().getBaseName()}: ${node.getName()}`);
  return { names: names.sort(), undocumented: [...new Set(undocumented)] };
}
