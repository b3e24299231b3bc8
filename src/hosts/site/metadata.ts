import type { FunctionDeclaration, ParameterDeclaration } from '../../functions/declaration';

/** Every argument and result is a range of anything: only so can a blank be told from a zero, and a result spill. */
const ANY_RANGE = { type: 'any', dimensionality: 'matrix' } as const;

const enumId = (owner: string, { name }: ParameterDeclaration): string => `${owner}_${name.toUpperCase()}`;

/** Excel completes only a parameter that is declared as text. */
function parameterMetadata(owner: string, parameter: ParameterDeclaration): object {
  const { name, help, optional, choices } = parameter;
  const type = choices
    ? { type: 'string', dimensionality: 'scalar', customEnumId: enumId(owner, parameter) }
    : ANY_RANGE;
  return { name, description: help, optional, ...type };
}

/** Excel wants no required parameter after an optional one, such as a market's `spot`. The call itself says what is missing. */
function withOptionalTail(parameters: readonly ParameterDeclaration[]): ParameterDeclaration[] {
  const first = parameters.findIndex(({ optional }) => optional);
  return parameters.map((parameter, i) => (first >= 0 && i > first ? { ...parameter, optional: true } : parameter));
}

function enumMetadata({ name: owner, parameters }: FunctionDeclaration): object[] {
  return parameters.flatMap((parameter) => {
    const values = parameter.choices?.map((name) => ({ name, stringValue: name }));
    return values ? [{ id: enumId(owner, parameter), type: 'string', values }] : [];
  });
}

/** Excel's `functions.json`. Its help links are relative until the site has an address. */
export function functionMetadata(declarations: readonly FunctionDeclaration[]): object {
  return {
    allowErrorForDataTypeAny: true,
    allowCustomDataForDataTypeAny: true,
    functions: declarations.map(({ name, summary, parameters, isLong }) => ({
      id: name,
      name,
      description: summary,
      helpUrl: `help.html#${name}`,
      parameters: withOptionalTail(parameters).map((parameter) => parameterMetadata(name, parameter)),
      result: ANY_RANGE,
      options: { cancelable: isLong !== undefined, requiresParameterAddresses: true },
    })),
    enums: declarations.flatMap(enumMetadata),
  };
}
