/** Reads SDF3's scenario-aware graphs with a state machine (FSM-SADF). */
import { settleOrConflict } from "../../analysis/scenarios/prepare.ts";
import { nameSupply } from "../../base/names.ts";
import { listOf, show, suggest } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { noScenarios, ScenarioDraft } from "../../model/scenario_draft.ts";
import type { Scenario, ScenarioModel } from "../../model/scenarios.ts";
import { FileDraft } from "../file_draft.ts";
import type { OpenActorSpec, ReadChannel } from "../fold.ts";
import { readCount, readTime } from "../numbers.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { applyActorProperties, applyChannelProperties, listsTimes, phasedActors } from "./properties.ts";
import { type ReadActor, readActors, readChannels } from "./structure.ts";

const TOKEN_ATTRIBUTES = ["persistentTokenNames", "finalTokens", "persistentFinalTokenNames"];
const PROPERTIES = ["actorProperties", "channelProperties"];

/** Says why such a document is not read. */
export function refuseMarkovSadf(root: XmlElement): never {
  return root.requiredChild("sadf").fail(
    "This is a Markov-chain SADF model, with kernels and detectors, which Sluice does not analyse. " +
      'Describe its scenarios with a state machine instead: as FSM-SADF (type="fsmsadf"), or with scenarios().',
  );
}

/** What some properties say of the actors and channels of all graphs. */
interface Properties {
  readonly actors: ReadonlyMap<string, { readonly spec: OpenActorSpec }>;
  readonly channels: ReadonlyMap<string, { readonly name?: string; readonly tokenSize?: number }>;
}

function readProperties(element: XmlElement | undefined, structures: readonly Structure[]): Properties {
  const actors = new Map(structures.flatMap(({ actors }) => [...actors.keys()]).map((name) => [name, { spec: {} }]));
  const channels = structures.flatMap(({ channels }) => channels.map(({ spec: { name } }) => ({ spec: { name } })));
  if (element) {
    applyActorProperties(element, actors);
    applyChannelProperties(element, channels, false);
    const buffer = element.all("channelProperties").flatMap((channel) => channel.all("bufferSize"))[0];
    buffer?.warn("<bufferSize> is ignored in a scenario. Bound a channel with a reverse channel.");
  }
  return { actors, channels: new Map(channels.map(({ spec }) => [spec.name ?? "", spec])) };
}

/** A `<scenariograph>`, which several scenarios may share. */
interface Structure {
  readonly element: XmlElement;
  readonly actors: ReadonlyMap<string, ReadActor>;
  readonly channels: readonly ReadChannel[];
  readonly repetitions: ReadonlyMap<string, number>;
}

function readStructure(element: XmlElement): Structure {
  element.expect(["name", "type"], ["actor", "channel"]);
  const actors = readActors(element, ["repetitions"]);
  const repetitions = new Map<string, number>();
  actors.forEach(({ element: actor }, name) => {
    const count = actor.attribute("repetitions");
    if (count) repetitions.set(name, readCount(count, "repetitions", actor));
  });
  return { element, actors, channels: readChannels(element, actors, TOKEN_ATTRIBUTES), repetitions };
}

/**
 * A graph has no channel with a rate of 0 at one end only. Where that end never fires, any rate does; where the other
 * never does, so does 0; and otherwise the end moves to an added actor that never fires.
 */
function evened(channel: ReadChannel, { repetitions }: Structure, idle: () => string): ReadChannel {
  const { spec } = channel;
  const [sends, takes] = [spec.produce, spec.consume].map((rates) => sum([rates ?? 1].flat()) > 0);
  if (sends === takes) return channel;
  const [silent, other] = sends ? [channel.to, channel.from] : [channel.from, channel.to];
  const raised = { ...channel, spec: { ...spec, ...sends ? { consume: 1 } : { produce: 1 } } };
  if (repetitions.get(silent) === 0) return raised;
  if (repetitions.get(other) === 0) return { ...channel, spec: { ...spec, produce: 0, consume: 0 } };
  return { ...raised, ...sends ? { to: idle() } : { from: idle() } };
}

function graphOf(name: string, structure: Structure, layers: readonly Properties[]): [GraphModel, string | undefined] {
  const { element, actors, channels, repetitions } = structure;
  const draft = new FileDraft(name, element);
  const [untimed, phased] = [[] as string[], phasedActors(channels)];
  actors.forEach((actor, actorName) => {
    const timed = layers.map((layer) => layer.actors.get(actorName)!.spec).find((spec) => spec.time !== undefined);
    if (!timed && repetitions.get(actorName) !== 0) untimed.push(show(actorName));
    if (timed && listsTimes(timed) && !phased.has(actorName)) {
      actor.element.fail(
        `In scenario ${show(name)}, the execution time of actor ${
          show(actorName)
        } has a comma, but its rates have none. ` +
          "Write a decimal with a point and no separators, or list the phases of a rate too.",
      );
    }
    draft.addActor(actorName, { ...actor.spec, ...timed }, actor.element);
  });
  if (untimed.length > 0) element.warn(`Scenario ${show(name)} gives no time for ${listOf(untimed, 5)}, so it is 1.`);
  let idle: string | undefined;
  const addIdle = (): string => {
    if (!idle) draft.addActor(idle = nameSupply(actors.keys())("idle"), { time: 0, role: "idle" }, element);
    return idle;
  };
  for (const channel of channels) {
    const { from, to, spec, part } = evened(channel, structure, addIdle);
    const tokenSize = layers.map((layer) => layer.channels.get(spec.name ?? "")?.tokenSize).find(Boolean) ??
      spec.tokenSize;
    draft.addChannel(from, to, { ...spec, tokenSize }, part);
  }
  return [draft.freeze(), idle];
}

