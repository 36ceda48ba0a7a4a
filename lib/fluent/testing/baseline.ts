/** Recording the quantities of designs, and holding later versions to them. */
import { QUANTITIES, type Quantity } from "../../analysis/comparison/comparison.ts";
import { differences, factsOf } from "../../analysis/comparison/differences.ts";
import * as check from "../../base/check.ts";
import { FileError, UsageError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { filePath, isFile, readSource, writeFile } from "../../io/files.ts";
import { fields, type JsonObject } from "../../io/json/envelope.ts";
import { parseJson } from "../../io/json/parse.ts";
import { at } from "../../io/source.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric, type Rational } from "../../math/rational.ts";
import { percentText } from "../../view/present/comparison.ts";
import {
  aDesign,
  describe,
  type Design,
  endChecks,
  endsOf,
  isDesign,
  type LatencyEnds,
  measure,
  type Measured,
  nameOf,
} from "../exploring/measures.ts";
import { AssertionError } from "./claims.ts";

const FORMAT = "sluice-baseline";
const VERSION = 1;
const MOST_CHANGES = 8;

/** One design, or several by label. */
export type Designs = Design | Readonly<Record<string, Design>>;

/** The options of {@link recordBaseline}. The limits are per design. */
export interface RecordOptions extends LatencyEnds, BudgetOptions {}

/** The options of {@link assertBaseline}. The limits are per design. */
export interface BaselineOptions extends BudgetOptions {
  /** The share by which a quantity may be off: 0.05 allows 5%. Default 0. */
  readonly tolerance?: Numeric;
  /** Whether an improvement fails too, so that the baseline has to be kept up to date. Default false. */
  readonly strict?: boolean;
}

interface Entry extends LatencyEnds, Partial<Record<Quantity, Rational>> {
  readonly design?: unknown;
}

function labelled(designs: unknown, where: string): Map<string, Design> {
  if (isDesign(designs)) return new Map([[nameOf(designs), designs]]);
  const all = check.byName(aDesign)(designs, `${where}: the designs`);
  if (all.size === 0) throw new UsageError(`${where} got no design. Give one, or several as in { decoder, encoder }.`);
  return all;
}

function measureAll(design: Design, ends: LatencyEnds, limits: BudgetOptions): Record<Quantity, Measured> {
  return withBudget("", limits, (budget) => measure(design, ends, budget));
}

function entryOf(name: string, design: Design, ends: LatencyEnds, limits: BudgetOptions): JsonObject {
  const found = measureAll(design, ends, limits);
  const kept = QUANTITIES.flatMap((quantity) => {
    const { value, complete, reason } = found[quantity];
    const isNeeded = quantity === "period" || (quantity === "latency" && ends.from !== undefined);
    if (complete && (value || !isNeeded)) return value ? [[quantity, String(value)]] : [];
    throw new AssertionError([`No baseline was recorded, as the ${quantity} of ${name} is not known.`, reason ?? ""]);
  });
  return { ...Object.fromEntries(kept), ...ends, design: describe(design) };
}

/**
 * Writes the period, latency and memory of designs, as `compare()` defines them, to a JSON file that belongs under
 * version control. The designs go in too, so that a later failure can say what has changed. It refuses a design that
 * is not live, or whose analysis reaches a limit, and then leaves the file as it was.
 *
 * @example
 * ```ts
 * import { h263Decoder } from "@sluice/sluice/examples";
 * import { assertBaseline, recordBaseline } from "@sluice/sluice/testing";
 * const file = Deno.makeTempFileSync({ suffix: ".json" });
 * recordBaseline({ decoder: h263Decoder }, file);
 * assertBaseline({ decoder: h263Decoder.withTimes({ vld: 12_000 }) }, file);
 * Deno.removeSync(file);
 * ```
 */
export function recordBaseline(designs: Designs, path: string | URL, options?: RecordOptions): void {
  const where = "recordBaseline()";
  const [all, file] = [labelled(designs, where), filePath(path, `${where}: the path`)];
  const given = check.options(options, where, { ...endChecks, ...budgetChecks });
  const entries = Array.from(all, ([name, design]) => [name, entryOf(name, design, endsOf(given, where), given)]);
  // A value per line keeps diffs small, and is a layout that `deno fmt` leaves alone.
  const content = { format: FORMAT, version: VERSION, designs: Object.fromEntries(entries) };
  writeFile(file, `${JSON.stringify(content, null, 2)}\n`);
}

const anEntry: check.Check<Entry> = (value, where) => {
  const quantities = { period: nonNegativeRational, latency: nonNegativeRational, memory: nonNegativeRational };
  const entry = check.options(value, where, { ...quantities, ...endChecks, design: fields });
  check.required(entry.period, `${where}: period`, '"period": "600"');
  return { ...entry, ...endsOf(entry, where) };
};

/** Runs a check on a part of a baseline, so that an error can name the part's line. */
type Placed = <T>(part: unknown, action: () => T) => T;

function entriesOf(json: unknown, placed: Placed = (_, action) => action()): Map<string, Entry> {
  const { format, version, designs } = Object(json);
  if (format !== FORMAT) throw new UsageError("This is not a baseline. Write one with recordBaseline().");
  if (version !== VERSION) {
    throw new UsageError(`The baseline has version ${show(version)}, but this Sluice reads version ${VERSION}.`);
  }
  return check.byName((entry, where) => placed(entry, () => anEntry(entry, where)))(designs, "The baseline's designs");
}

function readBaseline(baseline: unknown): Map<string, Entry> {
  if (typeof baseline === "object" && !(baseline instanceof URL)) return entriesOf(baseline);
  const file = filePath(baseline, "assertBaseline(): the baseline");
  if (!isFile(file)) throw new FileError("There is no baseline here. Write one with recordBaseline().", { file });
  const { value, locate } = parseJson(readSource(file));
  const placed: Placed = (part, action) => at(locate(part), action);
  return placed(value, () => entriesOf(value, placed));
}

/** What is wrong with one quantity, if anything. */
function lapse(was: Rational, now: Measured, { tolerance = 0, strict }: BaselineOptions): string | undefined {
  const { value, complete, guarantee, result, reason } = now;
  if (value === null) return `was ${was}, and is now ${complete ? "gone" : "unknown"}. ${reason}`;
  const margin = was.mul(tolerance);
  const [isWorse, isBetter] = [value.gt(was.add(margin)), value.lt(was.sub(margin))];
  if (guarantee === "heuristic" || (!complete && (isWorse || strict))) {
    return `was ${was}, and is not proven to be kept. ${result?.finding}`;
  }
  if (!isWorse && !(strict && isBetter)) return undefined;
  const share = was.gt(0) ? ` (${percentText(was, value)})` : "";
  return `${isWorse ? "rose" : "fell"} from ${was} to ${value}${share}. ${result?.finding}`;
}

function report(name: string, design: Design, entry: Entry, options: BaselineOptions): string[] {
  const found = measureAll(design, entry, options);
  const quantities = found.period.value === null ? ["period"] as const : QUANTITIES;
  const lapses = quantities.flatMap((quantity) => {
    const text = entry[quantity] && lapse(entry[quantity], found[quantity], options);
    return text ? [`${name}: the ${quantity} ${text}`] : [];
  });
  if (lapses.length === 0 || !entry.design) return lapses;
  const changes = differences([factsOf(entry.design), factsOf(describe(design))])
    .map(({ what, values: [was, now] }) => `${what} ${was ?? "absent"} → ${now ?? "absent"}`);
  return [
    ...lapses,
    `${name}: ${changes.length ? `changed are ${listOf(changes, MOST_CHANGES)}` : "it is unchanged"}.`,
  ];
}

/**
 * Asserts that no design has a longer period, a longer latency or more memory than its baseline. A failure lists every
 * such quantity with its cause, and what has changed in the design. It never writes.
 *
 * `baseline` is the file of {@link recordBaseline}, or its content: importing the JSON needs no permission.
 */
export function assertBaseline(designs: Designs, baseline: string | URL | object, options?: BaselineOptions): void {
  const where = "assertBaseline()";
  const all = labelled(designs, where);
  const given = check.options(options, where, { tolerance: nonNegativeRational, strict: check.flag, ...budgetChecks });
  const entries = readBaseline(baseline);
  const lines = [...all].flatMap(([name, design]) => {
    const entry = entries.get(name);
    if (entry) return report(name, design, entry, given);
    return [`${name} is not in the baseline, which has ${listOf([...entries.keys()]) || "no designs"}.`];
  });
  if (lines.length === 0) return;
  const remedy = "If that is intended, record the baseline again with recordBaseline().";
  throw new AssertionError(["Expected the baseline to be kept, but it is not.", ...lines, remedy]);
}
