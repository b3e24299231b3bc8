import type { ReactElement } from 'react';
import { DEFAULT_RANGES } from '../../engine/market/settings';
import type { KeptRange, Market } from '../../engine/market/types';
import type { QuoteOption } from '../../quotes/options';
import { MARKETS } from '../judge/analysis';
import { usePane, usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Choice, LABEL_WIDTH, TextField } from '../ui/fields';
import { Disclosure } from '../ui/Section';
import { setHabit } from './actions';

type Limit = readonly [limit: keyof KeptRange, label: string];

const LIMITS: readonly Limit[] = [
  ['minDays', 'Fewest days'],
  ['maxDays', 'Most days'],
  ['minMoneyness', 'Lowest K/F'],
  ['maxMoneyness', 'Highest K/F'],
];

function optionOf(market: Market, [limit]: Limit): QuoteOption {
  return `${market.toLowerCase()}M${limit.slice(1)}` as QuoteOption;
}

export function Filters(): ReactElement {
  const pane = usePane();
  const options = usePaneState(({ setup }) => setup.quotes.options);
  const columns: Column<Limit>[] = [
    { header: 'Kept range', width: LABEL_WIDTH, cell: ([, label]) => label },
    ...MARKETS.map((market) => ({
      header: market,
      cell: (row: Limit) => (
        <TextField
          bare
          numeric
          label={`${market} ${row[1]}`}
          value={options[optionOf(market, row)] ?? ''}
          placeholder={String(DEFAULT_RANGES[market][row[0]])}
          onChange={(value) => void setHabit(pane, optionOf(market, row), value)}
        />
      ),
    })),
  ];
  const keys = ['conventions', ...MARKETS.flatMap((market) => LIMITS.map((limit) => optionOf(market, limit)))];
  const changed = keys.filter((key) => key in options).length;
  return (
    <Disclosure title="Filters" aside={changed === 0 ? 'Defaults' : `${changed} changed`}>
      <DataTable label="Kept range" columns={columns} rows={LIMITS} />
      <Choice
        label="Conventions"
        value={options.conventions ?? ''}
        choices={[
          ['', 'Desk'],
          ['paper', "The paper's"],
        ]}
        onChange={(value) => void setHabit(pane, 'conventions', value)}
      />
    </Disclosure>
  );
}
