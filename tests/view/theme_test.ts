import { SOLID } from "../../lib/view/theme.ts";
import { assert } from "../assert.ts";

/** What becomes of linear red, green and blue, after Machado, Oliveira and Fernandes (2009), at full severity. */
const VISION = {
  normal: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protanopia: [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.052]],
  deuteranopia: [[0.3673, 0.8606, -0.228], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
  tritanopia: [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
};

/** The two steps into Oklab, where distance is perceived difference and black is 1 from white. */
const CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]];
const OKLAB = [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]];

const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, entry, i) => sum + entry * vector[i], 0));

function seen(color, vision) {
  const linear = [1, 3, 5].map((at) => ((parseInt(color.slice(at, at + 2), 16) / 255 + 0.055) / 1.055) ** 2.4);
  const shifted = apply(vision, linear).map((value) => Math.min(1, Math.max(0, value)));
  return apply(OKLAB, apply(CONES, shifted).map(Math.cbrt));
}

Deno.test("any two colours stay apart for colour-blind readers", () => {
  const tones = Object.entries(SOLID);
  for (const [kind, vision] of Object.entries(VISION)) {
    tones.forEach(([name, color], i) => {
      for (const [otherName, other] of tones.slice(0, i)) {
        const distance = Math.hypot(...seen(color, vision).map((value, k) => value - seen(other, vision)[k]));
        assert(distance > 0.07, `${name} and ${otherName} are only ${distance} apart with ${kind}`);
      }
    });
  }
});
