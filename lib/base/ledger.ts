/** The persistence behind every immutable builder. */

/** How a builder's mutable working state and its immutable model turn into each other. */
export interface Drafting<Draft, Model> {
  /** A new working state that holds `model`, which it must never change. */
  thaw(model: Model): Draft;
  /** The model that `draft` holds now. It must share nothing that later edits change. */
  freeze(draft: Draft): Model;
}

/**
 * One version of a model under construction.
 *
 * The newest version owns a mutable draft and hands it to its successor, so a chain of n edits costs O(n). An older
 * version rebuilds its draft, when asked, by replaying the edits since the last version whose model was read. Edits must
 * therefore be deterministic, and close over checked copies of the user's arguments only.
 */
export class Ledger<Draft, Model> {
  readonly #drafting: Drafting<Draft, Model>;
  #source: { model: Model } | { parent: Ledger<Draft, Model>; edit: (draft: Draft) => void };
  #draft: Draft | undefined;

  /** Starts a history at `model`. */
  constructor(drafting: Drafting<Draft, Model>, model: Model) {
    this.#drafting = drafting;
    this.#source = { model };
  }

  /** The version after `edit`. This version stays as it is, also when the edit throws. */
  edited(edit: (draft: Draft) => void): Ledger<Draft, Model> {
    const draft = this.#draft ?? this.#replay();
    this.#draft = undefined;
    edit(draft);
    const next = new Ledger(this.#drafting, undefined as Model);
    next.#source = { parent: this, edit };
    next.#draft = draft;
    return next;
  }

  /** The model of this version, built on first use. */
  get model(): Model {
    if (!("model" in this.#source)) {
      this.#draft ??= this.#replay();
      this.#source = { model: this.#drafting.freeze(this.#draft) };
    }
    return this.#source.model;
  }

  #replay(): Draft {
    const edits: ((draft: Draft) => void)[] = [];
    let source = this.#source;
    for (; !("model" in source); source = source.parent.#source) edits.push(source.edit);
    const draft = this.#drafting.thaw(source.model);
    for (const edit of edits.reverse()) edit(draft);
    return draft;
  }
}
