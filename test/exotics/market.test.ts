import { prepareQuotes } from '../../src/engine/market/prepare';
import { markMarket } from '../../src/engine/surface/build';
import { rawDay, referenceModel } from '../market/fixtures';
import { describeWithData } from '../support/sharedData';
import { call, exotic, expectNear, greeks, identities } from './support';

describeWithData("on a real day's market", () => {
  describe.each(['HESTON', 'COMPOSITE_JH'])('%s', (name) => {
    let [market, model, spot, first, last] = ['', '', 0, 0, 0];
    beforeAll(() => {
      const marks = markMarket(referenceModel('2023-02-15', name), prepareQuotes(rawDay('2023-02-15')));
      [market, model, spot] = [marks.text, call('MODEL', marks.text), marks.spot!];
      [first, last] = [marks.yearsTo('SPX', '2023-03-17', 'SPXW'), marks.yearsTo('SPX', '2023-04-21', 'SPX')];
    });

    test('products that reduce to listed options have their marks, which the model misses', () => {
      const mark = (function_: string, strike: number) => ({
        value: call(function_, market, null, strike, '2M'),
        error: 0,
      });
      const pairs = identities(market, 't=2M', spot, mark, 'paths=3000');
      for (const [price, expected] of pairs) expectNear(price, expected);
      const [, , [price]] = pairs;
      const forward =
        spot +
        call(
          'PRICE_PAYOFF',
          market,
          [
            [0, -spot],
            [spot, 0],
          ],
          null,
          '2M',
        );
      expect(Math.abs(call('PRICE_CALL', model, forward, 1.04 * spot, 1 / 6, 0, 0) - price.value)).toBeGreaterThan(
        20 * price.error,
      );
    });

    test.each(['daily', 'continuous'])('a %s variance call struck at 0 is the marked swap', (monitor) => {
      const discount = call(
        'PRICE_PAYOFF',
        market,
        [
          [0, 1],
          [spot, 1],
        ],
        null,
        '2M',
      );
      const price = exotic(market, 'variance', `t=2M type=C strike=0 monitor=${monitor}`, 'paths=3000');
      expectNear(price, discount * call('VARIANCE_SWAP', market, '2M'));
    });

    test("a hybrid on a put that is sure to pay has the marks' chance of VIX", () => {
      const far = 1000 * spot;
      const digital = (call('VIX_CALL', market, 24.95, '2M', 0) - call('VIX_CALL', market, 25.05, '2M', 0)) / 0.1;
      const { value } = exotic(market, 'hybrid', `t=2M rate=0 type=P strike=${far} vixAbove=25`, 'paths=3000');
      expect(Math.abs(value / (far - spot) - digital)).toBeLessThan(2e-3);
    });

    test('the Greeks of a vanilla are those of the marks, whose smile stays with its strikes', () => {
      const { delta, vega } = greeks(market, 'asian', 't=3M type=P strike=25DP fixings=1', 'paths=3000');
      expectNear(delta, call('GREEKS', market, 'P', null, '25DP', '3M', null, null, 'delta'));
      expectNear(vega, call('GREEKS', market, 'P', null, '25DP', '3M', null, null, 'vega'));
    });

    test('a touch over a week, where the fit is furthest from the marks, is worth about twice the digital', () => {
      const digital = call('PRICE_DIGITAL', market, 'C', null, '102%', '1W');
      const { value } = exotic(market, 'touch', 't=1W barrier=102%', 'paths=3000');
      expect(Math.abs(value / digital - 1.8)).toBeLessThan(0.4);
    });

    test('dates and levels may be written as a desk says them', () => {
      const plain = exotic(market, 'asian', `t=${last} type=C strike=${1.02 * spot} fixings=${first},${last}`);
      const desk = exotic(
        market,
        'asian',
        'spot=0 t=2023-04-21 type=call strike=102% fixings=2023-03-17 SPXW, 2023-04-21',
      );
      expect(desk.value).toBeCloseTo(plain.value, 4);
      expect(() => exotic(market, 'touch', 't=1M barrier=95%', 'method=simulation')).toThrow('MODEL(market)');
    });
  });
});
