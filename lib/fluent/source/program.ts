/** An allocation as a program that runs. */
import type { Layout } from "../../analysis/memory/objects.ts";
import * as check from "../../base/check.ts";
import { FileError, LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { filePath, readSource, writeFile } from "../../io/files.ts";
import { ARRAYS, type ElementType } from "../../io/source/choices.ts";
import type { ProgramUpdate } from "../../io/source/program_file.ts";
import type { ProgramPlan } from "../../io/source/program_plan.ts";
import { channelFinder } from "../../model/graph_queries.ts";
import type { SvgOptions } from "../../view/figure.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { sourceEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `program()`. */
export interface ProgramOptions {
  /** The numbers that tokens consist of, for all channels or by channel. Default `"uint8"`: actors see bytes. */
  readonly types?: ElementType | ByName<ElementType>;
  /**
   * Whether a port that the allocation leaves in several pieces reaches its actor as an array of views. Otherwise it is
   * gathered into one view, which takes extra bytes and copies. Default: whether buffers were merged, since only an
   * actor whose script divides a buffer then sees pieces.
   */
  readonly pieces?: boolean;
}

const MOST_BYTES = 2 ** 32;

const anElementType = check.oneOf(Object.keys(ARRAYS) as ElementType[]);

/** The writer loads on first use, like ts-morph itself. */
async function loadWriter(): Promise<(plan: ProgramPlan, previous: string, file: string) => ProgramUpdate> {
  const { loadCompiler } = await import("../../io/source/morph.ts");
  const [compiler, { writeProgram }] = await Promise.all([loadCompiler(), import("../../io/source/program_file.ts")]);
  return (plan, previous, file) => writeProgram(compiler, plan, previous, file);
}

function textOrEmpty(file: string): string {
  try {
    return readSource(file).text;
  } catch (error) {
    if (error instanceof FileError && error.cause instanceof Deno.errors.NotFound) return "";
    throw error;
  }
}

/** A TypeScript module that runs a graph in one arena: a typed function per actor, and the schedule as loops. */
export class Program extends Displayable {
  readonly #plan: ProgramPlan;

  /** Wraps a plan. Users call `program()` of an allocation instead. */
  constructor(plan: ProgramPlan) {
    super();
    this.#plan = plan;
  }

  /** The size of the arena. It is that of the allocation, unless a warning says otherwise. */
  get bytes(): number {
    return this.#plan.bytes;
  }

  /** The bytes that the program itself copies per iteration: for special actors that are not merged, and delays. */
  get copiedBytes(): number {
    return engine.copiedBytes(this.#plan);
  }

  /** Why the arena is larger than the allocation, and which actors fire out of turn, with the remedies. */
  get warnings(): readonly string[] {
    return engine.programWarnings(this.#plan);
  }

  /**
   * The text of the module, with all that the user has written in `previous`, an earlier version of it.
   *
   * @throws {FileError} if `previous` has a syntax error, or declares a name that the program needs.
   */
  async source(previous = ""): Promise<string> {
    check.text(previous, "source(): the earlier version");
    return (await loadWriter())(this.#plan, previous, "<text>").source;
  }

  /**
   * Writes the module to a file, and keeps all that the user has written there. Says what became of each actor.
   *
   * @throws {FileError} if the file has a syntax error, or declares a name that the program needs. It stays as it was.
   */
  async write(path: string | URL): Promise<ProgramUpdate> {
    const file = filePath(path, "write(): the path");
    if (!/\.m?ts$/i.test(file)) check.reject(file, "write(): the path", "that of a .ts file");
    const writer = await loadWriter();
    const update = writer(this.#plan, textOrEmpty(file), file);
    writeFile(file, update.source);
    return update;
  }

  /** As `.ts`, this is {@link Program.write}, and needs `await`. The other formats hold the table of actors. */
  override save(path: string | URL, options?: SvgOptions): Promise<void> {
    if (!/\.ts$/i.test(filePath(path, "save(): the path"))) return super.save(path, options);
    check.options(options, "save()", {});
    return this.write(path).then(() => {});
  }

  /** Lists `.ts` among the formats, for the error that names them. */
  protected override formats(): Formats {
    return { ...super.formats(), ts: () => this.source() };
  }

  /** The table of the actors' signatures. */
  protected present(): Presentation {
    return engine.presentProgram(this.#plan);
  }
}

/** The program of an allocation. `layout` is `null` if the graph or its schedule deadlocks. */
export function programOf(layout: Layout | null, options?: ProgramOptions): Program {
  const where = "program()";
  const { types, pieces } = check.options(options, where, {
    pieces: check.flag,
    types: (value, place) =>
      typeof value === "string" ? anElementType(value, place) : check.byName(anElementType)(value, place),
  }, { type: "types" });
  if (!layout) {
    const cause = "there is no allocation, since the graph or its schedule deadlocks";
    throw new ModelError(`${where}: ${cause}. Ask liveness() for the tokens that are missing.`);
  }
  const { model, warnings } = layout.dag;
  if (warnings.length > 0) {
    throw new ModelError(
      `${where}: ${show(model.name)} has initial phases or thresholds, but the allocation covers only the iterations ` +
        "after them. Leave them out.",
    );
  }
  if (layout.bytes > MOST_BYTES) {
    throw new LimitError(
      `${where}: the arena of ${layout.bytes} bytes is over 4 GiB. Merge buffers, or use smaller ones.`,
    );
  }
  if (types instanceof Map) [...types.keys()].forEach(channelFinder(model, `${where}: types`));
  const typeOf = (channel: string) => types instanceof Map ? types.get(channel) : types;
  return new Program(
    engine.planProgram(layout, engine.elementTypes(model, typeOf, where), !(pieces ?? layout.matches.length > 0)),
  );
}
