/**
 * Starts HiGHS synchronously and without permissions.
 *
 * The package's own start-up is asynchronous and reads a file. So the WebAssembly is imported as a module instead, and
 * the package's loader is run only up to its first `await`, by which time it has bound the C functions. Nothing is
 * instantiated, and none of the solver's code is compiled, until the first program is solved.
 */
import { SluiceError } from "../base/errors.ts";
import { nodeModule } from "../base/node.ts";

// Never called: naming the package makes Deno install it, and its loader is required on first use.
const _install = () => import("npm:highs@1.15.4");

const WASM_URL = import.meta.resolve("npm:highs@1.15.4/runtime");

/**
 * Finds, in the loader, the minified name of the export that runs the C++ constructors. The name can change with any
 * release, and `deno pack` widens our pinned version to a range.
 */
const CONSTRUCTORS = /function initRuntime\(\)\{[^}]*?wasmExports\["(\w+)"\]\(\)/;

let compiled: WebAssembly.Module | undefined;
let loader: Loader | undefined;

function requireLoader(): Loader {
  const require = nodeModule().createRequire(WASM_URL);
  // A load that a notebook's interrupt broke off has left an empty module there.
  for (const file of Object.keys(require.cache)) {
    if (file.endsWith("highs.js") && !require.cache[file]?.loaded) delete require.cache[file];
  }
  return require("./highs.js");
}

/** Imports the solver's code. That takes tens of milliseconds, so where files may be read, the first solve reads it. */
export async function importSolver(): Promise<void> {
  if (Deno.permissions.querySync({ name: "read" }).state === "granted") return;
  // @ts-ignore TypeScript 6 does not know source-phase imports, which Deno runs.
  compiled ??= await import.source(WASM_URL).catch(() => undefined);
}

/** An argument of a C function. Texts and arrays are copied into the solver's memory, and passed as pointers. */
export type Argument = number | string | Int32Array | Float64Array;

type Loader = (hooks: Record<string, unknown>) => Promise<unknown>;
type CFunction = (...args: number[]) => number;

/** One instance of the solver, with its own memory. After it has thrown, it must not be used again. */
export class HighsRuntime {
  /** Called whenever the solver calls out, mostly to read the clock. It may throw to end the solve. */
  onPulse: () => void = () => {};

  readonly #bound: Record<string, unknown>;
  #memory!: WebAssembly.Memory;

  /** Instantiates the solver. */
  constructor() {
    const load = loader ??= requireLoader();
    const constructors = CONSTRUCTORS.exec(String(load))?.[1];
    if (!constructors) {
      throw new SluiceError("This release of the package highs cannot be started. Install highs@1.15.4.");
    }
    this.#bound = {};
    // The loader would turn an error into a rejected promise, which nobody awaits.
    let failure: unknown;
    this.#bound.instantiateWasm = (imports: WebAssembly.Imports, bind: (instance: unknown) => void) => {
      try {
        this.#instantiate(imports, bind, constructors);
      } catch (error) {
        failure = error;
      }
    };
    load(this.#bound);
    if (failure) throw failure;
  }

  /** The size of the solver's memory, which never shrinks. */
  get bytes(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Calls `Highs_<name>` of the C API. */
  call(name: string, ...args: Argument[]): number {
    const passed = args.map((arg) => typeof arg === "number" ? arg : this.#store(arg));
    const result = this.#function(`Highs_${name}`)(...passed);
    passed.forEach((pointer, i) => typeof args[i] !== "number" && this.#function("free")(pointer));
    return result;
  }

  /** The `count` doubles that `fill` writes at the pointer that it is given. */
  read(count: number, fill: (pointer: number) => void): Float64Array {
    const pointer = this.#store(new Float64Array(count));
    fill(pointer);
    const values = new Float64Array(this.#memory.buffer, pointer, count).slice();
    this.#function("free")(pointer);
    return values;
  }

  #function(name: string): CFunction {
    return this.#bound[`_${name}`] as CFunction;
  }

  #store(value: Exclude<Argument, number>): number {
    const data = typeof value === "string" ? new TextEncoder().encode(`${value}\0`) : value;
    const pointer = this.#function("malloc")(data.byteLength + 8) >>> 0;
    if (pointer === 0) throw new RangeError("The solver is out of memory.");
    new Uint8Array(this.#memory.buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), pointer);
    return pointer;
  }

  #instantiate(imports: WebAssembly.Imports, bind: (instance: unknown) => void, constructors: string): void {
    for (const group of Object.values(imports)) {
      for (const [name, original] of Object.entries(group)) {
        group[name] = (...args: number[]) => (this.onPulse(), (original as CFunction)(...args));
      }
    }
    compiled ??= new WebAssembly.Module(Deno.readFileSync(new URL(WASM_URL)));
    const { exports } = new WebAssembly.Instance(compiled, imports);
    this.#memory = Object.values(exports).find((item) => item instanceof WebAssembly.Memory)!;
    // The loader awaits these exports. A `then` that never answers keeps it from running the constructors again later.
    bind({ exports: { ...exports, then() {} } });
    (exports[constructors] as CFunction)();
  }
}
