import { graph, mapping, Rational, VerificationError } from "../../../mod.ts";
import { verifyDecisions } from "../../../lib/analysis/scheduling/decision_report.ts";
import { contention, mappedThroughput } from "../../../lib/analysis/scheduling/period.ts";
import { running } from "../../../lib/analysis/scheduling/running.ts";
import { scheduled } from "../../../lib/analysis/scheduling/scheduled.ts";
import { verifyContention, verifyEncoding, verifyMappedThroughput } from "../../../lib/analysis/scheduling/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assertThrows } from "../../assert.ts";
import { duo, figure1, mixer } from "./support.ts";

const without = (encoded, drops) => ({
  ...encoded,
  graph: { ...encoded.graph, channels: encoded.graph.channels.filter((c) => !drops(c)) },
});

Deno.test("a wrong period or loss is rejected", () => {
  const budget = Budget.unlimited();
  const answer = mappedThroughput(running(figure1.model, "", {}, budget), undefined, budget);
  verifyMappedThroughput(answer);
  assertThrows(
    () => verifyMappedThroughput({ ...answer, data: { ...answer.data, period: Rational.of(99) } }),
    VerificationError,
  );
  const { data, answers } = contention(figure1.model, undefined, budget);
  assertThrows(() => verifyContention({ ...data, loss: Rational.of(1, 2) }, answers), VerificationError, "loss");
});

Deno.test("a graph that enforces too little, or too much, is rejected", () => {
  const encoded = scheduled(figure1.model, "");
  assertThrows(
    () => verifyEncoding(without(encoded, ({ role }) => role === "order")),
    VerificationError,
    "before the one ahead",
  );
  const apart = mapping(mixer, duo).assign({ a: "p0", b: "p1" });
  const { graph: tight } = scheduled(apart.withCapacities({ ab: 60 }).model, "");
  assertThrows(
    () => verifyEncoding({ ...scheduled(apart.model, ""), graph: tight }),
    VerificationError,
    "could start earlier",
  );
});

Deno.test("an order that only its times happen to keep is rejected", () => {
  const g = graph("lucky").actor("slow", { time: 9 }).actor("a").actor("b").channel("slow", "b").channel("b", "a", {
    tokens: 1,
  });
  const lucky = without(
    scheduled(mapping(g, duo).order("p0", "a b").order("p1", "slow").model, ""),
    ({ role }) => role === "order",
  );
  verifyEncoding(lucky);
  assertThrows(() => verifyDecisions(lucky), VerificationError, "jump its turn");
});

Deno.test("an overwritten token is rejected", () => {
  const g = graph("pairs").addActors([..."abcd"].map((name) => ({ name })))
    .channel("a", "b", { name: "x", capacity: 1 }).channel("c", "d", { name: "y", capacity: 1 });
  const m = mapping(g, duo.memory("ram")).order("p0", "a b").order("p1", "c d").store("x", "ram", { address: 0 }).store(
    "y",
    "ram",
    { address: 0 },
  );
  const encoded = scheduled(m.model, "");
  verifyEncoding(encoded);
  assertThrows(
    () => verifyEncoding(without(encoded, ({ role }) => role === "memory")),
    VerificationError,
    "overwrites",
  );
});
