// A formula as it is typed, and as an xlsx file spells it.

/** Functions added since Excel 2007, which a file must name with a prefix. LET and LAMBDA would need their variables marked too. */
const LATER_FUNCTIONS = new Set(
  `CEILING.MATH CHOOSECOLS CHOOSEROWS CONCAT COVARIANCE.P COVARIANCE.S DAYS DROP EXPAND FLOOR.MATH FORECAST.LINEAR
   FORMULATEXT HSTACK IFNA IFS ISFORMULA ISOWEEKNUM LOGNORM.DIST LOGNORM.INV MAXIFS MINIFS MODE.SNGL NORM.DIST NORM.INV
   NORM.S.DIST NORM.S.INV NUMBERVALUE PERCENTILE.EXC PERCENTILE.INC QUARTILE.EXC QUARTILE.INC RANDARRAY RANK.AVG RANK.EQ
   SEQUENCE SORTBY STDEV.P STDEV.S SWITCH T.DIST T.INV TAKE TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW UNIQUE
   VAR.P VAR.S VSTACK WRAPCOLS WRAPROWS XLOOKUP XMATCH XOR`.split(/\s+/),
);
const WORKSHEET_FUNCTIONS = new Set(['FILTER', 'SORT']);

/** Changes each name in a formula, and nothing inside quotation marks. */
function mapNames(formula: string, change: (name: string, isCalled: boolean) => string): string {
  return formula.replace(/"[^"]*"|'[^']*'|([A-Za-z_][\w.]*)(\(?)/g, (whole, name?: string, bracket?: string) =>
    name ? change(name, bracket === '(') + bracket : whole,
  );
}

export function formulaToFile(formula: string): string {
  return mapNames(formula.replace(/^=/, ''), (name, isCalled) => {
    const upper = name.toUpperCase();
    if (isCalled && WORKSHEET_FUNCTIONS.has(upper)) return `_xlfn._xlws.${upper}`;
    return isCalled && LATER_FUNCTIONS.has(upper) ? `_xlfn.${upper}` : name;
  });
}

/** Excel itself stores `CTC.VIX` as `_xldudf_CTC_VIX`. */
export function formulaFromFile(formula: string): string {
  return `=${mapNames(formula, (name) => name.replace(/^_xldudf_CTC_/i, 'CTC.').replace(/^(_xl(fn|ws|pm|udf)\.)+/i, ''))}`;
}
