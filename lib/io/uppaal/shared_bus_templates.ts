/**
 * The automata of tiles, buses, triggers and observers, which read their system from constant tables. They are the merged
 * form of Fakih (2016, section 5.4.1): scheduler, actors and driver are one automaton, and FIFOs are counters.
 */
import type { Edge, Template } from "./automata.ts";

/** The functions that the templates call. */
export const FUNCTIONS = `
num quotient(num a, num b) { return a / b; }
num laneOn(num t) { return FIRST_LANE[t] + turn[t]; }
num taskIn(num l) { return RUN_TASK[FIRST_RUN[l] + run[l]]; }
num taskOn(num t) { return taskIn(laneOn(t)); }
num appOn(num t) { return APP[taskOn(t)]; }
num stepIn(num l) { return FIRST_STEP[taskIn(l)] + done[l]; }
num stepOn(num t) { return stepIn(laneOn(t)); }
num busOf(num t) { return ROUTE[stepOn(t) * MOST_HOPS + held[t]]; }
num longest(num t) { return beat[t] == 0 ? CHECK_HI[stepOn(t)] : DATA_HI[stepOn(t)]; }
bool permits(num s) {
  return CHANNEL[s] < 0 || RATE[s] <= (WRITES[s] == 1 ? CAPACITY[CHANNEL[s]] - tokens[CHANNEL[s]] : tokens[CHANNEL[s]]);
}
bool ready(num l) { return active[l] == 0 || permits(stepIn(l)); }
bool canResume(num t) {
  num l;
  for (l = FIRST_LANE[t]; l < FIRST_LANE[t + 1]; l++) { if (ready(l)) { return true; } }
  return false;
}
bool begins(num t) { return active[laneOn(t)] == 0 && taskOn(t) == SOURCE[appOn(t)] && fired[taskOn(t)] == 0; }
bool isOver(num t) { return stepOn(t) == FIRST_STEP[taskOn(t) + 1]; }
bool completes(num t) { return taskOn(t) == SINK[appOn(t)] && fired[taskOn(t)] + 1 == FIRINGS[taskOn(t)]; }
bool ownsSlot(num t) { return SLOT[busOf(t)] > 0 && RANK[busOf(t) * TILES + t] == pointer[busOf(t)]; }
void take(num t, num least, num most) { lo[t] = least; hi[t] = most; }
void nextLane(num t) { turn[t] = (turn[t] + 1) % (FIRST_LANE[t + 1] - FIRST_LANE[t]); }
void wake(num t) { nextLane(t); while (!ready(laneOn(t))) { nextLane(t); } }
void endFiring(num t) {
  num l = laneOn(t);
  fired[taskIn(l)] = (fired[taskIn(l)] + 1) % FIRINGS[taskIn(l)];
  active[l] = 0; done[l] = 0; attempts[l] = 0;
  repeats[l] = (repeats[l] + 1) % RUN_COUNT[FIRST_RUN[l] + run[l]];
  if (repeats[l] == 0) { run[l] = (run[l] + 1) % (FIRST_RUN[l + 1] - FIRST_RUN[l]); }
  nextLane(t);
}
void enqueue(num t) { num b = busOf(t); queue[b * TILES + waiting[b]] = t; waiting[b]++; }
void release(num t) {
  while (held[t] > 0) { held[t]--; owner[busOf(t)] = -1; }
}
void move(num t) {
  num s = stepOn(t);
  num count = quotient(beat[t] * RATE[s], BEATS[s]) - quotient((beat[t] - 1) * RATE[s], BEATS[s]);
  tokens[CHANNEL[s]] += WRITES[s] == 1 ? count : -count;
  release(t);
}
/* The first in the queue under FCFS, and otherwise the first by rank from the pointer on. */
num distance(num b, num i) {
  return POLICY[b] == 0 ? i : (RANK[b * TILES + queue[b * TILES + i]] - pointer[b] + MASTERS[b]) % MASTERS[b];
}
void grant(num b) {
  num i;
  num winner = 0;
  for (i = 1; i < waiting[b]; i++) { if (distance(b, i) < distance(b, winner)) { winner = i; } }
  if (waiting[b] > 0 && (SLOT[b] == 0 || distance(b, winner) == 0)) {
    owner[b] = queue[b * TILES + winner];
    if (POLICY[b] == 1) { pointer[b] = (RANK[b * TILES + owner[b]] + 1) % MASTERS[b]; }
    waiting[b]--;
    for (i = winner; i < waiting[b]; i++) { queue[b * TILES + i] = queue[b * TILES + i + 1]; }
    queue[b * TILES + waiting[b]] = 0;
    for (i = 0; i < waiting[b]; i++) {
      if (POLICY[b] == 2 && RANK[b * TILES + queue[b * TILES + i]] < RANK[b * TILES + owner[b]]) { overtaken[b] = 1; }
    }
  }
}`.trim();

