/** Products of parameters, for repetition counts that are known before the parameters are. */
import { Rational } from "../../math/rational.ts";
import { printExpression, type Syntax } from "../../model/expression.ts";

/** A fraction times powers of factors. A factor is a name, or the text of what is no product, such as `(N+1)`. */
export class Monomial {
  static readonly ONE: Monomial = new Monomial(Rational.ONE);

  readonly coefficient: Rational;
  /** No exponent is 0. */
  readonly powers: ReadonlyMap<string, number>;

  constructor(coefficient: Rational, powers: ReadonlyMap<string, number> = new Map()) {
    this.coefficient = coefficient;
    this.powers = powers;
  }

  /** `syntax` split into its factors. */
  static of(syntax: Syntax): Monomial {
    if ("number" in syntax && syntax.number.num !== 0n) return new Monomial(syntax.number);
    if ("call" in syntax && (syntax.call === "*" || syntax.call === "/")) {
      return Monomial.of(syntax.operands[0]).times(Monomial.of(syntax.operands[1]), syntax.call === "*" ? 1 : -1);
    }
    const TIGHTEST = 8;
    return new Monomial(Rational.ONE, new Map([[printExpression(syntax, TIGHTEST), 1]]));
  }

  /** This times `other`, or with a sign of -1 divided by it. */
  times(other: Monomial, sign: 1 | -1 = 1): Monomial {
    const powers = new Map(this.powers);
    for (const [factor, exponent] of other.powers) {
      const total = (powers.get(factor) ?? 0) + sign * exponent;
      if (total === 0) powers.delete(factor);
      else powers.set(factor, total);
    }
    return new Monomial(
      sign > 0 ? this.coefficient.mul(other.coefficient) : this.coefficient.div(other.coefficient),
      powers,
    );
  }

  /** Whether this is whole whenever its factors are. */
  get isWhole(): boolean {
    return this.coefficient.den === 1n && [...this.powers.values()].every((exponent) => exponent > 0);
  }

  /** An expression such as `2*size/N`. Equal monomials give the same text. */
  toString(): string {
    const factors = (sign: number) =>
      [...this.powers].filter(([, exponent]) => exponent * sign > 0)
        .map(([factor, exponent]) => exponent === sign ? factor : `${factor}^${exponent * sign}`).sort();
    const { num, den } = this.coefficient;
    const above = [...num === 1n ? [] : [String(num)], ...factors(1)].join("*") || "1";
    return [above, ...den === 1n ? [] : [String(den)], ...factors(-1)].join("/");
  }
}
