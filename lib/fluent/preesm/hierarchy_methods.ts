/** Execution times from a table. */
import * as check from "../../base/check.ts";
import { toCsv } from "../../io/csv.ts";
import { withoutMarks } from "../../io/decode.ts";
import { filePath, readSource } from "../../io/files.ts";
import { Source } from "../../io/source.ts";
import type { Timing } from "../../model/hierarchy.ts";
import { timesAt } from "../../model/hierarchy_times.ts";
import { preesmEngine as engine } from "../engines.ts";
import { fields } from "../graph/builder.ts";
import { DynamicMethods } from "../hierarchy/dynamic_methods.ts";

/** The options of `withTimesFrom()`. */
export interface TimesFromOptions {
  /** The encoding of a file without a byte-order mark, such as `"windows-1252"`. Default UTF-8. */
  readonly encoding?: string;
  /** The mark before the decimals. Default: the one that the numbers show. An undecided `1,234` is an error. */
  readonly decimal?: "." | ",";
}

const WHERE = "withTimesFrom()";

function sourceOf(table: unknown, encoding: string | undefined): Source {
  if (typeof table === "string" && /[\r\n]/.test(table)) return new Source(withoutMarks(table), "<text>");
  if (!Array.isArray(table)) return readSource(filePath(table, `${WHERE}: the table`), encoding);
  const rows = table.map((row, i) => fields(row, `${WHERE}: row ${i}`, 'an object such as { actor: "a", time: 2 }'));
  return new Source(toCsv(rows) || "actor,time\n", "<rows>");
}

/** The methods of a hierarchy that read tables. */
export abstract class TimingMethods extends DynamicMethods {
  /** The processor types that a table may name. Empty if any will do. */
  protected get processorTypes(): readonly string[] {
    return [];
  }

  /**
   * Sets execution times from a CSV file, from its text, or from rows. Each row has an actor's path, and either a
   * `time` and maybe a `type`, or a column per processor type. Times may be expressions. An actor's first time is also
   * its default. Rows that match no actor go to `warnings`.
   *
   * @throws {FileError} with the line, if a time is malformed or ambiguous.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const h = hierarchy("top").parameter("N", 4).actor("a").actor("b");
   * console.assert(String(h.withTimesFrom("Actor;Time\na;1,5\nb;2*N").workload().total) === "19/2");
   * ```
   */
  withTimesFrom(table: string | URL | readonly Readonly<Record<string, unknown>>[], options?: TimesFromOptions): this {
    const given = check.options(options, WHERE, { encoding: check.name, decimal: check.oneOf([".", ","]) });
    const [source, types] = [sourceOf(table, given.encoding), this.processorTypes];
    const timings = engine.readTimingTable(source, this.model, { decimal: given.decimal, types });
    // An actor's first time becomes its default without replacing its times on the types that the table leaves out.
    const everywhere = new Set(timings.filter(({ type }) => type === undefined).map(({ path }) => path));
    const kept = [...new Set(types.length === 0 ? timings.map(({ path }) => path) : []).difference(everywhere)]
      .flatMap((path) => [...timesAt(this.model, path).times].map(([type, time]): Timing => ({ path, type, time })));
    const byType = Map.groupBy([...kept, ...timings], ({ type }) => type);
    const times = (group: readonly Timing[]) => new Map(group.map(({ path, time }) => [path, time]));
    const defaults = [...types.length === 0 ? timings.toReversed() : [], ...byType.get(undefined) ?? []];
    let timed = this.withTimes(times(defaults));
    for (const [type, group] of byType) if (type !== undefined) timed = timed.withTimes(times(group), { type });
    return timed.derive(timed.model, [...this.loadWarnings, ...source.warnings]);
  }
}