function edge(from: string, to: string, guard: string, update = "", sync?: string): Edge {
  return { from, to, guards: guard ? [guard] : [], updates: update ? [update] : [], sync };
}

const takes = (table: string, index = "stepOn(id)") => `take(id, ${table}_LO[${index}], ${table}_HI[${index}]), x = 0`;
const [DUE, SCHEDULES, DRIVES] = ["x >= lo[id]", takes("SCHEDULE", "id"), takes("DRIVER")];
const [LOCAL, SHARED, CHECKED] = ["HOPS[stepOn(id)] == 0", "HOPS[stepOn(id)] > 0", "CHECKS[stepOn(id)] == 1"];
const [PERMITTED, SPARE] = ["permits(stepOn(id))", "SLOT[busOf(id)] - longest(id)"];
const own = { parameters: "const num id", declarations: ["clock x;"] };

const tile: Template = {
  name: "Tile",
  ...own,
  locations: [
    { name: "Start", kind: "committed" },
    ...["Schedule", "Driver", "Check", "Prepare", "Transfer", "Compute", "Poll"].map((name) => ({
      name,
      invariant: "x <= hi[id]",
    })),
    ...["Activate", "Next", "Decide", "Granted", "Moved", "Resume", "Finish"].map((name) => ({
      name,
      kind: "committed" as const,
    })),
    { name: "Request", kind: "urgent" },
    ...["AwaitRelease", "Wait", "Blocked"].map((name) => ({ name })),
  ],
  edges: [
    edge("Start", "Schedule", "", SCHEDULES),
    edge("Schedule", "Activate", DUE),
    edge("Activate", "Next", "!begins(id)", "active[laneOn(id)] = 1"),
    edge(
      "Activate",
      "Next",
      "begins(id) && RELEASE_HI[appOn(id)] == 0",
      "active[laneOn(id)] = 1, underWay[appOn(id)]++",
      "begun[appOn(id)]!",
    ),
    edge("Activate", "AwaitRelease", "begins(id) && RELEASE_HI[appOn(id)] > 0"),
    edge("AwaitRelease", "Next", "pending[appOn(id)] == 1", "pending[appOn(id)] = 0, active[laneOn(id)] = 1", "go!"),
    edge("Next", "Compute", "!isOver(id) && CHANNEL[stepOn(id)] < 0", takes("DATA")),
    edge("Next", "Driver", "!isOver(id) && CHANNEL[stepOn(id)] >= 0", DRIVES),
    edge("Next", "Finish", "isOver(id)"),
    edge("Finish", "Schedule", "!completes(id)", `endFiring(id), ${SCHEDULES}`),
    edge(
      "Finish",
      "Schedule",
      "completes(id)",
      `underWay[appOn(id)]--, endFiring(id), ${SCHEDULES}`,
      "completed[appOn(id)]!",
    ),
    edge("Compute", "Next", DUE, "done[laneOn(id)]++"),
    edge("Driver", "Request", `${DUE} && ${CHECKED}`, "attempts[laneOn(id)] += COUNTS_ATTEMPTS"),
    edge("Driver", "Decide", `${DUE} && !(${CHECKED})`, `attempts[laneOn(id)] += ${SHARED} ? COUNTS_ATTEMPTS : 0`),
    edge("Decide", "Transfer", `${PERMITTED} && ${LOCAL}`, `beat[id] = 1, ${takes("DATA")}`),
    edge("Decide", "Prepare", `${PERMITTED} && ${SHARED}`, `beat[id] = 1, ${takes("PREPARE")}`),
    edge("Decide", "Poll", `!${PERMITTED} && POLL_HI[id] > 0`, takes("POLL", "id")),
    edge("Decide", "Blocked", `!${PERMITTED} && POLL_HI[id] == 0`),
    edge("Prepare", "Request", DUE),
    edge("Request", "Wait", "!ownsSlot(id)", "enqueue(id)"),
    edge("Request", "Wait", `ownsSlot(id) && wheel[busOf(id)] >= ${SPARE}`, "enqueue(id)"),
    edge("Request", "Granted", `ownsSlot(id) && wheel[busOf(id)] <= ${SPARE}`, "owner[busOf(id)] = id, held[id]++"),
    edge("Wait", "Granted", "owner[busOf(id)] == id", "held[id]++", "go!"),
    edge("Granted", "Request", "held[id] < HOPS[stepOn(id)]"),
    edge("Granted", "Check", "held[id] == HOPS[stepOn(id)] && beat[id] == 0", takes("CHECK")),
    edge("Granted", "Transfer", "held[id] == HOPS[stepOn(id)] && beat[id] > 0", takes("DATA")),
    edge("Check", "Decide", DUE, "release(id)"),
    edge("Transfer", "Moved", DUE, "move(id)"),
    edge("Moved", "Request", "beat[id] < BEATS[stepOn(id)]", "beat[id]++"),
    edge("Moved", "Next", "beat[id] == BEATS[stepOn(id)]", "beat[id] = 0, done[laneOn(id)]++"),
    edge("Poll", "Resume", DUE, "nextLane(id)"),
    edge("Blocked", "Resume", "canResume(id)", "wake(id)", "go!"),
    edge("Resume", "Schedule", "ROUND_ROBIN[id] == 1", SCHEDULES),
    edge("Resume", "Driver", "ROUND_ROBIN[id] == 0", DRIVES),
  ],
};

