import { VIX_WINDOW } from '../processes/moments';

/** The 30-day VIX future moves about three percent, the other way, for each percent that SPX moves. */
export const DEFAULT_VIX_BETA = -3;

/** The elasticity of the VIX future of t years to SPX. Beyond 30 days it fades as 1/√t, as moves in implied vol do. */
export function betaAt(vixBeta: number, t: number): number {
  return vixBeta * Math.sqrt(VIX_WINDOW / Math.max(t, VIX_WINDOW));
}
