/** What sets designs apart. */

/** The properties of a design as texts, by a path of words such as `["actor a", "time"]` in JSON. */
export type Facts = ReadonlyMap<string, string>;

/** One property in which designs differ. */
export interface Difference {
  /** The property, such as "actor a: time". */
  readonly what: string;
  /** Its value in each design; `null` where a design lacks it. */
  readonly values: readonly (string | null)[];
}

const SINGULAR = new Map([
  ["actors", "actor"],
  ["channels", "channel"],
  ["parameters", "parameter"],
  ["interfaces", "interface"],
  ["scenarios", "scenario"],
  ["applications", "application"],
  ["subgraphs", "subgraph"],
  ["parts", "part"],
  ["pools", "pool"],
  ["states", "state"],
  ["blocks", "block"],
  ["places", "place of"],
  ["replicas", "replicas of"],
  ["orders", "order on"],
  ["routes", "route of"],
  ["settings", "setting of"],
]);

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The members of a collection by name, or `undefined` if `value` is no such collection. */
function membersOf(value: unknown): [string, unknown][] | undefined {
  if (isRecord(value)) return Object.entries(value);
  if (!Array.isArray(value) || !value.every((item) => isRecord(item) && typeof item.name === "string")) return;
  return value.map(({ name, ...rest }) => [name, rest]);
}

/** Flattens a model's JSON. Members are matched by name, so their order does not count. */
export function factsOf(json: unknown): Facts {
  const facts = new Map<string, string>();
  const visit = (path: readonly string[], value: unknown): void => {
    const text = isRecord(value)
      ? String(value.name ?? "present")
      : typeof value === "string"
      ? value
      : JSON.stringify(value);
    if (path.length > 0) facts.set(JSON.stringify(path), text);
    for (const [key, inner] of isRecord(value) ? Object.entries(value) : []) {
      const members = SINGULAR.has(key) ? membersOf(inner) : undefined;
      if (members) members.forEach(([name, member]) => visit([...path, `${SINGULAR.get(key)} ${name}`], member));
      else if (key !== "name") visit([...path, key], inner);
    }
  };
  visit([], json);
  return facts;
}

/** The properties whose values are not all the same. A part that only one design has counts once, without its own. */
export function differences(designs: readonly Facts[]): Difference[] {
  const keys = new Set(designs.flatMap((facts) => [...facts.keys()]));
  return [...keys].flatMap((key) => {
    const values = designs.map((facts) => facts.get(key) ?? null);
    if (new Set(values).size === 1) return [];
    const path: string[] = JSON.parse(key);
    const owner = JSON.stringify(path.slice(0, -1));
    const comparable = values.filter((_, d) => path.length === 1 || designs[d].has(owner));
    return new Set(comparable).size > 1 ? [{ what: path.join(": "), values }] : [];
  });
}
