/**
 * The manifest asks only for the shared runtime, because Excel hides without a word an add-in whose manifest it cannot
 * satisfy. The rest is checked here, where the user can be told. ExcelApi 1.12 stands for dynamic arrays.
 */
const REQUIREMENT_SETS = [
  ['ExcelApi', '1.12'],
  ['CustomFunctionsRuntime', '1.3'],
] as const;

export function hasSet(set: string, version: string): boolean {
  return Office.context.requirements.isSetSupported(set, version);
}

/** Why CTC cannot run in this Excel, or `null` if it can. */
export function unmetRequirement(): string | null {
  const missing = REQUIREMENT_SETS.filter(([set, version]) => !hasSet(set, version));
  if (missing.length > 0) {
    return (
      'This Excel is too old for CTC, which needs Microsoft 365, Excel 2021 or later, or Excel on the web. ' +
      `It lacks ${missing.map((set) => set.join(' ')).join(' and ')}.`
    );
  }
  // Safari got `isWellFormed` in 16.4, together with WebAssembly's SIMD and the regular expressions that CTC uses.
  if (typeof Worker === 'undefined' || typeof WebAssembly === 'undefined' || !('isWellFormed' in String.prototype)) {
    return 'The browser engine that this Excel uses is too old for CTC. Update WebView2 on Windows, or Safari (to 16.4) on a Mac.';
  }
  return null;
}
