import { readFileSync } from 'node:fs';
import { functionReference, REFERENCE_PAGE } from '../../scripts/functionReference';
import { callFunction, FUNCTIONS } from '../../src/functions';
import { gridOf } from '../../src/functions/arguments/ranges';
import { isCellError } from '../../src/quotes/cells';

test('docs/functions.md is what the declarations give (npm run docs writes it)', () => {
  expect(readFileSync(REFERENCE_PAGE, 'utf8')).toBe(functionReference());
});

test.each(FUNCTIONS.map((declaration) => [declaration.name, declaration] as const))(
  'the example of %s gives values and no error',
  (name, { example }) => {
    const cells = gridOf(callFunction(name, example())).flat();
    expect(cells.filter(isCellError)).toEqual([]);
    expect(cells.some((cell) => cell !== '')).toBe(true);
  },
);

test('every function has its own name', () => {
  expect(new Set(FUNCTIONS.map(({ name }) => name)).size).toBe(FUNCTIONS.length);
});
