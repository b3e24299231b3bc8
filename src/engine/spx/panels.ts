/** The workspace of a Fourier inversion. kernels/filon.ts has the quadrature on a panel. */
import type { Address } from '../math/kernels';
import { gaussLegendre } from '../math/quadrature';
import { exponentTable, MAX_COLUMNS, MAX_FREQUENCIES, MAX_TIMES } from '../processes/exponent';

export const MAX_PANELS = 1500;
/** Complex numbers in a panel's record, at most: its header, and its Legendre and Taylor coefficients. */
const PANEL_LENGTH = 2 + MAX_FREQUENCIES + 64;
/** How many strikes' changes are found at once. */
export const MAX_STRIKES = 256;

export class PanelSpace {
  readonly table = exponentTable();
  readonly space = this.table.space;
  /** Of the rule for business time. */
  readonly weights = this.space.reserve(MAX_TIMES);
  /** The transform or the integrand at a panel's nodes, and then each of its changes. */
  readonly values = this.space.reserve(2 * MAX_FREQUENCIES * MAX_COLUMNS);
  readonly shiftChanges = this.space.reserve(MAX_COLUMNS);
  /** The two sizes that the kernel `integrand` reports. */
  readonly sizes = this.space.reserve(2);
  /** The panels of the inversion being built. */
  readonly panels = this.space.reserve(2 * PANEL_LENGTH * (MAX_PANELS + 1));
  /** Values of k, and for each change, its integral at each of them. */
  readonly ks = this.space.reserve(MAX_STRIKES);
  readonly integrals = this.space.reserve(MAX_STRIKES * MAX_COLUMNS);
  private readonly rules: (Address | undefined)[] = [];

  /** The rule for panels of this even number of nodes. */
  rule(size: number): Address {
    return (this.rules[size] ??= this.newRule(size));
  }

  private newRule(size: number): Address {
    const { space } = this;
    const { nodes, weights } = gaussLegendre(size);
    // The Bessel recurrence multiplies rounding by (2n − 1)!!/x^(n+1), in a term whose coefficient is already near the
    // tolerance. Below the x at which that matters, the Taylor series serves.
    let growth = 1e-13;
    for (let n = 1; n < size; n++) growth *= 2 * n - 1;
    const taylorBelow = Math.max(0.5, growth ** (1 / size));
    let terms = 0;
    for (let last = 1; last > 10 ** -Math.min(13, size); terms += 2)
      last *= taylorBelow ** 2 / ((terms + 1) * (terms + 2));
    const [ownNodes, ownWeights] = [nodes, weights].map((values) => space.write(space.reserve(size), values));
    return space.kernels.newPanelRule(size, ownNodes, ownWeights, Math.max(size, terms), taylorBelow);
  }
}

let shared: PanelSpace | undefined;

/** This thread's. */
export function panelSpace(): PanelSpace {
  return (shared ??= new PanelSpace());
}

/** A function g on one panel, where it is e^(i·carrier·u) times something smooth. */
export interface SampledPanel {
  readonly halfWidth: number;
  readonly carrier: number;
  /** At the panel's Gauss-Legendre nodes, of which there are an even number. */
  readonly values: readonly { readonly re: number; readonly im: number }[];
}

function fit({ halfWidth, carrier, values }: SampledPanel, place: Address): number {
  const room = panelSpace();
  const parts = room.space.write(
    room.values,
    values.flatMap(({ re, im }) => [re, im]),
  );
  return room.space.kernels.fitPanel(room.rule(values.length), parts, halfWidth, carrier, place);
}

/** An estimate of the error of a panel's integral, at the worst k. */
export function panelError(panel: SampledPanel): number {
  return fit(panel, panelSpace().panels);
}

/** k ↦ Re ∫ g(u)·e^(−iuk) du, over at most `MAX_PANELS` panels of one size that run on from u = 0 without a gap. */
export function filonIntegral(panels: readonly SampledPanel[]): (k: number) => number {
  const room = panelSpace();
  const { space } = room;
  const rule = room.rule(panels[0].values.length);
  let next = room.panels;
  for (const panel of panels) {
    fit(panel, next);
    next = space.kernels.keepPanel(rule, next, 0);
  }
  const coefficients = space.keep(room.panels, next);
  return (k) => {
    space.makeRoom();
    return space.kernels.integrate(rule, coefficients.addressIn(space), panels.length, k);
  };
}
