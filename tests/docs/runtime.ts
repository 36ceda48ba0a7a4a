/** What the program of all examples calls. Importing it makes `console.assert` throw, which otherwise only prints. */

const failures: string[] = [];
const tests: (() => unknown)[] = [];
let place = "";

console.assert = (holds, ...message) => {
  if (!holds) throw new Error(`console.assert failed ${message.join(" ")}`.trim());
};
Object.assign(Deno, { test: (_name: string, body: () => unknown) => tests.push(body) });

/** Notes the block that is about to run. */
export function at(block: string): void {
  place = block;
}

/** Imports a module. Like an import statement, it refuses a name that the module does not export. */
export async function load(url: string): Promise<object> {
  return new Proxy({ ...await import(url) }, {
    get(module, name) {
      if (name in module || name === "then" || typeof name === "symbol") return module[name];
      throw new Error(`${url} does not export ${name}`);
    },
  });
}

/** Compares a value with the one that its comment states. */
export function expectValue(value: unknown, stated: string, expression: string): void {
  if (String(value) !== stated.replaceAll('"', "")) failures.push(`${place}: ${expression} is ${value}, not ${stated}`);
}

/** Runs an example and the tests that it declares, and notes a failure. */
export async function example(body: () => Promise<void>): Promise<void> {
  try {
    await body();
    for (const test of tests) await test();
  } catch (error) {
    failures.push(`${place}: ${error}`);
  }
  tests.length = 0;
}

/** Reports the failures and exits. */
export function finish(): never {
  for (const failure of failures) console.error(failure);
  Deno.exit(failures.length > 0 ? 1 : 0);
}
