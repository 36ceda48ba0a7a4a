/** The fixtures stand for users' old files, so they are never written again. */
import { graph, load, mapping } from "../../../mod.ts";
import { assertEquals } from "../../assert.ts";
import { fixture, fixturePath } from "../../io/support.ts";
import { EVERY_FIELD } from "./every_field.ts";
import { RANDOM_KINDS, randomModel } from "./random_models.ts";

const pathOf = (name) => `version1/every-field/${name}.json`;
const period = (model) => String(model.throughput().period);

const pair = graph().actor("a", { time: 4 }).actor("b", { time: 6 })
  .channel("a", "b", { name: "ab", tokenSize: 2, capacity: 2 });

/** What each file meant when version 1 was fixed. A changed default would show here, and not in the content. */
const ANSWERS = {
  "graph": [period, "71/10"],
  "hierarchy": [(h) => `${period(h)} ${h.workload().total}`, "20 53"],
  "hierarchy-dynamic": [period, "30"],
  "platform": [(p) => period(mapping(pair, p).order("p0", "a").order("p1", "b").route("ab", "wire")), "9"],
  "mapping": [period, "31/2"],
  "preesm-scenario": [
    (s) => `${period(s)} ${s.workload().total} ${s.schedule({ copies: true }).verify()}`,
    "20 53 true",
  ],
  "scenarios": [period, "102/11"],
  "scenarios-expression": [period, "39/2"],
  "mapped-scenarios": [period, "47"],
  "resources": [period, "20"],
  "diagram": [period, "7/2"],
};

for (const [name, model] of Object.entries(EVERY_FIELD)) {
  Deno.test(`${name}.json of version 1 keeps its content and its answers, and is still written alike`, () => {
    const [read, written] = [load(fixturePath(pathOf(name))), JSON.parse(fixture(pathOf(name)))];
    assertEquals([read.model, read.rows(), read.warnings ?? []], [model.model, model.rows(), []]);
    assertEquals([read.toJSON(), model.toJSON()], [written, written]);
    const [ask, answer] = ANSWERS[name];
    assertEquals(ask(read), answer);
  });
}

/** The objects whose keys are users' names. */
const BY_NAME = new Set([
  ...[
    "times",
    "parameters",
    "settings",
    "tokenSizes",
    "subgraphs",
    "places",
    "replicas",
    "orders",
    "routes",
    "storage",
  ],
  ...["repetitions", "tokens", "finalTokens", "claim", "release", "hold", "constraints", "copySpeeds"],
]);

/** Each key of the format in `value`, with the key above it and the `kind` of a part or block. */
function keysIn(value, above, found, named = BY_NAME.has(above)) {
  if (Array.isArray(value)) value.forEach((item) => keysIn(item, above, found, false));
  else if (typeof value === "object" && value !== null) {
    const owner = above === "parts" || above === "blocks" ? value.kind : above;
    for (const [key, item] of Object.entries(value)) {
      if (!named) found.add(`${owner}.${key}`);
      if (named) keysIn(item, above, found, above === "orders");
      else keysIn(item, key, found);
    }
  }
  return found;
}

Deno.test("the files of version 1 have every key that random models write", () => {
  const [kept, written] = [new Set(), new Set()];
  // A model inside another has the keys of that kind of model, which are compared there.
  const isNested = (key) => /^(graph|platform|application|subgraphs|content)\./.test(key);
  for (const name of Object.keys(EVERY_FIELD)) {
    const json = JSON.parse(fixture(pathOf(name)));
    keysIn(json, `file ${json.kind}`, kept);
  }
  for (const kind of RANDOM_KINDS) {
    for (let seed = 0; seed < 30; seed++) keysIn(randomModel(kind, seed)?.toJSON(), `file ${kind}`, written);
  }
  assertEquals([...written.difference(kept)].filter((key) => !isNested(key)), []);
});
