import { withCommas } from '../../src/engine/market/remarks';

test.each([0, 7, 999, 1000, 8060, -12345, 1234567, 0.5, 1 / 3, 1234.5678])(
  '%d is written as in American English',
  (count) => {
    expect(withCommas(count)).toBe(count.toLocaleString('en-US'));
  },
);
