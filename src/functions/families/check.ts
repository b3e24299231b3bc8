import { checkQuotes } from '../../engine/check/check';
import { QUOTE_OPTIONS } from '../../quotes/options';
import { MODEL, modelArgument } from '../arguments/model';
import { choiceOption, optionsArgument, optionsParameter } from '../arguments/options';
import { MORE_PARAMETER, QUOTES_PARAMETER, quoteSetArgument } from '../arguments/quotes';
import { checkTable } from '../book/checkTable';
import type { FunctionDeclaration } from '../declaration';
import { SAMPLE_MODEL, sampleQuotes } from '../samples';

export const CHECK_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'CHECK',
    category: 'Quotes',
    summary: 'Each quote against the model and against its neighbours, and whether the quote itself is suspect.',
    remarks:
      'It spills a header and a row for every quote, dropped ones too; `only=suspect` keeps the flagged rows. `gap` and ' +
      '`volGap` are the mid less the model, and `verdict` is `rich`, `cheap` or `inside`. `localPrice` and `localIv` are ' +
      "the model plus the other quotes' residuals, and `suspect` rests on the gap from those alone. " +
      '[Checking quotes](check.md) has the rule and every column.',
    parameters: [MODEL, QUOTES_PARAMETER, MORE_PARAMETER, optionsParameter('only=suspect')],
    example: () => [SAMPLE_MODEL, sampleQuotes()],
    isLong: () => true,
    evaluate([model, quotes, more, given]) {
      const options = optionsArgument(given, ['only', ...QUOTE_OPTIONS]);
      const only = choiceOption(options, 'only', ['suspect', 'all']);
      const rows = checkQuotes(modelArgument(model), quoteSetArgument(quotes, more, options));
      return checkTable(only === 'suspect' ? rows.filter(({ suspect }) => suspect) : rows);
    },
  },
];
