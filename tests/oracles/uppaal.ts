/** Runs the part of UPPAAL's language that the exporters use, tick by tick, straight from the text of a model file. */

const unescaped = (text) =>
  text.replace(/&lt;/g, "<").replace(/&gt;/g, ">").replace(/&quot;/g, '"').replace(/&amp;/g, "&");
const all = (text, tag) =>
  [...text.matchAll(new RegExp(`<${tag}(?: [^>]*)?>([^]*?)</${tag}>`, "g"))].map(([whole, inner]) => ({
    whole,
    inner,
  }));
const first = (text, tag) => unescaped(all(text, tag)[0]?.inner ?? "");
const label = (text, kind) => unescaped(new RegExp(`<label kind="${kind}"[^>]*>([^<]*)<`).exec(text)?.[1] ?? "");
const compiled = (code) => new Function("scope", `with (scope) { return (${code || true}); }`);

function parseTemplate({ inner }) {
  const locations = new Map(
    all(inner, "location").map(({ whole }) => [
      /id="(\w+)"/.exec(whole)[1],
      { name: first(whole, "name"), holds: compiled(label(whole, "invariant")) },
    ]),
  );
  const edges = all(inner, "transition").map(({ inner }) => {
    const [from, to] = ["source", "target"].map((end) => new RegExp(`<${end} ref="(\\w+)"`).exec(inner)[1]);
    const [, channel, p, action, way] = /(\w+)\[(\w+)\]\[(\w+)\]([!?])/.exec(label(inner, "synchronisation"));
    const [guard, update] = ["guard", "assignment"].map((kind) => compiled(label(inner, kind)));
    return {
      from,
      to,
      way,
      guard,
      update,
      selects: label(inner, "select") !== "",
      channel: compiled(`"${channel}" + [${p}, ${action}]`),
    };
  });
  return [first(inner, "name"), { locations, edges, initial: /<init ref="(\w+)"/.exec(inner)[1] }];
}

/** The first tick at which `formula` holds, or `null`; and whether some state before it allows no edge ever again. */
export function fastestTrace(xml, formula) {
  const declared = first(xml, "declaration").replace(/\/\*[^]*?\*\//g, "").matchAll(/(\w+) = (-?\w+);/g);
  const globals = Object.fromEntries([...declared].map(([, name, value]) => [name, JSON.parse(value)]));
  const templates = new Map(all(xml, "template").map(parseTemplate));
  const processes = [...first(xml, "system").matchAll(/(\w+) = (\w+)\((\d*)\);/g)].map(([, name, template, id]) => ({
    name,
    id: Number(id),
    ...templates.get(template),
  }));
  const offers = ({ globals: values, at, clocks }) =>
    processes.flatMap(({ edges, id }, i) =>
      edges.filter(({ from }) => from === at[i]).flatMap((edge) =>
        Array.from(
          { length: edge.selects ? values.PROCESSORS : 1 },
          (_, p) => ({ edge, i, locals: { id, p, x: clocks[i] } }),
        )
      )
    ).map((offer) => ({ ...offer, scope: { ...values, ...offer.locals } })).filter(({ edge, scope }) =>
      edge.guard(scope)
    )
      .map((offer) => ({ ...offer, channel: offer.edge.channel(offer.scope) }));
  const take = (state, { edge, i, locals }) => {
    const scope = { ...state.globals, ...locals };
    edge.update(scope);
    const { id: _id, p: _p, x, ...values } = scope;
    // A clock matters only until its location is left.
    return {
      globals: values,
      at: state.at.with(i, edge.to),
      clocks: state.clocks.with(i, edge.to === processes[i].initial ? 0 : x),
    };
  };
  const [goal, seen] = [compiled(formula.replace("E<>", "")), new Set()];
  let deadlock = false;
  for (
    let [tick, now] = [0, [{ globals, at: processes.map(({ initial }) => initial), clocks: processes.map(() => 0) }]];
    now.length > 0;
    tick++
  ) {
    const later = [];
    for (const state of now) {
      if (seen.size === seen.add(JSON.stringify(state)).size) continue;
      const places = processes.map(({ name, locations }, i) => [name, { [locations.get(state.at[i]).name]: true }]);
      if (goal({ ...state.globals, ...Object.fromEntries(places) })) return { tick, deadlock };
      const [open, size] = [offers(state), now.length];
      for (const sender of open.filter(({ edge }) => edge.way === "!")) {
        for (const receiver of open) {
          if (receiver.edge.way === "?" && receiver.channel === sender.channel) {
            now.push(take(take(state, sender), receiver));
          }
        }
      }
      const clocks = state.clocks.map((x, i) => state.at[i] === processes[i].initial ? 0 : x + 1);
      deadlock ||= now.length === size && clocks.every((x) => x === 0);
      if (processes.every(({ locations }, i) => locations.get(state.at[i]).holds({ x: clocks[i] }))) {
        later.push({ ...state, clocks });
      }
    }
    now = later;
  }
  return { tick: null, deadlock };
}
