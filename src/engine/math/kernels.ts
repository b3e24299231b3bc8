/** A place in the workspace, in bytes. A complex number takes 16, real part first. */
export type Address = number;

/** What kernels/index.ts exports. Each function is described where it is defined. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly used: WebAssembly.Global;
  reserve(bytes: number): Address;
  allocate(bytes: number): Address;
  clear(): void;

  zero(list: Address, count: number): void;
  addScaled(target: Address, source: Address, factor: number, count: number): void;
  timesDifference(matrix: Address, rows: number, pairs: number, moved: Address, base: Address, out: Address): void;

  newRate(
    start: number,
    inflow: number,
    speed: number,
    variance: number,
    eta: number,
    linear: number,
    tempering: number,
    Y: number,
  ): Address;
  setLevyProcess(
    rate: Address,
    sigmaL: number,
    rho: number,
    riseLinear: number,
    riseTempering: number,
    convexity: number,
  ): void;
  addTangent(rate: Address, column: number): void;
  solveFrequencies(
    factor: Address,
    alpha: number,
    us: Address,
    tolerances: Address,
    count: number,
    control: number,
  ): Address;
  solvePeriod(factor: Address, zRe: number, zIm: number, bRe: number, bIm: number, tolerance: number): Address;
  solveIntegral(rate: Address, zRe: number, zIm: number, tolerance: number): Address;
  exponentAt(solution: Address, s: number): Address;
  addSolutions(
    solutions: Address,
    first: number,
    spacing: number,
    solutionCount: number,
    times: Address,
    count: number,
    out: Address,
    columnLength: number,
  ): void;

  newSolver(rate: Address, source: number, tolerance: number, typical: number): Address;
  riccatiTerm(next: Address, solver: Address, s: number, column: number): Address;
  squareRootTerm(next: Address, kept: number, added: number, scale: number): Address;
  realLogTransform(terms: Address, contour: Address, n: number): number;
  newContour(step: number, angle: number, lowest: number, highest: number): Address;
  invert(
    terms: Address,
    logTotal: number,
    contour: Address,
    origin: number,
    first: number,
    last: number,
    firstPoint: number,
    mean: number,
    dead: number,
  ): Address;

  addThreeHalves(
    kappaU: number,
    thetaU: number,
    sigmaU: number,
    rho: number,
    u0: number,
    zRe: number,
    zIm: number,
    tolerance: number,
    times: Address,
    count: number,
    out: Address,
  ): void;
  newParabola(
    rate: Address,
    t: number,
    vertex: number,
    w: number,
    step: number,
    start: number,
    tolerance: number,
    negligible: number,
  ): Address;
  densityOn(parabola: Address, s: number): number;
  newBridge(
    v0: number,
    shape: number,
    endWeight: number,
    atRest: number,
    gain: number,
    ends: Address,
    count: number,
  ): Address;
  bridgeDensities(bridge: Address, s: number, tilt: number, variance: number, depth: number, weight: number): Address;

  mix(
    table: Address,
    columns: number,
    count: number,
    weights: Address,
    times: number,
    logScale: number,
    out: Address,
  ): number;
  integrand(
    rule: Address,
    centre: number,
    halfWidth: number,
    alpha: number,
    order: number,
    logBlack: number,
    variance: number,
    shiftVariance: number,
    shiftChanges: Address,
    columns: number,
    values: Address,
    sizes: Address,
  ): void;
  newPanelRule(size: number, nodes: Address, weights: Address, taylorTerms: number, taylorBelow: number): Address;
  fitPanel(rule: Address, values: Address, halfWidth: number, carrier: number, panel: Address): number;
  keepPanel(rule: Address, panel: Address, negligible: number): Address;
  integrate(rule: Address, first: Address, count: number, k: number): number;
  addIntegrals(
    rule: Address,
    centre: number,
    halfWidth: number,
    carrier: number,
    values: Address,
    columns: number,
    ks: Address,
    strikes: number,
    out: Address,
  ): void;
}
