/** Directed graphs as edge arrays: adjacency, components and orders. Nothing here recurses. */

/** Nodes are 0 to `nodes - 1`; edge e runs from `from[e]` to `to[e]`. */
export interface Digraph {
  readonly nodes: number;
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

/** Items grouped by a key: those of key v are `items[start[v]]` up to, but without, `items[start[v + 1]]`. */
export interface Buckets {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** A number from 0 to `count - 1` for each node. */
export interface Components {
  readonly count: number;
  readonly component: Int32Array;
}

/** Groups the positions of `keys` by their value, keeping their order. `buckets(g.nodes, g.from)` gives out-edges. */
export function buckets(count: number, keys: ArrayLike<number>): Buckets {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let key = 0; key < count; key++) start[key + 1] += start[key];
  const next = start.slice(0, count);
  const items = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i;
  return { start, items };
}

/** The items of one key, as a view. */
export function bucket({ start, items }: Buckets, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}

/** Tarjan's strongly connected components, numbered so that every edge leads to the same or a higher one. O(n + m). */
export function strongComponents({ nodes, from, to }: Digraph): Components {
  const { start, items } = buckets(nodes, from);
  const cursor = start.slice(0, nodes);
  const order = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const component = new Int32Array(nodes).fill(-1);
  const open = new Int32Array(nodes);
  const path = new Int32Array(nodes);
  let [visited, opened, count] = [0, 0, 0];
  for (let root = nodes - 1; root >= 0; root--) {
    if (order[root] !== 0) continue;
    let depth = 0;
    path[0] = open[opened++] = root;
    order[root] = low[root] = ++visited;
    while (depth >= 0) {
      const v = path[depth];
      if (cursor[v] < start[v + 1]) {
        const w = to[items[cursor[v]++]];
        if (order[w] === 0) {
          path[++depth] = open[opened++] = w;
          order[w] = low[w] = ++visited;
        } else if (component[w] < 0 && order[w] < low[v]) low[v] = order[w];
        continue;
      }
      if (low[v] === order[v]) {
        do component[open[--opened]] = count; while (open[opened] !== v);
        count++;
      }
      if (--depth >= 0 && low[v] < low[path[depth]]) low[path[depth]] = low[v];
    }
  }
  for (let v = 0; v < nodes; v++) component[v] = count - 1 - component[v];
  return { count, component };
}

/** The components when direction is ignored, numbered by their first node. */
export function weakComponents({ nodes, from, to }: Digraph): Components {
  const parent = Int32Array.from({ length: nodes }, (_, v) => v);
  const find = (v: number): number => {
    while (parent[v] !== v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (let e = 0; e < from.length; e++) {
    const [a, b] = [find(from[e]), find(to[e])];
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  const component = new Int32Array(nodes);
  let count = 0;
  for (let v = 0; v < nodes; v++) component[v] = parent[v] === v ? count++ : component[find(v)];
  return { count, component };
}

/** The nodes in an order in which every edge leads forward, or `null` if there is a cycle. */
export function topologicalOrder({ nodes, from, to }: Digraph): Int32Array | null {
  const { start, items } = buckets(nodes, from);
  const waiting = new Int32Array(nodes);
  for (let e = 0; e < to.length; e++) waiting[to[e]]++;
  const order = new Int32Array(nodes);
  let placed = 0;
  for (let v = 0; v < nodes; v++) if (waiting[v] === 0) order[placed++] = v;
  for (let i = 0; i < placed; i++) {
    for (let k = start[order[i]]; k < start[order[i] + 1]; k++) {
      if (--waiting[to[items[k]]] === 0) order[placed++] = to[items[k]];
    }
  }
  return placed === nodes ? order : null;
}
