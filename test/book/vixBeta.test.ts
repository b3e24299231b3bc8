import { impliedBeta, marketBeta, ruleBeta } from '../../src/engine/book/vixBeta';
import { parseModel } from '../../src/engine/models/text';
import { SpxPricer } from '../../src/engine/pricing/spx';
import { blackPrice } from '../../src/engine/math/black';
import { steps } from '../market/fixtures';
import { expectNear } from './fixtures';

const heston = (sigma: number, rho: number) =>
  parseModel(`HESTON kappaU=3 thetaU=0.04 sigmaU=${sigma} rho=${rho} u0=0.04`);

test('a smile with no skew implies no beta', () => {
  expect(impliedBeta(heston(0, 0), 0.1)).toBeCloseTo(0, 6);
});

test('the implied beta is that of a strip of options whose strikes keep their vols', () => {
  const [model, t] = [heston(0.3, -0.7), 0.2];
  const strip = (years: number, spot: number) => {
    const pricer = new SpxPricer(model, { spot: 100, t: years });
    return steps(45.05, 134.95, 0.1).reduce((sum, strike) => {
      const totalVol = pricer.impliedVol(strike) * Math.sqrt(years);
      return sum + blackPrice(strike < spot ? 'P' : 'C', spot, strike, totalVol) / strike ** 2;
    }, 0);
  };
  const [down, up] = [99.9, 100.1].map((spot) => Math.log(strip(t + 30 / 365, spot) - strip(t, spot)) / 2);
  expectNear(impliedBeta(model, t)!, (up - down) / Math.log(100.1 / 99.9), 5e-3);
});

test("a market's beta is the implied one, but no larger than the rule's", () => {
  expect(marketBeta(heston(0.3, -0.7), 0.2)).toBe(impliedBeta(heston(0.3, -0.7), 0.2));
  expect(marketBeta(heston(1.5, -0.9), 0.01)).toBe(ruleBeta(-3, 0.01));
});
