/** An actor's times per processor type in our own JSON. Their order counts, which an object does not always keep. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Pairs } from "../../model/hierarchy.ts";
import type { Json } from "../plain_json.ts";
import type { Located } from "../source.ts";
import { type Fields, fields } from "./envelope.ts";

/**
 * An object by type, or else a list of `{ type, time }`: where the first is the actor's default, since tools that tidy
 * JSON may sort its keys, and where JavaScript would, as it does with keys such as "2".
 */
export function typedTimesToJson(times: Pairs<Json>, hasDefault: boolean): Json {
  const byType = Object.fromEntries(times);
  const keepsOrder = Object.keys(byType).every((type, i) => type === times[i][0]);
  return times.length < 2 || (hasDefault && keepsOrder) ? byType : times.map(([type, time]) => ({ type, time }));
}

function listedTimes(list: unknown[], where: string): Map<string, unknown> {
  const times = new Map<string, unknown>();
  check.list(fields)(list, where).forEach(({ time, ...rest }, i) => {
    const { type } = check.options(rest, `${where}[${i}]`, { type: check.name });
    const name = check.name(type, `${where}[${i}]: type`);
    if (times.has(name)) throw new UsageError(`${where} lists the type ${show(name)} twice. Keep one.`);
    times.set(name, time);
  });
  return times;
}

/** The entry of `actor` as the builder takes it. It warns where the default rests on the order of keys. */
export function actorOptionsOf(actor: string, entry: Fields, part: Located): Fields {
  const { time, times, concurrency } = entry;
  const options = concurrency === null ? { ...entry, concurrency: Infinity } : entry;
  if (Array.isArray(times)) return { ...options, times: listedTimes(times, `Actor ${show(actor)}: times`) };
  const [first, second] = time === undefined && typeof times === "object" ? Object.keys(times ?? {}) : [];
  if (second !== undefined) {
    const message = `Actor ${show(actor)} takes its time on ${show(first)}, its first type. Add "time" to choose.`;
    part.source.warn(message, part.offset);
  }
  return options;
}
