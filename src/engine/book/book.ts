import { counted } from '../market/remarks';
import type { QuoteSet } from '../market/types';
import type { PriceSource } from '../pricing/source';
import { unmarkedWarning } from '../surface/build';
import { BookMarket } from './bookMarket';
import { costDoubts } from './doubts';
import { markOf, modelMark } from './marks';
import { isFailed, type Position, Positions } from './positions';
import { warningsOn } from './remarks';
import { unitRisk, volExposure } from './risk';
import { riskFrom, totalsOf } from './totals';
import type { Book, BookSettings, PricedTrade, Trade } from './types';
import { biasesOf, type VerifiedOption, verifiedOption, verify } from './verification';

/** The positions of a book, valued on the date of its marks, else the given one, else the latest among the trades. */
export function positionsOn(
  source: PriceSource,
  trades: readonly Trade[],
  quotes: QuoteSet | null,
  settings: BookSettings,
): Positions {
  const dates = trades.flatMap(({ date }) => date ?? []).sort();
  return new Positions(new BookMarket(source, quotes, { ...settings, date: settings.date ?? dates.at(-1) }), trades);
}

function priceOf(position: Position, market: BookMarket): PricedTrade {
  const { trade, expiry, multiplier, size, warnings } = position;
  const mark = markOf(position, market);
  const model = modelMark(position, market, expiry.carry.modelForward);
  const unit = unitRisk(position, market, mark);
  // Adding 0 turns a short position's −0 into 0.
  const risk = riskFrom((name) => size * unit[name] + 0);
  const isVix = trade.market === 'VIX';
  const cost = trade.type === 'V' ? 0 : (trade.cost ?? null);
  return {
    trade,
    ...mark,
    modelPrice: model.price,
    modelIv: model.iv,
    multiplier,
    value: size * mark.price,
    profit: cost === null ? null : size * (mark.price - cost),
    risk,
    spxVega: isVix ? risk.delta : risk.vega * volExposure(position, market),
    vixVega: isVix ? risk.vega : 0,
    beta: isVix ? expiry.beta() : null,
    verification: verify(position, market, mark, market.settings.tolerance),
    warnings: [...warnings, ...costDoubts(trade, mark)],
  };
}

function notesOn(market: BookMarket, { rows, totals }: Pick<Book, 'rows' | 'totals'>): string[] {
  const { spot, baseSpot, vixBeta, vixFollowed, days, date, ssr } = market;
  const priced = rows.filter((row): row is PricedTrade => !isFailed(row));
  const betas = vixBeta === null ? "the model's betas" : `vixBeta=${vixBeta}`;
  const notes = warningsOn(rows);
  if (!market.marks) notes.push(`With no quotes, prices are the model's${date ? `, as of ${date}` : ''}.`);
  if (spot !== null && baseSpot !== null && spot !== baseSpot) {
    const vix = vixFollowed ? ` VIX futures follow with ${betas}.` : ' VIX futures stay unless vixBeta is set.';
    const hasVix = priced.some(({ beta }) => beta !== null);
    notes.push(`Spot is moved from ${baseSpot.toFixed(2)} to ${spot}, with ssr=${ssr}.${hasVix ? vix : ''}`);
  }
  if (days > 0) {
    const settled = priced.filter(({ basis }) => basis === 'settled').length;
    const settling = settled > 0 ? `, and ${counted(settled, 'trade settles', 'trades settle')} on the way` : '';
    notes.push(`The clock is rolled ${counted(days, 'day')} forward with vols held${settling}.`);
  }
  if (totals.length > 1) {
    notes.push(
      `The whole book's Greeks are to SPX: VIX futures follow spot with ${betas}, and SPX vols point for point.`,
    );
  }
  const costless = priced.filter(({ profit }) => profit === null).length;
  if (costless > 0 && priced.some(({ trade }) => typeof trade.cost === 'number')) {
    notes.push(`The profit leaves out ${counted(costless, 'trade')} with no cost.`);
  }
  return notes;
}

/**
 * Prices, values and Greeks of a table of trades: on a market, on a model marked to quotes, or on a model alone. A trade
 * that cannot be priced fails in its own row, and the totals count it as left out.
 */
export function priceBook(
  source: PriceSource,
  trades: readonly Trade[],
  quotes: QuoteSet | null = null,
  settings: BookSettings = {},
): Book {
  const positions = positionsOn(source, trades, quotes, settings);
  const { market } = positions;
  const verified: VerifiedOption[] = [];
  const rows = positions.map((position) => {
    const row = priceOf(position, market);
    verified.push(...verifiedOption(position, row, row.verification));
    return row;
  });
  const sums = totalsOf(rows, market.spot, settings.by);
  const warnings = new Set([...(quotes?.warnings ?? []), ...(market.marks?.warnings ?? [])]);
  for (const side of ['SPX', 'VIX'] as const) {
    if (!trades.some((trade) => trade.market === side && trade.type !== 'F')) warnings.delete(unmarkedWarning(side));
  }
  return { rows, ...sums, biases: biasesOf(verified), notes: [...notesOn(market, { rows, ...sums }), ...warnings] };
}
