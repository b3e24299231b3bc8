import type { ExpiryFit } from '../calibration/types';
import { DAYS_PER_YEAR } from '../curves';
import { AccuracyError, InputError } from '../errors';
import { settlementDate } from '../market/calendar';
import { daysBetween } from '../market/calendarDates';
import type { IsoDate, Market, QuoteSet } from '../market/types';
import { vvix } from '../pricing/variance';
import { vvixSplit } from '../vix/vvix';
import { cutsOf, type FittedSmile, type MarketCuts } from './cuts';
import type { DayFit } from './types';

/** A day as its fits need it. */
export interface Day {
  readonly date: IsoDate;
  readonly quotes: QuoteSet;
}

type Fitted = Omit<DayFit, 'date' | 'cuts' | 'vvix' | 'outerShare'> & { readonly expiries: readonly ExpiryFit[] };

function marketCuts(market: Market, fits: readonly ExpiryFit[], { date, quotes }: Day): MarketCuts {
  const own = fits.filter(({ expiry }) => quotes.expiries[expiry].market === market);
  const smiles = own.map((fit): FittedSmile => {
    const { expiry, t, forward, used } = quotes.expiries[fit.expiry];
    return {
      days: expiry === null ? Math.round(t * DAYS_PER_YEAR) : daysBetween(date, settlementDate(expiry)),
      points: used.map(({ raw, iv }, i) => ({ moneyness: raw.strike / forward, market: iv, model: fit.modelIvs[i] })),
    };
  });
  return cutsOf(market, smiles);
}

/** A model can fit a day and still have no VVIX, as when its VIX can reach 0. */
function ifDefined(figure: () => number): number | null {
  try {
    return figure();
  } catch (error) {
    if (error instanceof InputError || error instanceof AccuracyError) return null;
    throw error;
  }
}

/** Takes the cuts at once, so that a study need not keep a vol for every quote. */
export function dayFitOf(fit: Fitted, day: Day): DayFit {
  const { model, objective, rmsre, spx, vix, futuresRmsre, verdict, warnings, expiries } = fit;
  return {
    date: day.date,
    ...{ model, objective, rmsre, spx, vix, futuresRmsre, verdict, warnings },
    cuts: { SPX: marketCuts('SPX', expiries, day), VIX: marketCuts('VIX', expiries, day) },
    vvix: ifDefined(() => vvix(model, 'cboe')),
    outerShare: 'v0' in model.parameters ? ifDefined(() => vvixSplit(model).outerShare) : null,
  };
}
