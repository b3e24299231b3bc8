import { type Transform, withDifferences } from '../exponent';
import type { ThreeHalvesInner } from '../types';

/** The transform of the 3/2 process is a confluent hypergeometric function, which kernels/threeHalves.ts sums. */
function closedTransform({ kappaU, thetaU, sigmaU, rho, u0 }: ThreeHalvesInner): Transform {
  return ({ alpha, us, tolerances }) => ({
    addTo(table, column) {
      const { space, first, spacing, count, times, timeCount } = table;
      for (let j = 0, at = first; j < count; j++, at += spacing) {
        const out = table.column(column) + 16 * j * timeCount;
        space.kernels.addThreeHalves(
          kappaU,
          thetaU,
          sigmaU,
          rho,
          u0,
          alpha,
          us[at],
          tolerances[at],
          times,
          timeCount,
          out,
        );
      }
    },
  });
}

export function threeHalvesTransform(inner: ThreeHalvesInner, nearby: readonly ThreeHalvesInner[] = []): Transform {
  return withDifferences(closedTransform, inner, nearby);
}
