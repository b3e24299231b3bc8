import type { Carry } from '../curves';
import type { Model } from '../models/types';
import { embedded } from './nesting';
import { type FitSetup, meetsLimits } from './setup';
import type { CalibrationProgress } from './types';

/** What a calibration has reached. The fraction never falls, and the best error never rises. */
export class Progress {
  private stage = 'Refining the start';
  private roundShare = 0.05;
  private fraction = 0;
  private best: CalibrationProgress['best'] = null;

  /** @param marketWeight the sum of the markets' weights, by which an objective becomes a rough RMSRE */
  constructor(
    private readonly setup: FitSetup,
    private readonly carry: Carry,
    private readonly marketWeight: number,
  ) {}

  /** @param roundShare the share of the way to the end that each round closes, since their number is not known */
  begin(stage: string, roundShare = 0): void {
    [this.stage, this.roundShare] = [stage, roundShare];
  }

  /** Takes a fit of the setup's model, or of one nested in it. */
  readonly offer = ({ model, score }: { readonly model: Model; readonly score: number }): void => {
    const rmsre = Math.sqrt(Math.max(score, 0) / this.marketWeight);
    if (this.best && this.best.rmsre <= rmsre) return;
    const own = embedded(this.setup, model);
    if (meetsLimits(this.setup, own)) this.best = { model: { ...own, carry: this.carry }, rmsre };
  };

  /** The report for the next round. */
  next(): CalibrationProgress {
    const report = { fraction: this.fraction, stage: this.stage, best: this.best };
    this.fraction += this.roundShare * (1 - this.fraction);
    return report;
  }
}
