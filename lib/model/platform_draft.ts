/** A platform under construction. Builders and file readers both go through it. */
import { ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { itemsByName, lookUp } from "../base/names.ts";
import { listOf, show } from "../base/text.ts";
import type { Part, PlatformModel, Speed } from "./platform.ts";

/** The part called `name`, which must be of one of `kinds`. */
export function findPart<K extends Part["kind"]>(
  parts: ReadonlyMap<string, Part>,
  name: string,
  kinds: readonly K[],
  where: string,
): Extract<Part, { kind: K }> {
  const fits = (part: Part): part is Extract<Part, { kind: K }> => kinds.some((kind) => kind === part.kind);
  const part = parts.get(name);
  if (part && fits(part)) return part;
  if (part) throw new ModelError(`${where}: ${show(name)} is a ${part.kind}. Name a ${listOf(kinds, 8, "or")}.`);
  const candidates = [...parts.values()].filter(fits);
  const kind = candidates.length > 0 && candidates.every((other) => other.kind === candidates[0].kind)
    ? candidates[0].kind
    : listOf(kinds, 8, "or");
  return lookUp(itemsByName(candidates), name, kind, where);
}

/** Mutable. Its methods take checked parts. */
export class PlatformDraft {
  /** The platform's name. */
  name: string;
  /** The network between clusters. */
  network: Speed | undefined;
  readonly #parts = new Map<string, Part>();
  readonly #nextNumber = new Map<string, number>();

  /** A draft that holds `model`. */
  constructor(model: PlatformModel) {
    this.name = model.name;
    this.network = model.network;
    for (const part of model.parts) this.#parts.set(part.name, part);
  }

  /** The parts so far, by name. */
  get parts(): ReadonlyMap<string, Part> {
    return this.#parts;
  }

  /** The first free name among `prefix` + 0, 1, 2 and so on. */
  numbered(prefix: string): string {
    let number = this.#nextNumber.get(prefix) ?? 0;
    while (this.#parts.has(prefix + number)) number++;
    this.#nextNumber.set(prefix, number);
    return prefix + number;
  }

  /** Adds a part. What it connects must have been added. */
  add(part: Part): void {
    const taken = this.#parts.get(part.name);
    if (taken) {
      throw new ModelError(
        `Platform ${show(this.name)} already has a ${taken.kind} ${
          show(part.name)
        }. Give the new ${part.kind} another name.`,
      );
    }
    if ("connects" in part) {
      const where = `The ${"bridge" in part ? "bridge" : part.kind} ${show(part.name)}`;
      const kinds = "bridge" in part ? ["bus"] as const : ["processor", "cluster", "memory"] as const;
      for (const end of part.connects) findPart(this.#parts, end, kinds, where);
      for (const master of "masters" in part && part.masters || []) {
        findPart(this.#parts, master, ["processor"], `${where}: masters`);
      }
      if (new Set(part.connects).size < part.connects.length) {
        throw new ModelError(`${where} connects a part to itself. List each part once.`);
      }
      if (part.connects.length === 0) throw new ModelError(`${where} connects nothing. Add processors before it.`);
    }
    this.#parts.set(part.name, part);
  }

  /** The model as it stands. */
  freeze(): PlatformModel {
    return { name: this.name, parts: [...this.#parts.values()], ...this.network && { network: this.network } };
  }
}

/** How a ledger keeps platforms. */
export const platformDrafting: Drafting<PlatformDraft, PlatformModel> = {
  thaw: (model) => new PlatformDraft(model),
  freeze: (draft) => draft.freeze(),
};
