import { bundledCli } from '../support/bundledCli';

const cli = bundledCli();

test('quotes --schema shows how positions are read, and an option overrules it', () => {
  const file = cli.file('positions.csv', 'Symbol,Qty,Action,Desk\nVXU6,2,Sell,A\nVXV6,1,Buy,B\nTotal,3,,');
  const flags = ['quotes', file, '--schema', '--date', '2026-07-24'];
  const { stdout, stderr } = cli.run(flags);
  expect(stdout).toMatch(/^left out +1 row: 4 \(totals\)$/m);
  expect(stdout).toMatch(/^direction +#3 Action \(its name\)$/m);
  expect(stderr).toContain('note: The sign is from Action, and the size from Qty.');
  const [schema] = cli.json([...flags, '--columns', 'ignore:Action']).schemas;
  expect(Object.keys(schema.groups[0].columns)).toEqual(['symbol', 'quantity']);
});
