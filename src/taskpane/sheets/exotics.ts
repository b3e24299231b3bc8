import { PRODUCTS } from '../../engine/exotics/products';
import { address, within } from '../areas';
import { MARKET_NAME, MARKET_NOTE } from '../market/cell';
import { formula, quoted, type SheetPlan } from './plan';
import { HEADER, INPUT } from './styles';

const EXAMPLES: Readonly<Record<string, string>> = {
  barrier: 't=6M type=P strike=100% barrier=80% knock=in',
  touch: 't=3M barrier=90%',
  asian: 't=6M type=C strike=100% fixings=6',
  forward_start: 't=6M start=3M type=C moneyness=1',
  cliquet: 't=1Y fixings=4 localFloor=-0.05 localCap=0.05 globalFloor=0',
  autocall: 't=1Y fixings=4 trigger=100% coupon=0.02 barrier=70%',
  variance: 't=3M type=C strike=0.04',
  volatility: 't=3M type=C strike=0.2',
  hybrid: 't=2M type=P strike=95% vixAbove=25',
};
const CATALOGUE_ROW = 12;

/** One product at a time, since each takes a second or two after every fit, over a list of them all. */
export function layOutExotics(plan: SheetPlan): void {
  plan.title('exotics, by simulation. Choose a product, and type over its terms', MARKET_NOTE);
  plan.widths(14, 50, 16, 36);
  const catalogue = plan.table(
    CATALOGUE_ROW,
    0,
    [
      { header: 'product', value: ({ name }) => name },
      { header: 'example terms', value: ({ name }) => EXAMPLES[name] ?? null, style: { wraps: true } },
      { header: 'also takes', value: ({ optional }) => optional.join(' '), style: { wraps: true } },
      { header: 'pays', value: ({ summary }) => summary.replaceAll('`', ''), style: { wraps: true } },
    ],
    PRODUCTS,
  );
  plan.put(3, 0, [['product'], ['terms'], ['options']]);
  const [product, terms, options] = [3, 4, 5].map((row) => address(plan.area(row, 1), '$'));
  const example = formula(`VLOOKUP(${product},${address(catalogue, '$')},2,FALSE)`);
  const typed = plan.put(3, 1, [[PRODUCTS[0].name], [example], ['seed=1']], INPUT);
  plan.style(within(typed, 0, 0), { choices: PRODUCTS.map(({ name }) => name) });

  plan.put(7, 0, [[null, 'value', 'standard error']], { ...HEADER, align: 'right' });
  const call = `CTC.PRICE_EXOTIC(${MARKET_NAME},${product},${terms},${quoted('greeks=true se=true ')}&${options})`;
  plan.style(within(plan.put(8, 0, [[formula(call)]]), 0, 1, 3, 2), { numberFormat: '#,##0.0000' });
}
