/** Scenarios that share one SDF structure, executed token by token on doubles, and their worst cycle by enumeration. */

/**
 * Makes `counts[a]` firings of each actor, and changes `queues`, which holds the time of every token by channel.
 * `orders` holds a list of actors per processor, whose token is in the queues after those of the channels.
 */
export function execute({ channels }, times, counts, queues, orders = []) {
  const ends = counts.map(() => []);
  const pending = orders.map((order) => [...order]);
  for (let fired = true; fired;) {
    fired = false;
    counts.forEach((count, a) => {
      const host = orders.findIndex((order) => order.includes(a));
      if (ends[a].length === count || (host >= 0 && pending[host][0] !== a)) return;
      if (channels.some((channel, c) => channel.to === a && queues[c].length < channel.consume[0])) return;
      const taken = channels.flatMap((channel, c) => channel.to === a ? queues[c].splice(0, channel.consume[0]) : []);
      if (host >= 0) taken.push(queues[channels.length + host].pop());
      const end = Math.max(...taken) + times[a];
      channels.forEach((channel, c) => channel.from === a && queues[c].push(...Array(channel.produce[0]).fill(end)));
      if (host >= 0) queues[channels.length + host].push(end), pending[host].shift();
      ends[a].push(end);
      fired = true;
    });
  }
  return ends;
}

/** The matrix of whole iterations, column by column: one token is at 0, and the others have always been there. */
export function matrixOf(graph, times, counts, orders = []) {
  const sizes = [...graph.channels.map(({ tokens }) => tokens), ...orders.map(() => 1)];
  const columns = Array.from({ length: sizes.reduce((a, b) => a + b, 0) }, (_, j) => {
    let token = 0;
    const queues = sizes.map((size) => Array.from({ length: size }, () => token++ === j ? 0 : -Infinity));
    execute(graph, times, counts, queues, orders);
    return queues.flat();
  });
  return columns.map((_, i) => columns.map((column) => column[i]));
}

/**
 * The most time per reward of any closed walk that is no longer than a simple cycle; `Infinity` for time without reward.
 * `steps[q]` is `{ matrix, reward }`, and `delay(from, to, token)` what a token loses on a transition.
 */
export function worstRatio(steps, transitions, delay = (_from, _to, _token) => 0) {
  const size = steps[0].matrix.length;
  const edges = transitions.flatMap(([p, q]) =>
    steps[q].matrix.flatMap((row, i) =>
      row.map((time, j) => ({ from: p * size + j, to: q * size + i, time: time + delay(p, q, j), ...steps[q] }))
    )
  ).filter(({ time }) => time > -Infinity);
  const nodes = steps.length * size;
  let worst = 0;
  for (let start = 0; start < nodes; start++) {
    // Per node, the longest walk for each total reward.
    let walks = Array.from({ length: nodes }, (_, node) => node === start ? [0] : []);
    for (let length = 0; length < nodes; length++) {
      const longer = walks.map(() => []);
      for (const { from, to, time, reward } of edges) {
        walks[from].forEach((sum, r) => longer[to][r + reward] = Math.max(longer[to][r + reward] ?? 0, sum + time));
      }
      walks = longer;
      walks[start].forEach((time, reward) => worst = Math.max(worst, time > 0 ? time / reward : 0));
    }
  }
  return worst;
}

/** All words of a pattern, where star and omega repeat at most `most` times. */
export function wordsOf(pattern, most) {
  const join = (heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
  if (pattern.kind === "scenario") return [[pattern.name]];
  if (pattern.kind === "choice") return pattern.parts.flatMap((part) => wordsOf(part, most));
  if (pattern.kind === "sequence") return pattern.parts.map((part) => wordsOf(part, most)).reduce(join, [[]]);
  const times = (count) => Array(count).fill(wordsOf(pattern.body, most)).reduce(join, [[]]);
  if (pattern.kind !== "star") return times(pattern.count ?? most);
  return Array.from({ length: most + 1 }, (_, count) => times(count)).flat();
}
