/** Test blocks for the 2-D inverse DCT, and that transform straight from its definition. */

/** Two 8×8 blocks of coefficients, one after the other. */
export const blocks = Array.from({ length: 128 }, (_, i) => (i * i * 37 + 11 * i) % 401 - 200 + (i % 64 ? 0 : 500));

/** The first block is INTRA and the second INTER. */
export const signs = [0, 1];

const wave = (x, u) => Math.cos((2 * x + 1) * u * Math.PI / 16) * (u === 0 ? Math.SQRT1_2 : 1) / 2;

/** The clipped samples of both blocks. */
export const samples = blocks.map((_, i) => {
  const [block, y, x] = [blocks.slice(i - i % 64, i - i % 64 + 64), (i >> 3) % 8, i % 8];
  const value = block.reduce((total, c, k) => total + c * wave(y, k >> 3) * wave(x, k % 8), 0);
  return Math.min(255, Math.max(signs[i >> 6] ? -256 : 0, Math.round(value))) + 0;
});
