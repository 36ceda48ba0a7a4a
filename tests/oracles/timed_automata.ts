/** Runs exported automata with tables, functions, broadcasts and committed locations, tick by tick, from their XML text. */

const unescaped = (text) =>
  text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).replace(/&lt;/g, "<").replace(/&gt;/g, ">").replace(
    /&quot;/g,
    '"',
  ).replace(/&amp;/g, "&");
const all = (text, tag) => [...text.matchAll(new RegExp(`<${tag}(?: [^>]*)?>([^]*?)</${tag}>`, "g"))];
const first = (text, tag) => unescaped(all(text, tag)[0]?.[1] ?? "");
const label = (text, kind) => unescaped(new RegExp(`<label kind="${kind}"[^>]*>([^<]*)<`).exec(text)?.[1] ?? "");

/** The declarations as JavaScript: the arrays that change, and a compiler of expressions over them, `id` and `x`. */
function scopeOf(declarations) {
  const names = [...declarations.matchAll(/^(?:num|clock) (\w+)\[/gm)].map((match) => match[1]);
  const code = declarations.replace(/\/\*[^]*?\*\//g, "").replace(/^(typedef|urgent|broadcast) .*/gm, "")
    .replace(/^(?:const )?num (\w+)\[\d+\] = \{(.*)\};/gm, "const $1 = [$2];")
    .replace(/^clock (\w+)\[(\d+)\];/gm, "const $1 = Array($2).fill(0);").replace(/^const num/gm, "const")
    .replace(
      /^(?:num|bool|void) (\w+)\((.*?)\)/gm,
      (_, name, list) => `function ${name}(${list.replaceAll("num ", "")})`,
    )
    .replace(/\bnum /g, "let ").replace("a / b", "Math.trunc(a / b)");
  const compiler = "(text) => eval(`(id, x) => [(${text || true}), x]`)";
  return new Function(`"use strict"; ${code}; return { arrays: { ${names} }, compile: ${compiler} };`)();
}

/** The least and the most that each observer's clock shows in `Finish`, or `undefined` after `most` states. */
export function observedRanges(xml, most) {
  const { arrays, compile } = scopeOf(first(xml, "declaration"));
  const templates = new Map(
    all(xml, "template").map(([, text]) => {
      const locations = new Map(
        all(text, "location").map(([whole]) => {
          const [name, invariant] = [first(whole, "name"), label(whole, "invariant")];
          const [committed, urgent] = ["<committed", "<urgent"].map((tag) => whole.includes(tag));
          const timed = /\bx\b/.test(invariant) || name === "Measure" || name === "Finish";
          return [/id="(\w+)"/.exec(whole)[1], {
            name,
            committed,
            urgent,
            timed,
            wheel: invariant.includes("wheel"),
            holds: compile(invariant),
            edges: [],
          }];
        }),
      );
      for (const [, edge] of all(text, "transition")) {
        const [from, to] = ["source", "target"].map((end) => new RegExp(`<${end} ref="(\\w+)"`).exec(edge)[1]);
        const [, channel, index, way] = /^(\w*)(?:\[(.*)\])?([!?]?)$/.exec(label(edge, "synchronisation"));
        const [guard, update] = ["guard", "assignment"].map((kind) => compile(label(edge, kind)));
        locations.get(from).edges.push({ to, guard, update, channel, index: compile(index), way });
      }
      return [first(text, "name"), { locations, initial: /<init ref="(\w+)"/.exec(text)[1] }];
    }),
  );
  const processes = [...first(xml, "system").matchAll(/(\w+) = (\w+)\((\d+)\);/g)]
    .map(([, name, template, id]) => ({ name, id: Number(id), ...templates.get(template) }));
  const values = Object.values(arrays);
  let [at, clocks] = [processes.map(({ initial }) => initial), processes.map(() => 0)];
  const here = (p) => processes[p].locations.get(at[p]);
  const save = () => JSON.stringify([at, clocks.map((x, p) => here(p).timed ? x : 0), values]);
  const load = (text) => {
    let saved;
    [at, clocks, saved] = JSON.parse(text);
    values.forEach((array, i) => array.splice(0, array.length, ...saved[i]));
  };
  const [states, ranges] = [new Set([save()]), {}];
  for (const state of states) {
    if (states.size > most) return undefined;
    load(state);
    processes.forEach(({ name }, p) => {
      if (here(p).name !== "Finish" || name.startsWith("tile")) return;
      ranges[name] = [Math.min(ranges[name]?.[0] ?? Infinity, clocks[p]), Math.max(ranges[name]?.[1] ?? 0, clocks[p])];
    });
    const open = processes.flatMap(({ id }, p) =>
      here(p).edges.filter(({ guard }) => guard(id, clocks[p])[0]).map((edge) => ({
        ...edge,
        p,
        on: edge.channel + edge.index(id)[0],
      }))
    );
    const committed = processes.some((_, p) => here(p).committed);
    const frozen = committed || processes.some((_, p) => here(p).urgent) ||
      open.some(({ channel }) => channel === "go");
    const moves = open.filter(({ way, p }) => way !== "?" && (!committed || here(p).committed)).flatMap((sender) =>
      [...Map.groupBy(open.filter(({ way, on }) => way === "?" && on === sender.on), ({ p }) => p).values()]
        .reduce((ways, choices) => ways.flatMap((way) => choices.map((choice) => [...way, choice])), [[sender]])
    );
    for (const move of moves) {
      load(state);
      for (const { p, to, update } of move) [clocks[p], at[p]] = [update(processes[p].id, clocks[p])[1], to];
      states.add(save());
    }
    if (frozen) continue;
    load(state);
    processes.forEach(({ id }, p) => (clocks[p]++, here(p).wheel && arrays.wheel[id]++));
    if (processes.every(({ id }, p) => here(p).holds(id, clocks[p])[0])) states.add(save());
  }
  return ranges;
}
