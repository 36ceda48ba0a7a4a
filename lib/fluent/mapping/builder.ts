/** The methods that place actors. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { Ledger } from "../../base/ledger.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { mappingToJson } from "../../io/json/mapping.ts";
import type { Json } from "../../io/plain_json.ts";
import { mappingRecipe } from "../../io/source/mapping_recipe.ts";
import { nonNegativeRational, type Numeric } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { type MappingDraft, mappingDrafting } from "../../model/mapping_draft.ts";
import { presentMapping } from "../../view/present/mapping.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import type { ByName } from "../graph/builder.ts";
import { Graph } from "../graph/graph.ts";
import { Platform } from "../platform/platform.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";

type MappingLedger = Ledger<MappingDraft, MappingModel>;

/** Every method returns a new mapping and leaves this one as it is. */
export abstract class MappingBuilder extends Displayable {
  readonly #ledger: MappingLedger;
  /** What `load()` left out or assumed, with file and line, or `complete()` left open. A changed mapping keeps them. */
  readonly warnings: readonly string[];

  /** Wraps a model. Users call `mapping()` or `load()` instead. */
  constructor(source: MappingModel | MappingLedger, warnings: readonly string[] = []) {
    super();
    this.warnings = Object.freeze(warnings);
    this.#ledger = source instanceof Ledger ? source : new Ledger(mappingDrafting, source);
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): MappingModel {
    return this.#ledger.model;
  }

  /** The application. */
  get graph(): Graph {
    return new Graph(this.model.graph);
  }

  /** The hardware. */
  get platform(): Platform {
    return new Platform(this.model.platform);
  }

  /** The processor or cluster of each actor that has been given one. */
  get places(): Readonly<Record<string, string>> {
    return Object.fromEntries(this.model.places);
  }

  /** Pins one actor or several to a processor or cluster. Automatic methods place only the other actors. */
  assign(actors: string | readonly string[], place: string): this;
  /** Pins each named actor to its processor or cluster, as in `assign({ a: "p0", b: "p1" })`. */
  assign(places: ByName<string>): this;
  assign(actors: unknown, place?: unknown): this {
    if (Array.isArray(place) || (!Array.isArray(actors) && Object.values(Object(actors)).some(Array.isArray))) {
      throw new UsageError('assign(): the actors come first, as in assign(["a", "b"], "p0") or assign({ a: "p0" }).');
    }
    let places: Map<string, string>;
    if (typeof actors === "string" || Array.isArray(actors)) {
      const target = check.name(place, "assign(): the processor or cluster");
      const names = [check.oneOrList(check.name)(actors, "assign(): the actors")].flat();
      places = new Map(names.map((name) => [name, target]));
    } else places = check.byName(check.name)(actors, "assign(): places");
    return this.edit((draft) => places.forEach((target, actor) => draft.assign(actor, target, "assign()")));
  }

  /** Keeps actors on one processor or cluster, whichever it turns out to be. */
  colocate(...actors: readonly (string | readonly string[])[]): this {
    const names = check.list(check.name, 2)(actors.flat(), "colocate(): the actors");
    return this.edit((draft) => draft.colocate(names, "colocate()"));
  }

  /** Sets the period that buffers between clusters are split to keep, as `packClusters()` does for its mapping. */
  withPeriod(period: Numeric): this {
    return this.derive({ ...this.model, period: nonNegativeRational(period, "withPeriod(): the period") });
  }

  /** The mapping with its graph and platform in Sluice's own versioned JSON, which `load()` and `parse()` read back. */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("mapping", mappingToJson(this.model));
  }

  /** A TypeScript module whose builder calls rebuild this mapping exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(mappingRecipe(this.model), options);
  }

  /** As `.json`, a mapping saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The mapping after `change`, which must be deterministic and close over checked values only. */
  protected edit(change: (draft: MappingDraft) => void): this {
    return this.derive(this.#ledger.edited(change));
  }

  /** A mapping that holds `source`. */
  protected derive(source: MappingModel | MappingLedger, warnings = this.warnings): this {
    return new (this.constructor as new (source: MappingModel | MappingLedger, warnings: readonly string[]) => this)(
      source,
      warnings,
    );
  }

  /** The drawing of the platform with the actors on it. */
  protected present(): Presentation {
    return presentMapping(this.model, this.warnings);
  }
}
