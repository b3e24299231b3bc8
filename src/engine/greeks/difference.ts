/** The step of a finite difference, as a share of the distance over which prices change by their own size. */
export const SMOOTH_STEP = 5e-5;

/** A second difference above this share of the first is a seam, not curvature. */
const SEAM = 2e-3;

/**
 * f′(0) per step, from the parabola through three neighbouring values. A pricer's resolution changes at seams, where its
 * value jumps by its own small error, which a difference would magnify. So the three nearest values with no seam among
 * them are used, or else the smoothest three.
 * @param at f at a whole number of steps, or `null` where there is none, as past a parameter's bound
 * @returns `null` if no three values exist
 */
export function slopeAtZero(at: (steps: number) => number | null): number | null {
  const values = new Map<number, number | null>();
  let best: { slope: number; roughness: number } | null = null;
  for (const centre of [0, -1, 1, -2, 2]) {
    const [below, middle, above] = [centre - 1, centre, centre + 1].map((steps) => {
      if (!values.has(steps)) values.set(steps, at(steps));
      return values.get(steps) ?? null;
    });
    if (below === null || middle === null || above === null) continue;
    const second = above - middle - (middle - below);
    const slope = (above - below) / 2 - centre * second;
    const roughness = Math.abs(second);
    if (roughness <= SEAM * Math.abs(slope)) return slope;
    if (!best || roughness < best.roughness / 2) best = { slope, roughness };
  }
  return best?.slope ?? null;
}
