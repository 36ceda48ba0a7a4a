import { assert, assertEquals } from "../../assert.ts";
import { callsOf, KINDS, listedFor } from "./calls.ts";
import { EDGE_GRAPHS } from "./graphs.ts";
import { Inspector, membersOf } from "./inspect.ts";

const BUDGET = { timeLimit: 0.3 };

Deno.test("the table of edge cases lists every public method of every kind of model", () => {
  for (const [name, kind] of Object.entries(KINDS).filter(([, kind]) => !kind.partial)) {
    const listed = new Set(listedFor(kind));
    const missing = membersOf(kind.make(EDGE_GRAPHS["a lone actor"]), "value").filter((method) => !listed.has(method));
    assertEquals(missing, [], `Add ${missing.join(", ")} to "${name}" in tests/fluent/edge_cases/calls.ts.`);
  }
});

for (const [title, g] of Object.entries(EDGE_GRAPHS)) {
  Deno.test(`every analysis, figure and export answers or refuses ${title}`, async () => {
    const inspector = new Inspector(g, title === "awkward names");
    for (const [name, kind] of Object.entries(KINDS)) {
      const model = await inspector.attempt(name, () => kind.make(g));
      if (!model) continue;
      await inspector.follow(name, () => model, 0);
      for (const [method, argumentsFor] of callsOf(kind)) {
        await inspector.follow(`${name}.${method}()`, () => model[method](...argumentsFor(g, BUDGET)), 2);
      }
    }
    assert(inspector.faults.length === 0, inspector.faults.join("\n"));
    assert(inspector.answers > 20, `only ${inspector.answers} answers`);
  });
}
