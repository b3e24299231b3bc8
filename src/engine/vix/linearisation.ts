/**
 * The first-order change of one expiry's prices with everything that its grids are built from. On a grid a price is
 *
 *     Σ c(i, j)·mass(i, j)·(VIX(i, j) − strike),   mass(i, j) = Σ weights[time][j]·uMasses[time][i],
 *
 * where c is 1 in the money, 0 out of it, and the Euler-Maclaurin correction in between. The payoff is 0 at its kink,
 * so moving the kink changes nothing to first order, and c may be held. The gradient in VIX², `uMasses` and `weights`
 * is found once, and each direction of a Jacobian is then a dot product.
 */
import { Resident, workspace } from '../math/workspace';
import type { GridDistribution } from './distribution';
import type { ExpiryState, StateGrid } from './stateGrid';

export interface VixPayoff {
  readonly strike: number;
  /** A forward pays VIX − strike in every state. */
  readonly type: 'call' | 'put' | 'forward';
}

/**
 * A grid's inputs: VIX² at each node, then for each time the masses of u and the weights of v. The count is made even.
 */
function inputCount({ rows, columns, times }: StateGrid): number {
  return (rows * columns + times * (columns + rows) + 1) & ~1;
}

function writeInputs(grid: StateGrid, state: ExpiryState, out: Float64Array): void {
  const { rows, columns, times } = grid;
  const { lattice, firstTime, firstRow } = grid.range;
  const { nodes, masses } = state.lattices[lattice];
  state.vixSquared.fill(nodes, state.rule.v.slice(firstRow, firstRow + rows), state.shift, out, columns);
  for (let time = 0, k = rows * columns; time < times; time++) {
    const [own, weights] = [masses[time], state.rule.weights[firstTime + time]];
    for (let i = 0; i < columns; i++) out[k++] = own[i];
    for (let j = 0; j < rows; j++) out[k++] = weights[firstRow + j];
  }
}

/**
 * Writes the gradient of a grid's sum of the payoff, and returns the sum's derivative in the strike.
 * @param payoffs room for one row
 */
function writeGradient(
  grid: StateGrid,
  inputs: Float64Array,
  payoff: VixPayoff,
  out: Float64Array,
  payoffs: Float64Array,
): number {
  const { rows, columns, times } = grid;
  const { strike, type } = payoff;
  if (type === 'forward') out.fill(1, 0, rows * columns);
  else grid.callWeights(strike, out);
  // By parity a put's weights are a call's less 1.
  const parity = type === 'put' ? 1 : 0;
  let probability = 0;
  for (let j = 0; j < rows; j++) {
    let from = columns;
    let to = 0;
    for (let i = 0, k = j * columns; i < columns; i++, k++) {
      const weight = (out[k] -= parity);
      payoffs[i] = 0;
      if (weight === 0) continue;
      if (i < from) from = i;
      to = i + 1;
      const level = grid.levelAt(j, i);
      const mass = weight * grid.massAt(j, i);
      payoffs[i] = weight * (level - strike);
      // VIX = 100·√(VIX²).
      out[k] = level > 0 ? (5000 * mass) / level : 0;
      probability += mass;
    }
    for (let time = 0, first = rows * columns; time < times; time++, first += columns + rows) {
      const weight = inputs[first + columns + j];
      let sum = 0;
      for (let i = from; i < to; i++) {
        out[first + i] += weight * payoffs[i];
        sum += inputs[first + i] * payoffs[i];
      }
      out[first + columns + j] = sum;
    }
  }
  return -probability;
}

interface GridPart {
  readonly grid: StateGrid;
  /** Room for the inputs of a nearby state. */
  readonly moved: Float64Array;
  /** In the workspace: the inputs, a gradient for each payoff, and room for `moved` and for the changes. */
  readonly table: Resident;
}

export class Linearisation {
  /** The derivative of each price in its strike. */
  readonly strikeSlopes: number[];
  private readonly parts: GridPart[];

  /** @param state what the distribution was built from */
  constructor({ grids }: GridDistribution, state: ExpiryState, payoffs: readonly VixPayoff[]) {
    this.strikeSlopes = payoffs.map(() => 0);
    this.parts = grids.map((grid) => {
      const count = inputCount(grid);
      const all = new Float64Array((payoffs.length + 2) * count);
      const moved = all.subarray(all.length - count);
      writeInputs(grid, state, all);
      payoffs.forEach((payoff, n) => {
        this.strikeSlopes[n] += writeGradient(grid, all, payoff, all.subarray((n + 1) * count), moved);
      });
      const table = new Resident(({ kernels, doubles }) => {
        const address = kernels.allocate(8 * (all.length + payoffs.length));
        doubles.set(all, address >> 3);
        return address;
      });
      return { grid, moved, table };
    });
  }

  /** The change of each price, in points, to a nearby state on the same nodes. */
  change(state: ExpiryState): number[] {
    const space = workspace();
    const changes = this.strikeSlopes.map(() => 0);
    for (const { grid, moved, table } of this.parts) {
      writeInputs(grid, state, moved);
      space.makeRoom();
      const inputs = table.addressIn(space);
      const room = inputs + (changes.length + 1) * moved.byteLength;
      const out = room + moved.byteLength;
      space.doubles.set(moved, room >> 3);
      space.kernels.timesDifference(inputs + moved.byteLength, changes.length, moved.length / 2, room, inputs, out);
      for (let n = 0; n < changes.length; n++) changes[n] += space.doubles[(out >> 3) + n];
    }
    return changes;
  }
}
