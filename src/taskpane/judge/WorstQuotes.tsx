import { useMemo, useState, type ReactElement } from 'react';
import { quoteKey } from '../../engine/market/key';
import { excludeAndRefit } from '../calibrate/actions';
import { signed, volPoints } from '../format';
import { rowOfQuote } from '../quotes/ranges';
import type { Fit, Pane, Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { CellLink } from '../ui/CellLink';
import { usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Tick } from '../ui/fields';
import { Hint, Row, Section } from '../ui/Section';
import type { Area } from '../workbook';
import { expiryTitle, inMarket, MARKETS, worstQuotes, type Residual, type Smile } from './analysis';

const SHOWN_A_MARKET = 5;

function quoteName({ quote, expiry }: Residual): string {
  return `${expiry.market} ${expiryTitle(expiry)} ${quote.raw.strike}${quote.type}`;
}

/** Where the quote is now, since rows may have been sorted or the sheet renamed; or else where the fit read it. */
function rowOf(fit: Fit, now: Reading | null, { quote }: Residual): Area {
  const key = quoteKey(quote.raw);
  const same = now?.quotes?.expiries.flatMap(({ used }) => used).find(({ raw }) => quoteKey(raw) === key);
  return now && same ? rowOfQuote(now, same.raw.source) : rowOfQuote(fit.reading, quote.raw.source);
}

export function WorstQuotes({ fit, smiles }: { fit: Fit; smiles: readonly Smile[] }): ReactElement {
  const worst = useMemo(
    () => MARKETS.flatMap((market) => worstQuotes(inMarket(smiles, market), SHOWN_A_MARKET)),
    [smiles],
  );
  const reading = usePaneState((state) => state.reading);
  const [ticked, setTicked] = useState<readonly Residual[]>([]);
  const chosen = ticked.filter((residual) => worst.includes(residual));
  const columns: Column<Residual>[] = [
    {
      header: 'Quote',
      cell: (residual) => <CellLink area={rowOf(fit, reading, residual)}>{quoteName(residual)}</CellLink>,
    },
    { header: 'Mid vol', cell: ({ quote }) => volPoints(quote.iv) },
    { header: 'Gap', cell: ({ gap }) => signed(volPoints(gap)) },
    {
      header: 'Out',
      cell: (residual) => (
        <Tick
          bare
          label={`Exclude ${quoteName(residual)}`}
          value={chosen.includes(residual)}
          onChange={(isOut) => setTicked(isOut ? [...chosen, residual] : chosen.filter((each) => each !== residual))}
        />
      ),
    },
  ];
  const refit = (pane: Pane): Promise<void> =>
    excludeAndRefit(
      pane,
      fit,
      chosen.map(({ quote }) => quoteKey(quote.raw)),
    );
  return (
    <Section title="Worst quotes">
      <DataTable label="Worst quotes" columns={columns} rows={worst} />
      <Row>
        <ActionButton action={chosen.length > 0 ? refit : 'Tick the quotes to exclude first.'}>
          Exclude and refit
        </ActionButton>
      </Row>
      <Hint>The largest relative gaps in each market. Excluding a quote does not edit its row.</Hint>
    </Section>
  );
}
