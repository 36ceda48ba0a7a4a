/** Networks of timed automata as UPPAAL's XML and query files. Expressions are text in UPPAAL's own language. */
import { LimitError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { XmlWriter } from "../xml/write.ts";

/** A location. Its name is an identifier. */
export interface Location {
  readonly name: string;
  readonly invariant?: string;
  /** No time passes in either kind, and a committed location is also left before anything else happens. */
  readonly kind?: "urgent" | "committed";
}

/** An edge between two locations, by name. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly select?: string;
  /** Conditions that must all hold. */
  readonly guards?: readonly string[];
  readonly sync?: string;
  /** Assignments, in order. */
  readonly updates?: readonly string[];
}

/** An automaton that can be instantiated. It starts in its first location. */
export interface Template {
  readonly name: string;
  readonly parameters?: string;
  readonly declarations?: readonly string[];
  readonly locations: readonly Location[];
  readonly edges: readonly Edge[];
}

/** A property to check. */
export interface Query {
  readonly formula: string;
  /** What it asks. Any text. */
  readonly comment: string;
}

/** A whole model. */
export interface Automata {
  /** Lines of global declarations. */
  readonly declarations: readonly string[];
  readonly templates: readonly Template[];
  readonly processes: readonly {
    readonly name: string;
    readonly template: string;
    readonly args?: readonly (string | number)[];
  }[];
  readonly queries: readonly Query[];
}

/** The largest value of a variable. */
export const LARGEST_INT = 2 ** 31 - 1;

/** The largest constant that a clock is compared with. */
export const LARGEST_TIME = 2 ** 30 - 2;

/** `value` as a literal. `what` names it in the error. */
export function literal(value: number | bigint, most: number, what: string): string {
  if (value <= most) return String(value);
  throw new LimitError(`${what} is ${value}, but UPPAAL counts only to ${most}. Use a coarser unit.`);
}

/** Returns a function that makes distinct identifiers from any names. A fixed `prefix` keeps them off keywords. */
export function identifierSupply(): (prefix: string, name: string) => string {
  const [used, lastSuffix] = [new Set<string>(), new Map<string, number>()];
  return (prefix, name) => {
    const wish = `${prefix}_${name.replace(/\W/g, "_").slice(0, 48)}`;
    let [identifier, suffix] = [wish, lastSuffix.get(wish) ?? 1];
    while (used.has(identifier)) identifier = `${wish}_${++suffix}`;
    lastSuffix.set(wish, suffix);
    used.add(identifier);
    return identifier;
  };
}

function oneLine(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\u2028\u2029\ufffe\uffff]/gu, " ").replaceAll("*/", "* /");
}

/** Any text as a comment that it cannot end. */
export function comment(text: string): string {
  return `/* ${oneLine(text)} */`;
}

const [COLUMN, ROW, LINE] = [520, 110, 17];

/** The first location stands at the left and the others in a column. Each edge bends at a row of its own. */
function writeTemplate(
  xml: XmlWriter,
  { name, parameters, declarations, locations, edges }: Template,
  firstId: number,
) {
  const position = indexByName(locations);
  const ref = (location: string) => ({ ref: `id${firstId + position.get(location)!}` });
  xml.text("name", {}, name);
  if (parameters) xml.text("parameter", {}, parameters);
  if (declarations) xml.text("declaration", {}, declarations.join("\n"));
  locations.forEach(({ name, invariant, kind }, i) => {
    const [x, y] = i === 0 ? [0, 0] : [COLUMN, (2 * i - 1.5) * ROW];
    xml.element("location", { id: ref(name).ref, x, y }, () => {
      xml.text("name", { x: x + LINE, y: y - 2 * LINE }, name);
      if (invariant) xml.text("label", { kind: "invariant", x: x + LINE, y }, invariant);
      if (kind) xml.leaf(kind, {});
    });
  });
  xml.leaf("init", ref(locations[0].name));
  edges.forEach(({ from, to, select, guards = [], sync, updates = [] }, i) => {
    const labels = { select, guard: guards.join(" && "), synchronisation: sync, assignment: updates.join(", ") };
    xml.element("transition", {}, () => {
      xml.leaf("source", ref(from));
      xml.leaf("target", ref(to));
      Object.entries(labels).forEach(([kind, text], line) => {
        if (text) xml.text("label", { kind, x: COLUMN / 4, y: i * ROW + line * LINE }, text);
      });
      for (const x of [COLUMN / 5, 4 * COLUMN / 5]) xml.leaf("nail", { x, y: i * ROW });
    });
  });
}

/** The model file, with its queries. */
export function automataXml({ declarations, templates, processes, queries }: Automata): string {
  const xml = new XmlWriter();
  const instances = processes.map(({ name, template, args = [] }) => `${name} = ${template}(${args.join(", ")});`);
  xml.element("nta", {}, () => {
    xml.text("declaration", {}, declarations.join("\n"));
    let ids = 0;
    for (const template of templates) {
      xml.element("template", {}, () => writeTemplate(xml, template, ids));
      ids += template.locations.length;
    }
    xml.text("system", {}, [...instances, `system ${processes.map(({ name }) => name).join(", ")};`].join("\n"));
    xml.element("queries", {}, () => {
      for (const query of queries) {
        xml.element(
          "query",
          {},
          () => (xml.text("formula", {}, query.formula), xml.text("comment", {}, oneLine(query.comment))),
        );
      }
    });
  });
  return xml.toString();
}

/** The query file, with one formula per line. */
export function queriesText({ queries }: Automata): string {
  return queries.map((query) => `${comment(query.comment)}\n${query.formula.replace(/\s+/g, " ")}\n`).join("\n");
}
