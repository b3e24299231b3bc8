/** One point of a curve in calendar days from today. */
export interface Knot {
  readonly days: number;
  readonly value: number;
}

/** The market that a model was fitted in. Curves are continuously compounded zero rates, in rising order of days. */
export interface Carry {
  readonly spot: number | null;
  readonly rate: readonly Knot[];
  readonly dividend: readonly Knot[];
}

export const DAYS_PER_YEAR = 365;

/** ∫₀ᵗ φ for the shift φ, which holds each knot's value from the previous knot on. t in years. */
export function integratedShift(shift: readonly Knot[], t: number): number {
  let total = 0;
  let from = 0;
  for (let i = 0; i < shift.length && from < t; i++) {
    const to = i === shift.length - 1 ? t : Math.min(t, shift[i].days / DAYS_PER_YEAR);
    total += shift[i].value * (to - from);
    from = to;
  }
  return total;
}

/** The zero rate to t years: rate·t is linear between knots, and the rate is flat outside them. 0 with no knots. */
export function zeroRate(curve: readonly Knot[], t: number): number {
  if (curve.length === 0) return 0;
  const days = t * DAYS_PER_YEAR;
  const next = curve.findIndex((knot) => knot.days >= days);
  if (next === 0) return curve[0].value;
  if (next < 0) return curve[curve.length - 1].value;
  const [left, right] = [curve[next - 1], curve[next]];
  const share = (days - left.days) / (right.days - left.days);
  return ((1 - share) * left.value * left.days + share * right.value * right.days) / days;
}
