/** The order of codes such as ISO dates and market names, which is the same in every language. */
export const compareCodes = (left: string, right: string): number => Number(left > right) - Number(left < right);
