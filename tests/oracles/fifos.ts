/** The reference for everything that shares memory: a graph run on plain queues. */

/**
 * Runs whole iterations, always firing the first actor that can. `fire(actor, inputs, produce, firing)` gives the tokens
 * of each output, and `initial(channel)` the first tokens of a channel. Returns the tokens read, by channel.
 */
export function runOnFifos(g, iterations, fire, initial = ({ tokens }) => Array(tokens).fill(0)) {
  const channels = new Map(g.channels.map((c) => [c.name, { ...c, queue: [...initial(c)], read: [] }]));
  const { repetitions } = g.consistency();
  const actors = g.actors.map((actor) => ({ actor, fired: 0 }));
  const [ends, rate] = [(names) => names.map((name) => channels.get(name)), (rates, n) => rates[n % rates.length]];
  for (let iteration = 1; iteration <= iterations; iteration++) {
    const canFire = ({ actor, fired }) =>
      fired < iteration * repetitions[actor.name] &&
      ends(actor.inputs).every((c) => c.queue.length >= rate(c.consume, fired));
    for (let next; (next = actors.find(canFire)); next.fired++) {
      const { actor, fired } = next;
      const [inputs, outputs] = [ends(actor.inputs), ends(actor.outputs)];
      const taken = inputs.map((c) => c.queue.splice(0, rate(c.consume, fired)));
      inputs.forEach((c, port) => c.read.push(...taken[port]));
      const produce = outputs.map((c) => rate(c.produce, fired));
      const made = fire(actor, taken, produce, fired);
      outputs.forEach((c, port) => c.queue.push(...made[port]));
    }
  }
  return Object.fromEntries([...channels].map(([name, { read }]) => [name, read]));
}
