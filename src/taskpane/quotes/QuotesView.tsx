import type { ReactElement } from 'react';
import { usePaneState } from '../ui/context';
import { Corrections } from './Corrections';
import { Doubts } from './Doubts';
import { Filters } from './Filters';
import { Problem } from './Problem';
import { Sources } from './Sources';
import { Understood } from './Understood';

export function QuotesView(): ReactElement {
  const reading = usePaneState((state) => state.reading);
  return (
    <>
      <Sources reading={reading} />
      {reading && <Doubts reading={reading} />}
      {reading?.problem && (
        <Problem key={JSON.stringify(reading.problem)} problem={reading.problem} reading={reading} />
      )}
      {reading?.quotes && <Understood reading={reading} quotes={reading.quotes} />}
      {reading && reading.used.length > 0 && (
        <>
          <Corrections reading={reading} />
          <Filters />
        </>
      )}
    </>
  );
}
