/** Checks that the objects of an iteration carry exactly the tokens of the graph's FIFOs. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { type BufferDag, NONE } from "./objects.ts";

/** Per channel, the objects in the order in which its producer fills them or its consumer empties them. */
function streams({ model, tasks, objects, firstTask }: BufferDag, side: "inputs" | "outputs"): number[][] {
  const [found, far] = [model.channels.map((): number[] => []), side === "inputs" ? "producer" : "consumer"] as const;
  const [near, end, rates] = side === "inputs"
    ? ["consumer", "to", "consume"] as const
    : ["producer", "from", "produce"] as const;
  const bytes = (own: readonly number[]) => sum(own.map((object) => objects[object].size));
  const held = (task: number, own: readonly number[]) => own.every((object) => objects[object][near] === task);
  tasks.slice(0, firstTask.at(-1)).forEach(({ name, actor, firing, working, [side]: ports }, task) => {
    confirm(task === firstTask[actor] + firing, () => `${show(name)} is out of place.`);
    confirm(
      (objects[working!]?.size ?? 0) === (model.actors[actor].memory ?? 0),
      () => `${show(name)} lacks working memory.`,
    );
    for (const { channel: c, objects: own } of ports) {
      const channel = model.channels[c];
      const wanted = channel[rates][firing % channel[rates].length] * (channel.tokenSize ?? 1);
      const fits = channel[end] === actor && bytes(own) === wanted && held(task, own);
      confirm(fits, () => `${show(name)} does not get its ${wanted} bytes of ${show(channel.name)}.`);
      for (const object of own) {
        const other = objects[object][far],
          inserted = tasks[other]?.actor === NONE && tasks[other].firing === task &&
            objects[object].kind === "buffer" && tasks[other].kind === (side === "inputs" ? "join" : "fork");
        const parts = inserted ? tasks[other][side].flatMap((port) => port.objects) : [object];
        confirm(
          bytes(parts) === objects[object].size,
          () => `${show(objects[object].name)} is not the sum of its parts.`,
        );
        for (const part of parts) found[c].push(part);
      }
    }
  });
  return found;
}

/** Throws unless every byte that a firing takes is the one that a FIFO would give it, in every iteration. */
export function verifyTokens(dag: BufferDag): void {
  const { model, objects, delays } = dag;
  const [made, taken] = [streams(dag, "outputs"), streams(dag, "inputs")];
  const delayOf = new Map(delays.map((delay) => [delay.head, delay]));
  model.channels.forEach(({ name, role, tokens, tokenSize = 1, from, produce }, c) => {
    if (role !== undefined || tokenSize === 0) return;
    const madeAt = new Map<number, number>();
    const volume = made[c].reduce((at, object) => (madeAt.set(object, at), at + objects[object].size), 0);
    const cycles = (dag.firstTask[from + 1] - dag.firstTask[from]) / produce.length;
    const emptied = taken[c].reduce((at, object) => {
      const [{ size }, delay] = [objects[object], delayOf.get(object)];
      const iterations = !delay ? 0 : 1 + (objects[delay.body!]?.size ?? 0) / size;
      const source = delay?.tail ?? object;
      const follows = madeAt.get(source)! + tokens * tokenSize === at + iterations * volume &&
        objects[source].size === size;
      const filled = !delay || (delay.first * tokenSize === at && delay.stride * tokenSize === volume);
      confirm(follows && filled, () => `${show(objects[object].name)} holds the wrong tokens of ${show(name)}.`);
      return at + size;
    }, 0);
    confirm(
      emptied === volume && volume === cycles * sum(produce) * tokenSize,
      () => `${show(name)} does not balance.`,
    );
  });
}
