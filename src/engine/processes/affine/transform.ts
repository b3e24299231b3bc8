/**
 * The transform of an affine process, by the paper's equation `ODE for T`: ln E exp(i·m·L(U(s))) = u0·b(s) + inflow·∫b,
 * where b solves a Riccati equation from b(0) = 0. kernels/riccati.ts states the equation, and solves it.
 */
import type { Address } from '../../math/kernels';
import { Resident, type Workspace } from '../../math/workspace';
import { jumpConvexity } from '../cgmy';
import { exponentTable, type Neighbour, neighboursOf, type Transform, withDifferences } from '../exponent';
import { allocateRate, linearCoefficient, rateOf } from '../riccati/solution';
import type { AffineInner } from '../types';

export function allocateFactor(space: Workspace, inner: AffineInner): Address {
  const { rho, sigmaL, jumps } = inner;
  const factor = allocateRate(space, rateOf(inner));
  const rises = jumps ? linearCoefficient(jumps, jumps.M) : 0;
  space.kernels.setLevyProcess(factor, sigmaL, rho, rises, jumps?.M ?? 0, jumps ? jumpConvexity(jumps) : 0);
  return factor;
}

/** @param tangents nearby processes whose changes are carried through the Taylor steps, by the variational equation */
function solvedTransform(inner: AffineInner, tangents: readonly Neighbour<AffineInner>[] = []): Transform {
  const factor = new Resident((space) => {
    const address = allocateFactor(space, inner);
    for (const tangent of tangents) {
      allocateFactor(space, tangent.inner);
      space.kernels.addTangent(address, tangent.column);
    }
    return address;
  });
  return ({ alpha, us, tolerances, isAbsolute }) => {
    const solutions = new Resident((space) => {
      const table = exponentTable();
      space.write(table.us, us);
      space.write(table.tolerances, tolerances);
      const control = Number(isAbsolute);
      return space.kernels.solveFrequencies(
        factor.addressIn(space),
        alpha,
        table.us,
        table.tolerances,
        us.length,
        control,
      );
    });
    return {
      addTo(table, column) {
        const { space, first, spacing, count, times, timeCount } = table;
        space.makeRoom();
        const columnLength = table.columns > 1 ? table.columnLength : 0;
        const [address, out] = [solutions.addressIn(space), table.column(column)];
        space.kernels.addSolutions(address, first, spacing, count, times, timeCount, out, columnLength);
      },
    };
  };
}

export function affineTransform(inner: AffineInner, nearby: readonly AffineInner[] = []): Transform {
  const jumps = [inner, ...nearby].find((each) => each.jumps && each.eta > 0)?.jumps;
  // Without jumps in u the exponent has a closed form.
  if (!jumps) return withDifferences(solvedTransform, inner, nearby);
  // A step may switch the jumps on or off. Their tangent then needs their shape, at an intensity too small to tell from 0.
  const shaped = (each: AffineInner): AffineInner => (each.jumps ? each : { ...each, jumps: { ...jumps, C: 1e-100 } });
  return solvedTransform(shaped(inner), neighboursOf(shaped(inner), nearby.map(shaped)));
}
