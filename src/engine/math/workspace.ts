/**
 * The WebAssembly kernels of this thread, and the memory in which they work.
 *
 * What is `reserve`d lasts for good, and serves for tables and scratch. What is `allocate`d, by the host or by a kernel,
 * lasts until the workspace is cleared, so its owner holds it as a `Resident`, which makes it again when it is next needed.
 * So memory is bounded, nothing is left for the garbage collector, and no value depends on when a clearing fell.
 */
import { AccuracyError } from '../errors';
import { KERNEL_CODE } from './kernelCode';
import type { Address, Kernels } from './kernels';

/** Past this many bytes `makeRoom` clears the workspace. As much again is left for the work that follows. */
const FULL = 16 << 20;

/** In doubles. */
const KEPT_BLOCK = 8192;

/** By the codes in kernels/workspace.ts. */
const REFUSALS = [
  "the model's transform cannot be followed to its tolerance at these parameters",
  "the model's transform takes too many steps at these parameters",
  "the outer clock's distribution cannot be inverted at these parameters",
];

function instantiate(): Kernels {
  const text = atob(KERNEL_CODE);
  const code = new Uint8Array(text.length);
  for (let i = 0; i < code.length; i++) code[i] = text.charCodeAt(i);
  const refuse = (reason: number): never => {
    throw new AccuracyError(REFUSALS[reason]);
  };
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code), { workspace: { refuse } })
      .exports as unknown as Kernels;
  } catch (cause) {
    throw new Error(
      'CTC prices with WebAssembly SIMD, which is missing or switched off here. Update WebView2 on Windows or Safari on ' +
        `a Mac (16.4 or later), and let the site's content security policy allow 'wasm-unsafe-eval'. ${cause}`,
      { cause },
    );
  }
}

export class Workspace {
  readonly kernels = instantiate();
  /** All of the memory: the double at an address is entry `address >> 3`. */
  readonly doubles = new Float64Array(this.kernels.memory.buffer);
  /** How many times it has been cleared. */
  generation = 0;
  private readonly used = new Int32Array(this.kernels.memory.buffer, this.kernels.used.value, 1);
  private kept = new Float64Array(0);
  private keptLength = 0;

  /** Room for this many doubles, for good. */
  reserve(count: number): Address {
    return this.kernels.reserve(8 * count);
  }

  /** Copies `count` values, from index `from` on, to an address, and returns it. */
  write(address: Address, values: ArrayLike<number>, from = 0, count = values.length): Address {
    const { doubles } = this;
    for (let i = 0, at = address >> 3; i < count; i++, at++) doubles[at] = values[from + i];
    return address;
  }

  /** Keeps a copy of what lies between two addresses. Copies share large arrays, since each array is costly to make. */
  keep(from: Address, to: Address): Resident {
    const length = (to - from) >> 3;
    if (this.keptLength + length > this.kept.length) {
      this.kept = new Float64Array(Math.max(length, KEPT_BLOCK));
      this.keptLength = 0;
    }
    const { kept, keptLength: start } = this;
    kept.set(this.doubles.subarray(from >> 3, to >> 3), start);
    this.keptLength += length;
    return new Resident(({ kernels, doubles }) => {
      const address = kernels.allocate(8 * length);
      doubles.set(kept.subarray(start, start + length), address >> 3);
      return address;
    });
  }

  /** Clears the workspace if it is full. Call it before asking a `Resident` for its address, and not while one is in use. */
  makeRoom(full = FULL): void {
    if (this.used[0] <= full) return;
    this.kernels.clear();
    this.generation++;
  }
}

let shared: Workspace | undefined;

/** Made on first use, so that a page which never prices compiles nothing. */
export function workspace(): Workspace {
  return (shared ??= new Workspace());
}

/** Something allocated in the workspace. `make` must give the same contents each time. */
export class Resident {
  private generation = -1;
  private place = 0;

  constructor(private readonly make: (space: Workspace) => Address) {}

  addressIn(space: Workspace): Address {
    if (this.generation !== space.generation) {
      this.place = this.make(space);
      this.generation = space.generation;
    }
    return this.place;
  }
}