function readScenario(element: XmlElement, structure: Structure, layers: readonly Properties[]): Scenario {
  const name = element.required("name");
  const [graph, idle] = graphOf(name, structure, layers);
  const repetitions = new Map([...structure.repetitions, ...idle ? [[idle, 0] as const] : []]);
  const [tokens, finalTokens] = [new Map<string, string[]>(), new Map<string, string[]>()];
  const names = (text = ""): string[] => text.split(",").map((token) => token.trim()).filter(Boolean);
  structure.element.all("channel").forEach((channel, c) => {
    const { name, tokens: held } = graph.channels[c];
    const first = channel.attribute("persistentTokenNames");
    const last = channel.attribute("persistentFinalTokenNames");
    const left = channel.attribute("finalTokens");
    // A channel that names no token and holds none needs no entry, unless the scenario may leave some on it.
    if (first || held > 0 || repetitions.size > 0) tokens.set(name, names(first));
    if (last !== undefined) finalTokens.set(name, names(last));
    else if (left) finalTokens.set(name, names(first).slice(0, readCount(left, "finalTokens", channel)));
  });
  const reward = element.attribute("reward");
  const scenario = {
    name,
    graph,
    ...repetitions.size > 0 && { repetitions },
    ...tokens.size > 0 && { tokens },
    ...finalTokens.size > 0 && { finalTokens },
    ...reward && { reward: Rational.from(readTime(reward, "The reward", element)) },
  };
  at(structure.element, () => settleOrConflict(scenario, `Scenario ${show(name)}`));
  return scenario;
}

function readMachine(fsm: XmlElement, draft: ScenarioDraft): void {
  fsm.expect(["initialstate"], ["state"]);
  const states = fsm.all("state").map((element) => ({ element, name: element.required("name") }));
  for (const { element, name } of states) {
    element.expect(["name", "scenario"], ["transition"]);
    at(element, () => draft.addState({ name, scenario: element.required("scenario") }, `State ${show(name)}`));
  }
  const transitions = states.flatMap(({ element, name }) => element.all("transition").map((next) => ({ name, next })));
  if (transitions.length === 0) fsm.fail("The state machine has no <transition>, so no run goes on. Add one.");
  for (const { name, next } of transitions) {
    at(next, () => draft.addTransition(name, next.required("destination"), `State ${show(name)}`));
  }
  const initial = fsm.attribute("initialstate");
  if (initial) at(fsm, () => draft.setInitial(initial, "initialstate"));
}

/** SDF3's schema has no names for tokens, so a file that follows it would get the period 0 unremarked. */
function warnOfNoNames(structures: readonly Structure[]): void {
  const channels = structures.flatMap(({ element }) => element.all("channel"));
  if (channels.some((channel) => channel.attribute("persistentTokenNames") !== undefined)) return;
  channels.find((channel) => Number(channel.attribute("initialTokens")) > 0)?.warn(
    "No channel has persistentTokenNames, so no token passes to the next scenario and nothing bounds the throughput. " +
      'Name the tokens that persist, as in persistentTokenNames="t1,t2".',
  );
}

/** The model of such a document. A scenario's own properties go before the default ones. */
export function readFsmSadf(root: XmlElement): ScenarioModel {
  const application = root.requiredChild("applicationGraph");
  for (const child of root.children) {
    if (child !== application) child.warn(`Only the application graph is read, and not <${child.name}>.`);
  }
  application.expect(["name"], ["fsmsadf", "fsmsadfProperties", "fsm"]);
  const structures = new Map<string, Structure>();
  application.requiredChild("fsmsadf").expect([], ["scenariograph"]);
  for (const element of application.requiredChild("fsmsadf").all("scenariograph")) {
    const name = element.required("name");
    if (structures.has(name)) element.fail(`The scenario graph ${show(name)} is already defined. Rename one of them.`);
    structures.set(name, readStructure(element));
  }
  const all = [...structures.values()];
  warnOfNoNames(all);
  const properties = application.requiredChild("fsmsadfProperties");
  properties.expect([], ["defaultProperties", "scenarios", "graphProperties"]);
  properties.child("defaultProperties")?.expect([], PROPERTIES);
  const defaults = readProperties(properties.child("defaultProperties"), all);
  const draft = new ScenarioDraft(noScenarios(application.attribute("name")?.trim() || "scenarios"));
  properties.requiredChild("scenarios").expect([], ["scenario"]);
  for (const element of properties.requiredChild("scenarios").all("scenario")) {
    element.expect(["name", "graph", "reward"], PROPERTIES);
    const graph = element.required("graph");
    const structure = structures.get(graph) ??
      element.fail(`There is no scenario graph ${show(graph)}. ${suggest(graph, structures.keys(), "graphs")}`);
    const scenario = readScenario(element, structure, [readProperties(element, all), defaults]);
    at(element, () => draft.addScenario(scenario, `Scenario ${show(scenario.name)}`));
  }
  readMachine(application.requiredChild("fsm"), draft);
  return draft.freeze();
}
