/**
 * A design function apart from its closure. JavaScript gives away a function's source but not its variables, so the
 * source is compiled anew among the library's exports and the values of `using`. Any other variable is noticed.
 */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { ParameterValue } from "../../analysis/sweep/space.ts";
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { pack, type Parcel, unpack } from "./parcel.ts";
import { type Evaluator, takeReading } from "./reading.ts";

/** All that a worker needs to rebuild a design function. */
export interface PortableDesign {
  readonly source: string;
  readonly using: readonly (readonly [name: string, value: Parcel])[];
}

/** A reading, or the outside variable without which there is none. */
export type Attempt = { readonly reading: Reading } | { readonly missing: string };

/** The globals that mean the same in every thread. */
const GLOBALS = (
  "undefined NaN Infinity Array ArrayBuffer BigInt BigInt64Array Boolean Date Deno Error Float32Array Float64Array " +
  "Int8Array Int16Array Int32Array Iterator JSON Map Math Number Object Promise RangeError Reflect RegExp Set String " +
  "Symbol TypeError URL Uint8Array Uint16Array Uint32Array WeakMap WeakSet console isFinite isNaN parseFloat " +
  "parseInt performance structuredClone"
).split(" ");

/** The public module, which lies above this layer and so must hand itself in. */
export const library: { url: string; exports: Readonly<Record<string, unknown>> } = { url: "", exports: {} };

/** Makes the exports of the module at `url` known to design functions in workers. */
export function shareWithWorkers(url: string, exports: Readonly<Record<string, unknown>>): void {
  Object.assign(library, { url, exports });
}

/** The library's own functions travel by name, since their sources lean on their modules. */
function sourceOf(value: object): string {
  return Object.keys(library.exports).find((name) => library.exports[name] === value) ?? String(value);
}

/** Packs a design function with the values that it uses. */
export function toPortable(design: Evaluator, using: ReadonlyMap<string, unknown>): PortableDesign {
  const packed = Array.from(using, ([name, value]) => {
    if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) {
      throw new UsageError(`sweep(): using has the key ${show(name)}. Its keys are variables, as in using: { g }.`);
    }
    return [name, pack(value, `sweep(): using.${name}`, sourceOf)] as const;
  });
  return { source: String(design), using: packed.filter(([name, value]) => !isExport(name, value)) };
}

function isExport(name: string, parcel: Parcel): boolean {
  return Array.isArray(parcel) && parcel[0] === "function" && parcel[1] === name;
}

/** A scope with the variables `names`, in which any other name calls `onMissing`. */
function scopeOf(names: readonly string[], onMissing: (name: string) => never) {
  const outside = new Proxy({}, {
    has: (_, name) => name !== "eval",
    get: (_, name) => typeof name === "symbol" ? undefined : onMissing(name),
    set: (_, name) => onMissing(String(name)),
  });
  const code = `with (arguments[0]) return (function () {
    "use strict";
    let ${names};
    return {
      compile() { return eval("(" + arguments[0] + "\\n)"); },
      assign() { [${names}] = arguments[0]; },
    };
  })();`;
  // The outer `eval` must be the global one for the call to see these variables.
  return new Function(code)(outside) as { compile(source: string): unknown; assign(values: unknown[]): void };
}

/** Rebuilds a design function. It throws a `SyntaxError` for one without a source, such as a bound function. */
export function rebuild({ source, using }: PortableDesign): (parameters: Record<string, ParameterValue>) => Attempt {
  const known = new Map([
    ...GLOBALS.map((name) => [name, Reflect.get(globalThis, name)] as const),
    ...Object.entries(library.exports),
  ]);
  const names = [...new Set([...known.keys(), ...using.map(([name]) => name)])];
  // Kept apart from the error, which the design function might catch.
  let missing: string | undefined;
  const { compile, assign } = scopeOf(names, (name) => {
    throw new ReferenceError(`${missing ??= name} is not defined`);
  });
  assign(names.map((name) => known.get(name)));
  for (const [name, parcel] of using) known.set(name, unpack(parcel, compile));
  assign(names.map((name) => known.get(name)));
  const design = compile(source) as Evaluator;
  return (parameters) => {
    const reading = takeReading(design, parameters);
    return missing === undefined ? { reading } : { missing };
  };
}

/** What to do about a variable that did not travel, as a sentence. */
export function remedyFor(missing: string): string {
  return `Add it to the options, as in { using: { ${missing} } }, or define it inside the function.`;
}
