/** Slow references for sequential schedules and access-contiguous layouts, on the public form of a graph. */

const rate = (rates, firing) => rates[firing % rates.length];

/** Every one-iteration schedule, with its peak between firings and its longest run. */
export function allSchedules(g, sourceLast) {
  const { repetitions } = g.consistency();
  const isSource = (name) => g.channels.every(({ from, to }) => to !== name || from === name);
  const found = [];
  const visit = (names, held, peak) => {
    const fired = (name) => names.filter((other) => other === name).length;
    let ready = g.actors.map(({ name }) => name).filter((name) =>
      fired(name) < repetitions[name] &&
      g.channels.every((c, i) => c.to !== name || held[i] >= rate(c.consume, fired(name)))
    );
    if (sourceLast && !ready.every(isSource)) ready = ready.filter((name) => !isSource(name));
    peak = Math.max(peak, held.reduce((a, b) => a + b, 0));
    if (g.actors.every(({ name }) => fired(name) === repetitions[name])) {
      const runs = names.map((name, i) => [...names.slice(i), null].findIndex((other) => other !== name));
      found.push({ names, peak, run: Math.max(...runs) });
    }
    for (const name of ready) {
      const change = (c) =>
        (c.from === name ? rate(c.produce, fired(name)) : 0) - (c.to === name ? rate(c.consume, fired(name)) : 0);
      visit([...names, name], g.channels.map((c, i) => held[i] + change(c)), peak);
    }
  };
  visit([], g.channels.map(({ tokens }) => tokens), 0);
  return found;
}

/** The least depth without copies, by backtracking over every token's address. For graphs without initial tokens. */
export function leastDepth(g, names) {
  const tokens = g.channels.flatMap(({ name, from, to, produce, consume }) => {
    const stepsOf = (actor, rates) =>
      names.flatMap((other, step) => other === actor ? [step] : []).flatMap((step, n) =>
        Array(rate(rates, n)).fill(step)
      );
    const dies = stepsOf(to, consume);
    return stepsOf(from, produce).map((born, k) => ({ name, born, dies: dies[k] }));
  });
  const shareAccess = (i, j) =>
    j >= 0 && tokens[j].name === tokens[i].name &&
    (tokens[j].born === tokens[i].born || tokens[j].dies === tokens[i].dies);
  const fits = (at, depth) => {
    const i = at.length;
    if (i === tokens.length) return true;
    return Array.from({ length: depth }, (_, cell) => cell).some((cell) =>
      at.every((other, j) => other !== cell || tokens[j].dies < tokens[i].born || tokens[i].dies < tokens[j].born) &&
      // The tokens of an access are all alive, so neighbours in distinct cells form a straight line.
      (!shareAccess(i, i - 1) || Math.abs(cell - at[i - 1]) === 1) && fits([...at, cell], depth)
    );
  };
  let depth = 0;
  while (!fits([], depth)) depth++;
  return depth;
}

/** Every order of 0 to n - 1. */
export function permutations(n) {
  if (n === 0) return [[]];
  return permutations(n - 1).flatMap((rest) => Array.from({ length: n }, (_, at) => rest.toSpliced(at, 0, n - 1)));
}
