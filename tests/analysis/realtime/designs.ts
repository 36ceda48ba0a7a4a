/** Designs for the tests of real-time analysis: the thesis's, and tiny random ones as plain descriptions. */
import { jpegEncoder, sobelFilter } from "../../../examples/models/jpeg_sobel.ts";
import { Random } from "../../../lib/math/random.ts";
import { graph, mapping, platform } from "../../../mod.ts";

export const ARBITERS = ["fcfs", "round-robin", "fixed-priority", "tdma"];
export const STYLES = ["burst", "single-beat", "dma"];

/** The four mappings of Fakih (2016, table 7.7). */
export const SCENARIOS = {
  S1: ["getMB CC^6 getPixel GX", "DCT^6 VLC^6 GY ABS"],
  S2: ["getMB CC^6 DCT^6 VLC^6", "getPixel GX GY ABS"],
  S3: ["getMB getPixel", "CC^6 GX", "DCT^6 GY", "VLC^6 ABS"],
  S4: ["getPixel getMB", "GX CC^6", "GY DCT^6", "ABS VLC^6"],
};

export function scenario(name, bus = {}, applications = [jpegEncoder, sobelFilter]) {
  const chip = platform().processors(SCENARIOS[name].length, { pollTime: 500 }).memory("ram")
    .bus("bus", { width: 4, bandwidth: 4, ...bus });
  return SCENARIOS[name].reduce((m, order, p) => m.order(`p${p}`, order), mapping(applications, chip)).storeAll("ram");
}

/** The worst and the best of a range, as numbers. */
export const ends = ({ best, worst }) => [best, worst].map((value) => value && Number(value));

/** One or two chains on two or three tiles. `wide` is the chance that a delay is an interval. */
export function randomDesign(seed, { arbitration, style, wide = 0.2 }) {
  const random = new Random(seed);
  const chance = (p) => random.next() < p;
  const span = (least, most) => ((lo) => [lo, lo + (chance(wide) ? random.int(1, 2) : 0)])(random.int(least, most));
  const maybe = (p, least = 0, most = 1) => chance(p) ? span(least, most) : undefined;
  const count = chance(0.25) ? 3 : 2;
  const [actors, channels, applications] = [[], [], []];
  for (const size of random.pick([[2], [3], [3], [2, 1], [2, 2]])) {
    const [source, application] = [actors.length, applications.length];
    for (let a = source; a < source + size; a++) {
      const [tile, firings] = [
        a < count ? a : random.int(0, count - 1),
        size > 1 && a > source && chance(0.25) ? 2 : 1,
      ];
      actors.push({ tile, firings, application, time: span(a === source ? 1 : 0, 4) });
      if (a === source) continue;
      const volume = Math.max(firings, actors[a - 1].firings) === 2 || chance(0.25) ? 2 : 1;
      const shared = a === 1 || tile !== actors[a - 1].tile || chance(0.3);
      const rates = { produce: volume / actors[a - 1].firings, consume: volume / firings };
      channels.push({ from: a - 1, to: a, ...rates, tokens: 0, capacity: volume + Number(chance(0.2)), shared });
    }
    const sink = actors.length - 1;
    if (size > 1 && actors[sink].firings === 1 && chance(0.2)) {
      channels.push({ from: sink, to: source, produce: 1, consume: 1, tokens: 1, capacity: 1, shared: true });
    }
    applications.push({ source, sink, trigger: maybe(0.25, 6, 16) });
  }
  const bridged = chance(0.25);
  const tiles = [...Map.groupBy(actors.keys(), (a) => actors[a].tile).values()].map((own, t) => ({
    order: (chance(0.1) ? random.shuffled(own) : own).flatMap((a) => Array(actors[a].firings).fill(a)),
    scheduler: chance(0.4) ? "round-robin" : undefined,
    schedulerTime: maybe(0.2),
    driverTime: maybe(0.25),
    accessTime: maybe(0.4),
    pollTime: maybe(0.6, 1, 3),
    route: bridged && t > 0 ? [1, 0] : [0],
  }));
  const own = style === "dma"
    ? { setupTime: maybe(0.5), updateTime: maybe(0.5), header: random.int(0, 1) }
    : { checkTime: maybe(0.5) };
  const masters = random.shuffled([...tiles.keys()]);
  const main = {
    arbitration,
    style,
    masters,
    arbitrationTime: maybe(0.3),
    readTime: span(0, 1),
    writeTime: span(1, 2),
    ...own,
  };
  const side = {
    arbitration: random.pick(ARBITERS.slice(0, 3)),
    masters: masters.filter((t) => t > 0),
    arbitrationTime: maybe(0.3),
  };
  return {
    actors,
    channels,
    applications,
    tiles,
    buses: bridged ? [main, side] : [main],
    bridge: maybe(0.5),
    memory: maybe(0.2),
  };
}

/** The mapping that a description stands for. */
export function built({ actors, channels, applications, tiles, buses, bridge, memory }) {
  const g = graph()
    .addActors(actors.map(({ time: [bestTime, time] }, a) => ({ name: `a${a}`, bestTime, time })))
    .addChannels(
      channels.map(({ from, to, shared: _, ...rest }, c) => ({
        from: `a${from}`,
        to: `a${to}`,
        name: `c${c}`,
        ...rest,
      })),
    );
  let chip = tiles.reduce((p, { order: _, route: _route, ...options }, t) => p.processor(`p${t}`, options), platform())
    .memory("ram", { latency: memory });
  buses.forEach(({ style, masters, ...options }, b) => {
    const connects = [...tiles.flatMap(({ route }, t) => route[0] === b ? [`p${t}`] : []), ...b === 0 ? ["ram"] : []];
    const given = { ...options, connects, masters: masters.map((t) => `p${t}`) };
    chip = style === "dma" ? chip.dma(`b${b}`, given) : chip.bus(`b${b}`, { ...given, transfer: style });
  });
  let m = mapping(g, buses.length > 1 ? chip.bridge("b1", "b0", { latency: bridge }) : chip);
  tiles.forEach(({ order }, t) => m = m.order(`p${t}`, order.map((a) => `a${a}`)));
  channels.forEach(({ shared }, c) => m = shared ? m.store(`c${c}`, "ram") : m);
  applications.forEach(({ source, sink, trigger }, i) => {
    m = m.application(`g${i}`, { source: `a${source}`, sink: `a${sink}` });
    if (trigger) m = m.trigger(`g${i}`, { period: trigger[0], jitter: trigger[1] - trigger[0] });
  });
  return m;
}
