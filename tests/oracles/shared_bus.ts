/**
 * Tiles on shared buses, one tick at a time: every whole length of every delay, and every order of all that is due, with no
 * shortcuts. It reads the plain descriptions of tests/analysis/realtime/designs.ts, and works out its own costs.
 */

const plus = (...spans) => [0, 1].map((end) => spans.reduce((total, span) => total + (span?.[end] ?? 0), 0));
const times = (count, span) => span.map((end) => count * end);
const lengths = ([lo, hi] = [0, 0]) => Array.from({ length: hi - lo + 1 }, (_, i) => lo + i);

/** What a tile does at a port. Tokens are one word each. */
function portOf(design, c, writes) {
  const channel = design.channels[c];
  const [tile, tokens] = writes
    ? [design.actors[channel.from].tile, channel.produce]
    : [design.actors[channel.to].tile, channel.consume];
  const { driverTime, accessTime = [0, 0], route } = design.tiles[tile];
  const port = { c, writes, tokens, driver: driverTime, beats: 1 };
  if (!channel.shared) return { ...port, route: [], data: times(tokens, accessTime) };
  const bus = design.buses[0];
  const fixed = plus(route.length > 1 && design.bridge, bus.arbitration === "tdma" && bus.arbitrationTime);
  const burst = (words, word) => plus(fixed, times(words, plus(word, design.memory)));
  if (bus.style === "dma") {
    const [check, data] = [bus.readTime, bus.writeTime].map((word) => burst(channel.capacity + bus.header, word));
    return {
      ...port,
      route,
      check,
      data,
      driver: plus(driverTime, bus.setupTime),
      prepare: plus(bus.setupTime, bus.updateTime),
    };
  }
  const beats = bus.style === "single-beat" ? tokens : 1;
  const check = bus.checkTime && plus(bus.checkTime, design.memory, fixed);
  return { ...port, route, check, beats, data: burst(tokens / beats, writes ? bus.writeTime : bus.readTime) };
}

/** Per tile and lane, a flat list of steps. */
function programsOf(design) {
  return design.tiles.map(({ order, scheduler }) => {
    const lanes = Map.groupBy(order, (a) => scheduler === "round-robin" ? design.actors[a].application : 0);
    return [...lanes.values()].map((actors) =>
      actors.flatMap((a, i) => {
        const ports = (end, writes) =>
          design.channels.flatMap((channel, c) => channel[end] === a ? [portOf(design, c, writes)] : []);
        const steps = [...ports("to", false), { compute: design.actors[a].time }, ...ports("from", true)];
        const { source, sink } = design.applications[design.actors[a].application];
        const [begins, ends] = [a === source && actors.indexOf(a) === i, a === sink && actors.lastIndexOf(a) === i];
        return [{ activate: true, begins }, ...steps].map((step, k) => (
          { ...step, a, last: k === steps.length, completes: ends && k === steps.length }
        ));
      })
    );
  });
}

