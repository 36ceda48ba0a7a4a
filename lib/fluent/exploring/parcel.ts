/** Values as JSON that keeps their types, for the way to a worker or into a checkpoint. */
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { Displayable } from "../display/displayable.ts";
import { parse } from "../files/load.ts";

/** A JSON scalar as itself, and anything else as its kind with its content. */
export type Parcel =
  | null
  | boolean
  | number
  | string
  | readonly ["undefined" | "number" | "bigint" | "fraction" | "model" | "function", string]
  | readonly ["array" | "set" | "map" | "object", readonly Parcel[]];

/** The source of a function. */
export type Sources = (value: object) => string;

function packObject(value: object, where: string, sources: Sources, within: readonly object[]): Parcel {
  if (within.includes(value)) throw new UsageError(`${where} contains itself, so it cannot be sent to a worker.`);
  const inner = (item: unknown, key: unknown) => pack(item, `${where}[${show(key)}]`, sources, [...within, value]);
  if (Array.isArray(value)) return ["array", Array.from(value, inner)];
  if (value instanceof Set) return ["set", Array.from(value, inner)];
  if (value instanceof Map) return ["map", Array.from(value, inner)];
  if ([Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    return ["object", Object.entries(value).map(([key, item]) => ["array", [key, inner(item, key)]])];
  }
  const json = value instanceof Displayable && "toJSON" in value ? Object((value.toJSON as () => unknown)()) : {};
  if (json.format === "sluice") return ["model", JSON.stringify(json)];
  throw new UsageError(
    `${where} is a ${value.constructor?.name}, which cannot be sent to a worker. Models, numbers, texts, functions, ` +
      "and arrays, maps, sets and plain objects of those can. Pass the fields that the design needs.",
  );
}

/** Packs `value`, or says which part of it cannot travel. */
export function pack(value: unknown, where = "", sources: Sources = String, within: readonly object[] = []): Parcel {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (typeof value === "function") return ["function", sources(value)];
  if (value instanceof Rational) return ["fraction", String(value)];
  return value === undefined ? ["undefined", ""] : packObject(Object(value), where, sources, within);
}

/** The value that was packed. `compile` turns a source into its function; without it, none is run. */
export function unpack(parcel: Parcel, compile: (source: string) => unknown = String): unknown {
  if (typeof parcel !== "object" || parcel === null) return parcel;
  const items = (parcels: readonly Parcel[]) => parcels.map((item) => unpack(item, compile));
  switch (parcel[0]) {
    case "undefined":
      return undefined;
    case "number":
      return Number(parcel[1]);
    case "bigint":
      return BigInt(parcel[1]);
    case "fraction":
      return Rational.from(parcel[1]);
    case "model":
      return parse(parcel[1]);
    case "function":
      return compile(parcel[1]);
    case "array":
      return items(parcel[1]);
    case "set":
      return new Set(items(parcel[1]));
    case "map":
      return new Map(items(parcel[1]) as [unknown, unknown][]);
    case "object":
      return Object.fromEntries(items(parcel[1]) as [string, unknown][]);
  }
}
