/**
 * The engine's innermost loops, in AssemblyScript for WebAssembly's 128-bit vectors. `npm run build` compiles them into
 * src/engine/math/kernelCode.ts, and `Kernels` in src/engine/math/kernels.ts declares what is exported here.
 */
export { densityOn, newParabola } from './clock';
export { bridgeDensities, newBridge } from './bridge';
export { addIntegrals, fitPanel, integrate, keepPanel, newPanelRule } from './filon';
export { integrand, mix } from './fourier';
export { invert, newContour } from './inversion';
export { newSolver, realLogTransform, riccatiTerm, squareRootTerm } from './laplace';
export { addScaled, timesDifference, zero } from './lists';
export { addTangent, newRate, setLevyProcess } from './rate';
export { addSolutions, exponentAt, solveFrequencies, solveIntegral, solvePeriod } from './riccati';
export { addThreeHalves } from './threeHalves';
export { allocate, clear, reserve, used } from './workspace';
