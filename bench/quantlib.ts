import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from '../src/engine/math/median';
import type { Model } from '../src/engine/models/types';
import { SpxPricer } from '../src/engine/pricing/spx';
import type { Timing, Yardstick } from './harness';
import { HESTON_START, movedModel, SPOT, SPX_DAYS, SPX_STRIKES, SPX_TIMES } from './workload';

/** Debian's own Python comes first, since only it sees the package `quantlib-python`. */
const PYTHONS = ['/usr/bin/python3', 'python3', 'python'];
const SURFACES = 61;
const FITS = 6;
/** Of spot. Both sides must be pricing the same options. */
const AGREEMENT = 1e-8;

export const python = PYTHONS.find((command) => spawnSync(command, ['-c', 'import QuantLib']).status === 0);

function overSurface(model: Model, value: (pricer: SpxPricer, strike: number) => number): number[] {
  const pricers = SPX_TIMES.map((t) => new SpxPricer(model, { spot: SPOT, t }));
  return SPX_STRIKES.flatMap((row) => row.map((strike, column) => value(pricers[column], strike)));
}

function runQuantLib(command: string, surfaces: readonly Model[], fits: readonly Model[]) {
  const input = JSON.stringify({
    spot: SPOT,
    days: SPX_DAYS,
    strikes: SPX_STRIKES,
    start: HESTON_START,
    surfaces: surfaces.map((model) => model.parameters),
    fits: fits.map((model) => ({
      truth: model.parameters,
      vols: overSurface(model, (at, strike) => at.impliedVol(strike)),
    })),
  });
  const { status, stdout, stderr } = spawnSync(command, [join(__dirname, 'quantlib.py')], { input, encoding: 'utf8' });
  if (status !== 0) throw new Error(`QuantLib's benchmark failed: ${stderr}`);
  return JSON.parse(stdout) as { version: string; surface: number[]; prices: number[]; fit: number[] };
}

/** QuantLib's time for the Heston surface (QS) or for its fit (QF); `null` where it is not installed. */
export function timeQuantLib(yardstick: Yardstick): (Timing & { readonly version: string }) | null {
  if (python === undefined) return null;
  const models = (count: number) => Array.from({ length: count }, (_, index) => movedModel('HESTON', index));
  const surfaces = models(yardstick === 'QS' ? SURFACES : 1);
  const { version, surface, prices, fit } = runQuantLib(python, surfaces, models(yardstick === 'QF' ? FITS : 0));
  const ours = overSurface(surfaces.at(-1)!, (at, strike) => at.price(strike < SPOT ? 'P' : 'C', strike));
  const gap = Math.max(...ours.map((price, index) => Math.abs(price - prices[index])));
  if (!(gap <= AGREEMENT * SPOT)) throw new Error(`QuantLib's prices and ours differ by ${gap}`);
  const [cold, ...warm] = yardstick === 'QS' ? surface : fit;
  return { version, cold, warm: median(warm) };
}
