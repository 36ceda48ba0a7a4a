/** The one place that knows ts-morph, which loads on first use: printing declarations, and reading a module. */
import type * as Morph from "npm:ts-morph@28.0.0";
import { FileError, SluiceError } from "../../base/errors.ts";

/** A top-level declaration with its doc comment. */
export type Declaration =
  & { readonly name: string; readonly doc: string }
  & (
    | { readonly kind: "interface"; readonly properties: readonly { name: string; type: string; doc: string }[] }
    | { readonly kind: "constant"; readonly type: string; readonly value: string }
    | {
      readonly kind: "function";
      readonly exported?: boolean;
      readonly parameters: readonly { name: string; type?: string; initializer?: string }[];
      readonly lines: readonly string[];
    }
  );

/** A top-level statement of a module. */
export interface TopStatement {
  /** Where it starts, with its last doc comment. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** That comment; empty if there is none. */
  readonly doc: string;
  /** The names that it declares or imports. */
  readonly declares: readonly string[];
  /** For a function, the type of its first parameter. */
  readonly takes?: string;
}

/** Prints and reads TypeScript. */
export interface Compiler {
  /** The text of each declaration. */
  print(declarations: readonly Declaration[]): string[];
  /** The statements of a module, or a `FileError` at its first syntax error. */
  read(text: string, file: string): TopStatement[];
}

type Library = typeof Morph;

function structureOf({ StructureKind, VariableDeclarationKind }: Library, it: Declaration): Morph.StatementStructures {
  const [{ name }, docs] = [it, [it.doc]];
  if (it.kind === "constant") {
    const declarations = [{ name, type: it.type, initializer: it.value }];
    const declarationKind = VariableDeclarationKind.Const;
    return { kind: StructureKind.VariableStatement, docs, isExported: true, declarationKind, declarations };
  }
  if (it.kind === "function") {
    const [parameters, statements] = [[...it.parameters], it.lines.join("\n")];
    const isExported = it.exported;
    return { kind: StructureKind.Function, name, docs, isExported, parameters, returnType: "void", statements };
  }
  if (it.properties.length === 0) {
    return { kind: StructureKind.TypeAlias, name, docs, isExported: true, type: "Record<string, never>" };
  }
  const properties = it.properties.map(({ name, type, doc }) => ({ name, type, docs: [doc], isReadonly: true }));
  return { kind: StructureKind.Interface, name, docs, isExported: true, properties };
}

function declaredBy({ ts }: Library, node: Morph.ts.Node): string[] {
  const names: string[] = [];
  const visit = (part: Morph.ts.Node): void => {
    const { name } = part as { name?: Morph.ts.Node };
    if (name && ts.isIdentifier(name)) names.push(name.text);
    else if (name) ts.forEachChild(name, visit);
    if (ts.isVariableStatement(part)) part.declarationList.declarations.forEach(visit);
    if (ts.isImportDeclaration(part) && part.importClause) visit(part.importClause);
    if (ts.isImportClause(part) && part.namedBindings) visit(part.namedBindings);
    if (ts.isNamedImports(part)) part.elements.forEach(visit);
  };
  visit(node);
  return names;
}

function firstParameterType({ ts }: Library, node: Morph.ts.Node): string | undefined {
  const value = ts.isVariableStatement(node) ? node.declarationList.declarations[0]?.initializer : node;
  return value && ts.isFunctionLike(value) ? value.parameters[0]?.type?.getText() : undefined;
}

function compilerOn(library: Library): Compiler {
  const parse = (text: string) =>
    new library.Project({
      useInMemoryFileSystem: true,
      skipLoadingLibFiles: true,
      compilerOptions: { target: library.ScriptTarget.ESNext, noResolve: true },
      manipulationSettings: { indentationText: library.IndentationText.TwoSpaces },
    }).createSourceFile("program.ts", text);
  return {
    print(declarations) {
      const file = parse("");
      file.addStatements(declarations.map((declaration) => structureOf(library, declaration)));
      return file.compilerNode.statements.map((statement) => statement.getFullText().trim());
    },
    read(text, file) {
      const source = parse(text);
      const [problem] = source.getProject().getProgram().getSyntacticDiagnostics(source);
      if (problem) {
        const reason = library.ts.flattenDiagnosticMessageText(problem.compilerObject.messageText, " ");
        const place = { file, line: problem.getLineNumber() };
        throw new FileError(`${reason} Correct this syntax error first; nothing was changed.`, place);
      }
      return source.compilerNode.statements.map((node) => {
        const comments = library.ts.getLeadingCommentRanges(text, node.pos) ?? [];
        const doc = comments.findLast(({ pos }) => text.startsWith("/**", pos));
        return {
          start: doc?.pos ?? node.getStart(),
          end: node.end,
          line: source.compilerNode.getLineAndCharacterOfPosition(node.getStart()).line + 1,
          doc: doc ? text.slice(doc.pos, doc.end) : "",
          declares: declaredBy(library, node),
          takes: firstParameterType(library, node),
        };
      });
    },
  };
}

/** Loads ts-morph. A missing permission or package becomes an error with its remedy. */
export async function loadCompiler(): Promise<Compiler> {
  try {
    return compilerOn(await import("npm:ts-morph@28.0.0"));
  } catch (cause) {
    const remedy = cause instanceof Deno.errors.NotCapable
      ? "Run Deno with --allow-env."
      : "It is downloaded on first use, so check the connection to the npm registry.";
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new SluiceError(`Writing a program needs ts-morph, which did not load: ${reason}. ${remedy}`, { cause });
  }
}