/** All that can be seen, or `undefined` after `most` states. An application that waits for over `cap` ticks is `late`. */
export function exploreTicks(design, { cap = 120, most = 20_000 } = {}) {
  const [programs, { channels, applications, buses }] = [programsOf(design), design];
  const ports = programs.flat(2).filter(({ route }) => route?.length);
  const slot = Math.max(...ports.flatMap(({ data, check }) => [data[1], check?.[1] ?? 0])) + (buses[0].slack ?? 0);
  const found = {
    applications: applications.map(() => ({ period: new Set(), latency: new Set(), late: false, misses: false })),
    peaks: channels.map(({ tokens }) => tokens),
    requests: buses.map(() => 0),
    attempts: design.actors.map(() => new Set()),
    parallel: new Set(),
  };
  const stepOf = (s, t, lane = s.tiles[t].lane) => programs[t][lane][s.tiles[t].at[lane]];
  const permits = (s, { c, writes, tokens }) =>
    writes ? s.tokens[c] + tokens <= channels[c].capacity : s.tokens[c] >= tokens;
  const ready = (s, t, lane) => !stepOf(s, t, lane).route || permits(s, stepOf(s, t, lane));
  // A delay is first a span, and becomes each of its lengths when the state is stored.
  const enter = (s, t, phase, span) =>
    Object.assign(s.tiles[t], { phase, left: span === null ? null : span ?? [0, 0] });
  const lengthOf = (s, t) => s.tiles[t].beat === 0 ? stepOf(s, t).check : stepOf(s, t).data;
  const switchLane = (s, t) => s.tiles[t].lane = (s.tiles[t].lane + 1) % programs[t].length;

  function advance(s, t) {
    const [tile, step] = [s.tiles[t], stepOf(s, t)];
    tile.at[tile.lane] = (tile.at[tile.lane] + 1) % programs[t][tile.lane].length;
    if (!step.last) {
      return stepOf(s, t).route
        ? enter(s, t, "driver", stepOf(s, t).driver)
        : enter(s, t, "compute", stepOf(s, t).compute);
    }
    found.attempts[step.a].add(tile.attempts[tile.lane]);
    tile.attempts[tile.lane] = 0;
    if (step.completes) {
      const [application, seen] = [s.applications, found.applications].map((all) =>
        all[design.actors[step.a].application]
      );
      if (application.started) seen.period.add(application.since);
      seen.latency.add(application.ages.shift());
      Object.assign(application, { started: true, since: 0 });
    }
    switchLane(s, t);
    enter(s, t, "schedule", design.tiles[t].schedulerTime);
  }

  function decide(s, t) {
    if (!permits(s, stepOf(s, t))) {
      return enter(s, t, design.tiles[t].pollTime ? "poll" : "asleep", design.tiles[t].pollTime ?? null);
    }
    s.tiles[t].beat = 1;
    return stepOf(s, t).route.length > 0
      ? enter(s, t, "ask", stepOf(s, t).prepare)
      : enter(s, t, "transact", stepOf(s, t).data);
  }

  function grant(s, b, t) {
    Object.assign(s.buses[b], { owner: t, queue: s.buses[b].queue.filter((other) => other !== t) });
    return ++s.tiles[t].held < stepOf(s, t).route.length ? enter(s, t, "ask") : enter(s, t, "transact", lengthOf(s, t));
  }

  function wakeArbiter(s, b) {
    const bus = s.buses[b];
    if (bus.left === null && bus.owner === null && bus.queue.length > 0) bus.left = buses[b].arbitrationTime ?? [0, 0];
  }

  function tileMove(s, t, misses) {
    const [tile, step] = [s.tiles[t], stepOf(s, t)];
    const application = s.applications[design.actors[step.a].application];
    if (tile.phase === "schedule" && !step.activate) return enter(s, t, "driver", step.driver);
    if (tile.phase === "schedule" && step.begins) {
      if (application.left !== null) return enter(s, t, "await", null);
      application.ages.push(0);
    }
    if (tile.phase === "await") application.pending = false;
    if (["schedule", "await", "compute"].includes(tile.phase)) return advance(s, t);
    if (tile.phase === "driver") {
      if (step.route.length > 0) tile.attempts[tile.lane]++;
      return step.check ? enter(s, t, "ask") : decide(s, t);
    }
    if (tile.phase === "ask") {
      const b = step.route[tile.held];
      const inSlot = buses[b].arbitration === "tdma" && buses[b].masters[s.buses[b].turn] === t;
      const spare = inSlot ? s.buses[b].left - lengthOf(s, t)[1] : -1;
      if (spare > 0 || spare === 0 && !misses) return grant(s, b, t);
      s.buses[b].queue.push(t);
      wakeArbiter(s, b);
      return enter(s, t, "wait", null);
    }
    if (tile.phase === "transact") {
      for (const b of step.route) s.buses[b].owner = null, wakeArbiter(s, b);
      tile.held = 0;
      if (tile.beat === 0) return decide(s, t);
      s.tokens[step.c] += (step.writes ? 1 : -1) * step.tokens / step.beats;
      found.peaks[step.c] = Math.max(found.peaks[step.c], s.tokens[step.c]);
      tile.beat = (tile.beat + 1) % (step.beats + 1);
      return tile.beat > 0 ? enter(s, t, "ask") : advance(s, t);
    }
    do switchLane(s, t); while (tile.phase === "asleep" && !ready(s, t, tile.lane));
    return design.tiles[t].scheduler === "round-robin"
      ? enter(s, t, "schedule", design.tiles[t].schedulerTime)
      : enter(s, t, "driver", step.driver);
  }

  function busMove(s, b) {
    const [bus, { arbitration, masters }] = [s.buses[b], buses[b]];
    if (arbitration === "tdma") {
      Object.assign(bus, { turn: (bus.turn + 1) % masters.length, left: slot });
      return bus.queue.includes(masters[bus.turn]) && grant(s, b, masters[bus.turn]);
    }
    const rotated = masters.map((_, i) => masters[(i + bus.turn) % masters.length]);
    const winner = arbitration === "fcfs" ? bus.queue[0] : rotated.find((t) => bus.queue.includes(t));
    if (arbitration === "round-robin") bus.turn = (masters.indexOf(winner) + 1) % masters.length;
    bus.left = null;
    grant(s, b, winner);
  }

  function release(s, i) {
    const application = s.applications[i];
    application.left = applications[i].trigger;
    if (application.pending) found.applications[i].misses = true;
    else application.ages.push(0), application.pending = true;
  }

  function tick(s) {
    s.buses.forEach(({ owner, queue }, b) =>
      found.requests[b] = Math.max(found.requests[b], queue.length + Number(owner !== null))
    );
    const busy = s.tiles.flatMap(({ phase }, t) => phase === "compute" ? [stepOf(s, t).a] : []);
    for (const a of busy) for (const b of busy) if (a < b) found.parallel.add(`a${a},a${b}`);
    for (const timed of [...s.tiles, ...s.buses, ...s.applications]) if (timed.left !== null) timed.left--;
    for (const application of s.applications) {
      application.since++, application.ages = application.ages.map((age) => age + 1);
    }
  }

  function movesOf(s) {
    const due = (t) =>
      s.tiles[t].left === 0 || s.tiles[t].phase === "asleep" && programs[t].some((_, lane) => ready(s, t, lane)) ||
      s.tiles[t].phase === "await" && s.applications[design.actors[stepOf(s, t).a].application].pending;
    const moves = [
      ...s.tiles.flatMap(({ phase }, t) =>
        due(t)
          ? (phase === "ask" && buses[0].arbitration === "tdma" ? [false, true] : [false]).map((misses) => (n) =>
            tileMove(n, t, misses)
          )
          : []
      ),
      ...s.buses.flatMap(({ left, owner }, b) => left === 0 && owner === null ? [(n) => busMove(n, b)] : []),
      ...s.applications.flatMap(({ left }, i) => left === 0 ? [(n) => release(n, i)] : []),
    ];
    return moves.length > 0 ? moves : [tick];
  }

  const states = new Set();
  function store(s) {
    const late = s.applications.findIndex(({ since }) => since > cap);
    if (late >= 0) return found.applications[late].late = true;
    const open = [...s.tiles, ...s.buses, ...s.applications].find(({ left }) => Array.isArray(left));
    if (!open) return states.add(JSON.stringify(s));
    const span = open.left;
    for (open.left of lengths(span)) store(s);
    open.left = span;
  }

  store({
    tiles: design.tiles.map(({ schedulerTime = [0, 0] }, t) => (
      {
        phase: "schedule",
        left: schedulerTime,
        lane: 0,
        at: programs[t].map(() => 0),
        attempts: programs[t].map(() => 0),
        beat: 0,
        held: 0,
      }
    )),
    buses: buses.map(({ arbitration }) => ({
      owner: null,
      queue: [],
      turn: 0,
      left: arbitration === "tdma" ? slot : null,
    })),
    applications: applications.map(({ trigger = null }) => ({
      started: false,
      since: 0,
      ages: [],
      pending: false,
      left: trigger,
    })),
    tokens: channels.map(({ tokens }) => tokens),
  });
  for (const text of states) {
    if (states.size > most) return undefined;
    const state = JSON.parse(text);
    movesOf(state).forEach((move, i, all) => {
      const next = i === all.length - 1 ? state : JSON.parse(text);
      move(next);
      store(next);
    });
  }
  return found;
}
