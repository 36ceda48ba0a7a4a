/**
 * Builder code. A kind of model joins by describing itself as a {@link Recipe}; naming, sharing, escaping and layout
 * happen here.
 */
import { Identifiers } from "./identifiers.ts";
import { Code, COLUMNS, literal, quoted } from "./literals.ts";

/** A function or method with its arguments: values for `literal()`, or recipes. Empty options at the end are dropped. */
export type Call = readonly [name: string, ...args: unknown[]];

/** The calls that build one model. A recipe that is an argument of several calls is written once. */
export class Recipe {
  /** The model's name, after which its constant is named. */
  readonly name: string;
  /** The call of a function that mod.ts exports, and then the methods to chain. */
  readonly calls: readonly Call[];

  /** Describes the model called `name`. */
  constructor(name: string, calls: readonly Call[]) {
    this.name = name;
    this.calls = calls;
  }
}

/** Parsers recurse once per link of a chain, so a longer one becomes several statements. */
const LONGEST_CHAIN = 200;

function isEmpty(value: unknown): boolean {
  if (value === undefined) return true;
  return value?.constructor === Object && Object.values(value as object).every((item) => item === undefined);
}

function callText([name, ...args]: Call, indent: string, constantOf: (recipe: Recipe) => string): string {
  while (args.length > 0 && isEmpty(args.at(-1))) args.pop();
  let text = `${name}(`;
  args.forEach((arg, i) => {
    if (i > 0) text += ", ";
    text += literal(arg instanceof Recipe ? new Code(constantOf(arg)) : arg, indent, indent.length + text.length + 1);
  });
  return `${text})`;
}

function declaration(constant: string, { calls }: Recipe, constantOf: (recipe: Recipe) => string): string {
  const start = callText(calls[0], "", constantOf);
  const links = calls.slice(1).map((call) => `.${callText(call, "  ", constantOf)}`);
  const chain = (part: readonly string[]) => `${part.map((link) => `\n  ${link}`).join("")};`;
  const head = `export const ${constant} = ${start}`;
  if (links.length === 1 && head.length + links[0].length < COLUMNS) return `${head}${links[0]};`;
  if (links.length <= LONGEST_CHAIN) return head + chain(links);
  const statements = [`let ${constant} = ${start};`];
  for (let at = 0; at < links.length; at += LONGEST_CHAIN) {
    statements.push(`${constant} = ${constant}${chain(links.slice(at, at + LONGEST_CHAIN))}`);
  }
  return [...statements, `export { ${constant} };`].join("\n");
}

/** Every recipe that `top` needs, each after those that it needs itself. */
function ingredients(top: Recipe): Recipe[] {
  const seen = new Set<Recipe>();
  const visit = (recipe: Recipe): void => {
    for (const call of recipe.calls) for (const arg of call) if (arg instanceof Recipe && !seen.has(arg)) visit(arg);
    seen.add(recipe);
  };
  visit(top);
  return [...seen];
}

/** A module that imports the builders from `module`, exports each model by name, and `top` as its default. */
export function recipeToSource(top: Recipe, module: string): string {
  const recipes = ingredients(top);
  const builders = [...new Set(recipes.map(({ calls }) => calls[0][0]))].sort();
  const names = new Identifiers("typescript", builders);
  const constants = new Map(recipes.map((recipe) => {
    const wish = builders.includes(recipe.name) ? `my ${recipe.name}` : recipe.name;
    return [recipe, names.fresh(wish, recipe.calls[0][0])];
  }));
  const constantOf = (recipe: Recipe) => constants.get(recipe)!;
  return [
    `import { ${builders.join(", ")} } from ${quoted(module)};`,
    ...recipes.map((recipe) => declaration(constantOf(recipe), recipe, constantOf)),
    `export default ${constantOf(top)};\n`,
  ].join("\n\n");
}
