/** The questions about a hierarchy whose parameters change, and running one. */
import type { Behaviour } from "../../analysis/pisdf/behaviour.ts";
import type { RunData } from "../../analysis/pisdf/execute.ts";
import * as check from "../../base/check.ts";
import { lookUp } from "../../base/names.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { type Numeric, rational } from "../../math/rational.ts";
import { definitions, type HierarchyModel } from "../../model/hierarchy.ts";
import { descend } from "../../model/hierarchy_rules.ts";
import { hierarchyEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";
import { HierarchyRun, QuasiStaticSchedule, Schedulability } from "./dynamic_results.ts";
import { StaticMethods } from "./static_methods.ts";

/** The options of `execute()`. A key is a path such as `filter/kernel`, or a plain name that counts on every level. */
export interface ExecuteOptions<Token> extends BudgetOptions {
  /** Iterations of the top graph. Default 1. */
  readonly iterations?: number;
  /** What actors compute. Forks, joins, broadcasts and round buffers need no entry; other actors then write `null`. */
  readonly actors?: ByName<Behaviour<Token>>;
  /** The tokens for each input of the top graph, for all iterations. */
  readonly inputs?: ByName<readonly Token[]>;
  /** The values of a channel's initial tokens. Default: 0. */
  readonly tokens?: ByName<readonly Token[]>;
  /** The values that a configurable parameter takes in turn, in place of those that its actor sets. They repeat. */
  readonly configure?: ByName<readonly Numeric[]>;
}

/** Accepts values by the path or name of something in `model`, of which `named` lists those of one graph. */
function byPathIn<T>(
  model: HierarchyModel,
  kind: string,
  named: (graph: HierarchyModel) => readonly { readonly name: string }[],
  item: check.Check<T>,
): check.Check<Map<string, T>> {
  return (value, where) => {
    const entries = check.byName(item)(value, where);
    const namesOf = (graphs: HierarchyModel[]) => new Map(graphs.flatMap(named).map(({ name }) => [name, true]));
    const anywhere = namesOf(definitions(model));
    for (const key of entries.keys()) {
      const { graph, rest } = descend(model, key);
      lookUp(rest === key ? anywhere : namesOf([graph]), rest, kind, where);
    }
    return entries;
  };
}

const anyTokens = check.list((token) => token);

/** The methods of a hierarchy that treat it as a PiSDF graph. */
export abstract class DynamicMethods extends StaticMethods {
  /**
   * Checks consistency and liveness in every configuration (Desnos 2014). It varies the parameters that actors set and
   * the top graph's parameters that have a domain, unless `withParameters()` has fixed them. Exact. A subgraph is
   * checked once per set of values that it receives, so the work is a sum over the levels and not a product.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const h = hierarchy("slices").parameter("N", { domain: [1, 2, 3] })
   *   .actor("a").actor("b").channel("a", "b", { produce: 8, consume: "8 / N" });
   * console.assert(h.schedulability().failures[0].parameters.N.eq(3));
   * ```
   */
  schedulability(options?: BudgetOptions): Schedulability {
    const limits = check.options(options, "schedulability()", budgetChecks);
    const { data, instances } = withBudget(
      "Schedulability",
      limits,
      (budget) => engine.schedulability(this.model, budget),
    );
    const present = () => engine.presentSchedulability(this.name, data);
    return new Schedulability({ data, present, verify: () => engine.verifySchedulability(instances, data) });
  }

  /**
   * Looks for nested loops whose counts are products of parameters, with each actor in one place (Desnos 2014). They
   * are checked on the same configurations as `schedulability()`. It needs rates that divide each other, and finding
   * none does not prove that none exist.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const h = hierarchy("users").parameter("N", { domain: [1, 2, 3] })
   *   .actor("a").actor("b").channel("a", "b", { produce: "N" });
   * console.assert(h.quasiStaticSchedule().listing === "fire a\nrepeat N times\n  fire b");
   * ```
   */
  quasiStaticSchedule(options?: BudgetOptions): QuasiStaticSchedule {
    const limits = check.options(options, "quasiStaticSchedule()", budgetChecks);
    const { data, claims } = withBudget(
      "Quasi-static schedule",
      limits,
      (b) => engine.quasiStaticSchedule(this.model, b),
    );
    const present = () => engine.presentQuasiStatic(this.name, data);
    return new QuasiStaticSchedule({ data, present, verify: () => engine.verifyQuasiStatic(data, claims) });
  }

  /**
   * Runs the hierarchy on tokens with values, without time (Desnos 2014). Each firing of a graph runs its configuration
   * actors, checks the configured graph, and then runs the rest. One that is not schedulable ends the run.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const h = hierarchy("twice").input("x", { rate: 2 }).output("y", { rate: 2 })
   *   .actor("double").channel("x", "double").channel("double", "y");
   * const run = h.execute({ inputs: { x: [1, 2] }, actors: { double: ([[x]]) => [[2 * x]] } });
   * console.assert(String(run.outputs.y) === "2,4");
   * ```
   */
  execute<Token = number>(options?: ExecuteOptions<Token>): HierarchyRun<Token> {
    const { model } = this;
    const ownInputs = (graph: HierarchyModel) =>
      graph === model ? graph.interfaces.filter((i) => i.direction === "input") : [];
    const given = check.options(options, "execute()", {
      iterations: check.natural,
      actors: byPathIn(
        model,
        "actor",
        ({ actors }) => actors.filter((a) => !a.subgraph),
        check.callback<Behaviour<unknown>>(),
      ),
      inputs: byPathIn(model, "input", ownInputs, anyTokens),
      tokens: byPathIn(model, "channel", ({ channels }) => channels, anyTokens),
      configure: byPathIn(
        model,
        "configurable parameter",
        (g) => g.parameters.filter((p) => p.setBy),
        check.list(rational, 1),
      ),
      ...budgetChecks,
    });
    const input = {
      iterations: 1,
      actors: new Map(),
      inputs: new Map(),
      tokens: new Map(),
      configure: new Map(),
      ...given,
    };
    const { data, witnesses } = withBudget("Execution", given, (budget) => engine.execute(model, input, budget));
    const present = () => engine.presentRun(model.name, data);
    return new HierarchyRun({ data: data as RunData<Token>, present, verify: () => engine.verifyRun(data, witnesses) });
  }
}
