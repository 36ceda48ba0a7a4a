/** Reads the SDF and CSDF graphs of SDF3 and Kiter. */
import { listOf, show } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { FileDraft } from "../file_draft.ts";
import { foldMarked, type ReadChannel } from "../fold.ts";
import { readCount } from "../numbers.ts";
import { failAt } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { applyActorProperties, applyChannelProperties, listsTimes, phasedActors } from "./properties.ts";
import { type ReadActor, readActors, readChannels } from "./structure.ts";

/** How to read an SDF3 graph. */
export interface Sdf3Options {
  /** Whether `<bufferSize sz>` becomes a capacity. Unset, it does not, and a warning says so. */
  readonly bufferSizes?: boolean;
}

function defaultConcurrency({ note }: XmlElement): number | undefined {
  note?.expect(["defaultConcurrency"], []);
  const text = note?.attribute("defaultConcurrency");
  if (!note || text === undefined) return undefined;
  return readCount(text, "defaultConcurrency", note) || note.fail("defaultConcurrency must be 1 or more. Correct it.");
}

function warnUntimed(graph: XmlElement, actors: ReadonlyMap<string, ReadActor>): void {
  const untimed = [...actors].filter(([, { spec }]) => spec.time === undefined).map(([name]) => show(name));
  if (untimed.length === 0) return;
  graph.warn(`No execution time is given for ${listOf(untimed, 5)}, so it is 1. Set it with withTimes().`);
}

/** A semicolon ends the initial phases in Kiter's files, but some people separate all phases with one. */
function checkSemicolons(actors: ReadonlyMap<string, ReadActor>, channels: readonly ReadChannel[]): void {
  for (const { from, to, spec, part } of channels) {
    const name = spec.initialProduce && !actors.get(from)?.spec.initialTime
      ? from
      : spec.initialConsume && !actors.get(to)?.spec.initialTime && to;
    if (!name) continue;
    failAt(
      part,
      `A rate of actor ${show(name)} has a semicolon, which ends initial phases, but its execution time has none. ` +
        "Separate phases with commas, or give the initial times too.",
    );
  }
  const starter = [...actors.values()].find(({ spec }) => spec.initialTime);
  starter?.element.warn("What stands before a semicolon is read as initial phases, as in Kiter. SDF3 has none.");
}

/** In a graph without phases, a time such as `2,5` is more likely a decimal comma than two phases. */
function checkCommas(
  root: XmlElement,
  isSdf: boolean,
  actors: ReadonlyMap<string, ReadActor>,
  channels: ReadChannel[],
): void {
  const phased = phasedActors(channels);
  if (isSdf && phased.size > 0) {
    root.warn('The type is "sdf", but some rates list phases. They are read as cyclo-static.');
  }
  for (const [name, { spec, element, ports }] of actors) {
    if (phased.has(name) || !listsTimes(spec)) continue;
    const subject = `The execution time of actor ${show(name)} has a comma`;
    if (isSdf && phased.size === 0) {
      element.fail(
        `${subject}, but the graph's type is "sdf". ` +
          'Write a decimal with a point and no separators, or declare type="csdf" for phases.',
      );
    }
    if (ports.size > 0) {
      element.warn(`${subject}, but its rates have none. It is read as phases; a decimal needs a point.`);
    }
  }
}

/** The graph in the `<applicationGraph>` of the `<sdf3>` element `root`. Warnings go to its source. */
export function readApplicationGraph(root: XmlElement, options: Sdf3Options = {}): GraphModel {
  const application = root.requiredChild("applicationGraph");
  application.expect(["name"], ["sdf", "csdf", "sdfProperties", "csdfProperties"]);
  const graph = application.requiredChild("sdf", "csdf");
  graph.expect(["name", "type"], ["actor", "channel"]);
  const actors = readActors(graph);
  const channels = readChannels(graph, actors);
  const properties = application.child("sdfProperties", "csdfProperties");
  if (properties) {
    properties.expect([], ["actorProperties", "channelProperties", "graphProperties"]);
    applyActorProperties(properties, actors);
    applyChannelProperties(properties, channels, options.bufferSizes);
  }
  warnUntimed(graph, actors);
  checkSemicolons(actors, channels);
  checkCommas(root, graph.is("sdf") && root.attribute("type")?.toLowerCase() !== "csdf", actors, channels);

  const kept = foldMarked(channels, (name) => actors.get(name)?.spec);
  const name = [application, graph].map((element) => element.attribute("name")).find((text) => text?.trim());
  const draft = new FileDraft(name ?? "graph", graph, defaultConcurrency(graph));
  actors.forEach(({ spec, element }, actor) => {
    spec.concurrency ??= Infinity;
    draft.addActor(actor, spec, element);
  });
  for (const { from, to, spec, part } of kept) draft.addChannel(from, to, spec, part);
  return draft.freeze();
}

/** The graph of an SDF3 document, with a warning for each other part of it. */
export function readSdf3Graph(root: XmlElement, options?: Sdf3Options): GraphModel {
  for (const child of root.children) {
    if (!child.is("applicationGraph")) child.warn(`Only the application graph is read, and not <${child.name}>.`);
  }
  return readApplicationGraph(root, options);
}
