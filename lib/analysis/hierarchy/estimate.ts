/** Evaluate-Schedule-Replace (Deroui 2019, section 4.5.2): an estimate of the relaxed period that bounds nothing. */
import { Rational } from "../../math/rational.ts";
import { type Edge, END, type Events, measure, type PortName, START, type Summary } from "./events.ts";
import { LongestPaths } from "./longest_paths.ts";
import { type Nest, perLevel } from "./resolve.ts";
import { retime } from "./retime.ts";
import { slowestCycle } from "./summaries.ts";
import { Timing } from "./timing.ts";

/** Outputs as soon as possible, and inputs as late as those allow. An input that no output waits for comes last. */
function schedulePorts(events: Events): { entries: Map<PortName, bigint>; exits: Map<PortName, bigint> } {
  const paths = new LongestPaths(events);
  const fromStart = paths.from(START);
  const exits = new Map<PortName, bigint>();
  for (const [port, event] of events.exits) if (event !== END) exits.set(port, measure(fromStart(event)!).weight);
  const last = [...exits.values()].reduce((latest, date) => date > latest ? date : latest, 0n);
  const entries = new Map<PortName, bigint>();
  for (const [port, event] of events.entries) {
    const fromInput = paths.from(event);
    let latest = event === START ? 0n : last;
    for (const [output, date] of exits) {
      const path = fromInput(events.exits.get(output)!);
      if (path && date - measure(path).weight < latest) latest = date - measure(path).weight;
    }
    entries.set(port, latest);
  }
  return { entries, exits: exits.set(undefined, last) };
}

/** The equivalent subgraph execution model: a chain of dates, closed to a cycle with the subgraph's own period. */
function timeline(events: Events): Summary {
  const { entries, exits } = schedulePorts(events);
  const dates = [...new Set([...entries.values(), ...exits.values()])].sort((a, b) => a < b ? -1 : 1);
  const edges = dates.slice(1).map((date, i): Edge => ({ from: i, to: i + 1, weight: date - dates[i], height: 0n }));
  const period = slowestCycle(events)?.period;
  // The closing time may be negative, where the chain is longer than the period's numerator.
  if (period) edges.push({ from: dates.length - 1, to: 0, weight: period.num - dates.at(-1)!, height: period.den });
  return {
    nodes: dates.length,
    edges,
    entry: (port) => dates.indexOf(entries.get(port)!),
    exit: (port) => dates.indexOf(exits.get(port)!),
  };
}

/** The estimate for a live, settled hierarchy. */
export function estimatePeriod(settled: Nest, where: string): Rational {
  const top = retime(settled);
  const timing = new Timing(top, where);
  const summary: (level: Nest) => Summary = perLevel((level) => timeline(timing.events(level, summary)));
  return slowestCycle(timing.events(top, summary))?.period.div(timing.scale) ?? Rational.ZERO;
}
