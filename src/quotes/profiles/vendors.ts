import type { Profile } from './profile';

/** Most vendors' chains need no profile, since their names say what they hold. These would mislead. */
export const VENDORS: readonly Profile[] = [
  {
    id: 'barchart-futures-options',
    name: 'Barchart options on futures',
    holds: 'quotes',
    signature: ['Strike', 'Last', 'Open Int', 'Premium'],
    // The premium is in dollars.
    columns: { Premium: 'ignore' },
  },
  {
    id: 'tradier',
    name: 'Tradier chain',
    holds: 'quotes',
    signature: ['bid_date', 'ask_date', 'expiration_date', 'option_type'],
    columns: { bid_date: 'time', trade_date: 'ignore', exch: 'ignore' },
  },
  {
    id: 'optionmetrics-surface',
    name: 'OptionMetrics volatility surface',
    holds: 'quotes',
    signature: ['days', 'delta', 'impl_volatility', 'cp_flag'],
    columns: { days: 'days', impl_premium: 'ignore' },
  },
  {
    id: 'cfe-history',
    name: "Cboe Futures Exchange, one contract's history",
    holds: 'quotes',
    signature: ['Trade Date', 'Futures', 'Settle', 'EFP'],
    columns: { Futures: 'symbol' },
    underlying: 'VIX',
  },
  {
    id: 'vixcentral',
    name: 'VIX Central term structure',
    holds: 'quotes',
    signature: ['F1', 'F2', 'Contango 2/1'],
    underlying: 'VIX',
  },
];
