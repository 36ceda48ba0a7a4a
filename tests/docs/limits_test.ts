/** docs/limits.md states the limits that the source has, and all of them. */
import { assert, assertEquals } from "../assert.ts";

const root = new URL("../../", import.meta.url);
const read = (path) => Deno.readTextFileSync(new URL(path, root));

/** For each section of the page, a line per row: the file under lib/, and the constants whose values the row states. */
const SOURCES = {
  "Searches": [
    "math/budget.ts timeLimit",
    "math/budget.ts GRACE",
    "math/budget.ts memoryLimit",
    "analysis/optimal/reach.ts MOST_STATES",
    "analysis/optimal/processors.ts MOST_PROCESSORS",
    "",
  ],
  "Files": [
    "io/limits.ts bytes",
    "io/limits.ts depth",
    "io/limits.ts nodes",
    "io/limits.ts attributes",
    "io/limits.ts phases",
    "io/limits.ts entries fractionWeight",
    "io/preesm/slam.ts MOST_LINKS",
    "io/source.ts MOST_WARNINGS",
  ],
  "Graphs": [
    "analysis/expansion/single_rate.ts maxActors",
    "analysis/expansion/ratio_graph.ts MOST_FIRINGS",
    "analysis/periodic/unroll.ts MOST_UNROLLED",
    "analysis/normalisation/precedences.ts MOST_PAIRS",
    "analysis/resources/net.ts MOST_FIRINGS",
    "analysis/resources/net.ts MOST_VOLUME MOST_TOKENS",
    "fluent/resources/resource_graph.ts MOST_REPLAYED",
    "analysis/parallelism/parallelism.ts MOST_ACTORS",
    "analysis/scenarios/execution.ts MOST_TOKENS",
    "math/max_plus.ts MOST_ENTRIES",
    "analysis/teaching/token_game.ts actors channels",
    "model/diagram.ts DEEPEST MOST_BLOCKS",
    "analysis/generation/generate.ts MOST_RATES MOST_VOLUME",
    "analysis/sweep/space.ts MOST_POINTS",
  ],
  "Platforms and mappings": [
    "model/topologies.ts MOST_LINKS",
    "analysis/scheduling/firing_dag.ts MOST_FIRINGS",
    "transform/extension.ts MOST_CHANNELS",
    "model/order.ts MOST_RUNS",
    "model/order_syntax.ts MOST_NESTING",
    "transform/orders.ts MOST_RATES",
    "transform/bind.ts MOST_PHASES",
    "analysis/scheduling/decision_states.ts MOST_RIVALS",
    "analysis/scheduling/memory_order.ts MOST_USES",
    "analysis/optimal/firings.ts MOST_FIRINGS",
    "analysis/realtime/compile.ts MOST_PARTS",
    "analysis/realtime/programs.ts MOST_COUNTED",
    "analysis/realtime/ticks.ts MOST_TICKS",
  ],
  "Memory": [
    "analysis/memory/bounds.ts MOST_LISTED",
    "analysis/memory/exclusion.ts MOST_OBJECTS",
    "analysis/memory/clique_classics.ts MOST_CLASSIC",
    "analysis/memory/allocate.ts optimal",
    "analysis/memory/buffer_dag.ts MOST_FIRINGS",
    "fluent/memory/options.ts MOST_LISTED",
    "analysis/scheduling/sequential.ts MOST_ACCESSES",
    "analysis/memory/contiguous/lifetimes.ts MOST_TOKENS",
    "analysis/memory/contiguous/placement.ts MOST_PAIRS",
    "fluent/contiguous/layout.ts MOST_LISTED",
  ],
  "Generated code": [
    "fluent/source/program.ts MOST_BYTES",
    "io/source/loops.ts MOST_STATEMENTS",
    "io/source/c_function.ts MOST_TOKENS",
    "io/uppaal/automata.ts LARGEST_INT LARGEST_TIME",
  ],
  "Hierarchies": [
    "model/hierarchy.ts DEEPEST",
    "model/expression.ts MOST_TOKENS DEEPEST",
    "transform/hierarchy/outline.ts MOST_PHASES",
    "analysis/hierarchy/resolve.ts MOST_LEVELS",
    "analysis/hierarchy/resolve.ts MOST_PATHS",
    "analysis/hierarchy/generate.ts MOST_ACTORS",
    "analysis/hierarchy/links.ts MOST_FIRINGS",
    "analysis/hierarchy/flatten.ts MAX_ACTORS",
    "analysis/hierarchy/route.ts MOST_STEPS",
    "analysis/hierarchy/hazards.ts MOST_SEARCHED",
    "analysis/pisdf/execute.ts MOST_TOKENS",
    "analysis/pisdf/quasi_static.ts MOST_GRAPHS",
    "model/deployment.ts MOST_PATHS",
    "analysis/preesm/schedule.ts LONGEST",
    "analysis/virtual_dag/dependencies.ts MOST_CELLS",
    "analysis/virtual_dag/virtual_dag.ts MOST_LISTED",
    "analysis/virtual_dag/explicit.ts MOST_EDGES",
  ],
  "Scenarios": [
    "analysis/scenarios/execution.ts MOST_TOKENS",
    "analysis/scenarios/unfold.ts MOST_FIRINGS",
    "model/pattern.ts MOST_TERMS MOST_NESTING",
    "analysis/scenarios/machine.ts MOST_STATES MOST_TRANSITIONS",
    "analysis/scenarios/automaton.ts MOST_EDGES",
    "analysis/scenarios/voltage/controller.ts MOST_MODES",
    "analysis/scenarios/run.ts MOST_RUN_EVENTS",
  ],
  "Verification": [
    "analysis/throughput/verify_schedule.ts MOST_SORTED",
    "analysis/throughput/verify_start.ts MOST_STEPS",
    "analysis/buffers/verify.ts MOST_SECONDS",
    "analysis/hierarchy/verify_timing.ts MOST_REPLAYED",
    "analysis/pisdf/verify.ts MOST_REPLAYED",
    "analysis/virtual_dag/verify.ts MOST_PAIRS",
    "analysis/resources/verify_schedule.ts MOST_CHANGES",
  ],
};