const bus: Template = {
  name: "Bus",
  ...own,
  locations: [{ name: "Open" }, { name: "Arbitrate", invariant: "x <= ARBITRATION_HI[id]" }],
  edges: [
    edge("Open", "Arbitrate", "owner[id] < 0 && waiting[id] > 0", "x = 0", "go!"),
    edge("Arbitrate", "Open", "x >= ARBITRATION_LO[id]", "grant(id)"),
  ],
};

const tdmaBus: Template = {
  name: "TdmaBus",
  parameters: own.parameters,
  locations: [{ name: "Slot", invariant: "wheel[id] <= SLOT[id]" }],
  edges: [
    edge(
      "Slot",
      "Slot",
      "wheel[id] >= SLOT[id] && owner[id] < 0",
      "pointer[id] = (pointer[id] + 1) % MASTERS[id], grant(id), wheel[id] = 0",
    ),
  ],
};

const trigger: Template = {
  name: "Trigger",
  ...own,
  locations: [{ name: "Wait", invariant: "x <= RELEASE_HI[id]" }],
  edges: [
    edge(
      "Wait",
      "Wait",
      "x >= RELEASE_LO[id] && pending[id] == 0",
      "pending[id] = 1, underWay[id]++, x = 0",
      "begun[id]!",
    ),
    edge("Wait", "Wait", "x >= RELEASE_LO[id] && pending[id] == 1", "missed[id] = 1, x = 0"),
  ],
};

const observer: Pick<Template, "parameters" | "declarations" | "locations"> = {
  ...own,
  locations: [{ name: "Idle" }, { name: "Measure" }, { name: "Finish", kind: "committed" }],
};

const periodObserver: Template = {
  name: "PeriodObserver",
  ...observer,
  edges: [
    edge("Idle", "Measure", "", "x = 0", "completed[id]?"),
    edge("Measure", "Finish", "", "", "completed[id]?"),
    edge("Finish", "Measure", "", "x = 0"),
  ],
};

/** It picks any iteration and counts those before it, so overlapping iterations are covered. */
const latencyObserver: Template = {
  name: "LatencyObserver",
  ...observer,
  edges: [
    edge("Idle", "Idle", "", "", "begun[id]?"),
    edge("Idle", "Measure", "underWay[id] >= 0", "ahead[id] = underWay[id], x = 0", "begun[id]?"),
    edge("Measure", "Measure", "ahead[id] > 1", "ahead[id]--", "completed[id]?"),
    edge("Measure", "Finish", "ahead[id] == 1", "ahead[id] = 0", "completed[id]?"),
    edge("Finish", "Idle", "", "x = 0"),
  ],
};

/** All templates. */
export const TEMPLATES: readonly Template[] = [tile, bus, tdmaBus, trigger, periodObserver, latencyObserver];