/** A refusal of what doubles cannot count, which one sentence of the page covers. */
const BEYOND_DOUBLES = /2\^5[23]/;

/** A start-up that never settles has no size to state. */
const ENDLESS = /the start-up of/;

/** The number that `name = …` or `name: …` gives in a file, or its place in `const [A, B] = [1, 2]`. */
function valueOf(file, name) {
  const source = read(`lib/${file}`);
  const listed = [...source.matchAll(/const \[([A-Z_, ]+)\] = \[(.+)\];/g)]
    .map(([, names, values]) => values.split(", ")[names.split(", ").indexOf(name)]).find(Boolean);
  const text = listed ??
    source.match(new RegExp(`\\b${name}(?:: number =| =|:) ((?:\\d|Math)[^,;}\\n]*?)\\s*(?:[,;}]|\\): )`))?.[1];
  assert(text, `lib/${file} does not define ${name}.`);
  return Number(eval(text.replace("MOST_ENTRIES", () => valueOf("math/max_plus.ts", "MOST_ENTRIES"))));
}

const UNITS = { MiB: 2 ** 20, GiB: 2 ** 30 };

/** The numbers in a text such as "1,000 and 2^44" or "256 MiB". */
function numbersIn(text) {
  return [...text.matchAll(/(\d+(?:[,.]\d+)*)(?:\^(\d+))?(?: ([MG]iB))?/g)].map(([, digits, power, unit]) =>
    (power ? Number(BigInt(digits) ** BigInt(power)) : Number(digits.replaceAll(",", ""))) * (UNITS[unit] ?? 1)
  );
}

/** The rows of the first table of each section. */
function tables() {
  return Object.fromEntries(
    read("docs/limits.md").split(/^## /m).slice(1).map((section) => {
      const lines = section.match(/(^\|.*\n)+/m)[0].trim().split("\n").slice(2);
      return [section.split("\n")[0], lines.map((line) => line.split("|").slice(1, 3).map((cell) => cell.trim()))];
    }),
  );
}

function* filesIn(folder = "") {
  for (const { name, isDirectory } of Deno.readDirSync(new URL(`lib/${folder}`, root))) {
    if (isDirectory) yield* filesIn(`${folder}${name}/`);
    else yield folder + name;
  }
}

Deno.test("every row of docs/limits.md has the numbers of the source", () => {
  const sections = tables();
  assertEquals(Object.keys(sections), Object.keys(SOURCES));
  for (const [section, rows] of Object.entries(sections)) {
    assertEquals(rows.length, SOURCES[section].length, `Give each row of "${section}" its line in SOURCES.`);
    rows.forEach(([what, limit], i) => {
      const [file, ...names] = SOURCES[section][i].split(" ");
      const values = names.map((name) => valueOf(file, name));
      assertEquals(numbersIn(limit), values, `"${what}" is ${limit} on the page, but ${values} in lib/${file}.`);
    });
  }
});

Deno.test("docs/limits.md has a row for every LimitError", () => {
  const lines = Object.values(SOURCES).flat().map((line) => line.split(" "));
  const stated = new Set(lines.flatMap(([, ...names]) => names));
  const missing = [...filesIn()].flatMap((file) => {
    const source = read(`lib/${file}`);
    const own = lines.filter(([path]) => path === file).flatMap(([, ...names]) => names);
    const isStated = (name) => source.includes(`const ${name} `) ? own.includes(name) : stated.has(name);
    return [...source.matchAll(/new LimitError\(([^]*?)\);\n/g)].filter(([, message]) => {
      const constants = message.match(/\b[A-Z]{3,}_[A-Z_]+\b|\bDEEPEST\b/g);
      if (constants) return !constants.every(isStated);
      return own.length === 0 && !BEYOND_DOUBLES.test(message) && !ENDLESS.test(message);
    }).map(([, message]) => `lib/${file}: ${message.trim().slice(0, 80)}`);
  });
  assertEquals(missing, [], `Add to docs/limits.md and to SOURCES:\n${missing.join("\n")}`);
});
