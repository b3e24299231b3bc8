import type { OptionType } from '../engine/market/types';
import { FIELDS, VALUE_FIELDS, type Field } from './fields';
import type { Column } from './schema';
import { extractZone } from './values/clock';
import { foldText, memoize, plainText } from './values/text';

/** Each field's names, folded, the most trusted first. */
const SYNONYMS: Readonly<Record<Field, string>> = {
  symbol: `optionsymbol contractsymbol occsymbol osisymbol osi occ symbol option contract contractname ticker rawsymbol
    localsymbol streamersymbol eventsymbol instrument instrumentname financialinstrument ric security description
    securitydescription name code optioncode id product futures future`,
  type: `type optiontype callput putcall cp pc cpflag pcflag right callorput putorcall putcallind putcallindicator
    contracttype instrumenttype kind flag cpf typ tipo art side class option instrument product iscall isput ccallpput`,
  underlying: `underlying underlyingsymbol underlyingticker underlier undsymbol und underlyingname undlticker actsymbol
    tickersymbol ticker symbol
    index market asset stock basesymbol basiswert sousjacent subyacente product instrument security`,
  root: 'root optionroot rootsymbol tradingclass optionclass class',
  date: `date quotedate tradedate datadate asofdate asof sessiondate valuationdate valuedate pricingdate pricedate
    businessdate tradingdate snapshotdate observationdate obsdate currentdate closedate reportdate cob cobdate eoddate today
    positiondate statementdate tdate downloaddate fetchdate scrapedate thedateofthisprice datum fecha data dt day`,
  time: `quotetime quotedatetime quotereadtime quotetimestamp snapshottime asoftime datetime timestamp tsrecv quoteunixtime
    quotetimehours snapshot time timeet timect timecet tsevent ts eventtime quotetimeinlong
    msofday lastupdated updated updatedat fetchedat retrievedat capturedat collectedat downloadedat scrapedat
    created bidtime biddate cfdate zeit uhrzeit`,
  expiry: `expiry expiration expirationdate expirydate expdate exdate expirdate expiredate exp expir expire expires
    expiresat maturity maturitydate matdate expdt expiredt expirationdt expirydt lasttradedateorcontractmonth
    lasttradingday expireunix expirationtimestamp expirationdateoftheoption
    settlementdate finalsettlementdate contractmonth expirymonth month verfall verfallstag
    verfallsdatum falligkeit echeance vencimiento scadenza term t`,
  t: 't',
  years:
    'years yte tyears texp yearstoexpiry yearstoexpiration yearstomaturity yearfraction yearfrac timeyears timeinyears tau',
  days: `days dte dtm tdays daystoexpiry daystoexpiration daystomaturity daystoexp daysleft daysuntilexpiration
    maturitydays expirydays timedays timeindays`,
  tenor:
    'timetomaturity timetoexpiry timetoexpiration ttm tte tenor term maturity expiry expiration laufzeit months weeks',
  strike: `strike strikeprice strikes exerciseprice strikeprc strikepriceoftheoptiontimes1000 strk k basispreis
    ausubungspreis prixdexercice ejercicio implstrike impliedstrike`,
  moneyness: 'moneyness',
  delta: 'delta',
  bid: 'bid bidprice bidpx bidprc closebid closingbid eodbid highestclosingbidacrossallexchanges geld geldkurs achat',
  ask: `ask offer askprice askpx askprc ofr closeask closingask closingoffer eodask lowestclosingaskacrossallexchanges
    brief briefkurs vente`,
  bidAsk: 'bidask bidxask bidoffer',
  price: `mid midprice midpoint mark markprice meanprice vendorprice brokerprice price marketprice mktprice premium quote
    preis prix precio prezzo mkt market prem px`,
  last: 'settle settlement settleprice settlementprice last lastprice lastsale lasttrade lasttradeprice close dayclose trdprc1 ltp',
  bidIv: `bidiv ivbid bidvol volbid bidvolatility bidimpliedvol bidimpliedvolatility impliedvolbid impliedvolatilitybid
    impvolbid bidimpvol ivolbid ivb`,
  askIv: `askiv ivask askvol volask askvolatility askimpliedvol askimpliedvolatility impliedvolask impliedvolatilityask
    impvolask askimpvol offeriv offervol ivolask iva`,
  volume: 'volume tradevolume totalvolume volm volu vol dayvolume tradedvolume umsatz volumen',
  iv: `iv midiv ivmid ivm impliedvol impliedvolatility implvolatility implvol impvol impvolatility impvolt ivol midvol volmid
    ivolmid ivmean impliedvolatilityoftheoption markiv marketiv marketvol mktiv mktvol vendoriv vendorvol blackvol
    volatility vol vols sigma smoothsmvvol smvvol vola`,
  forward: 'forward forwardprice fwd impfwd impliedforward future futures futureprice futuresprice vixfuture fut f',
  rate: 'rate interestrate riskfreerate riskfree irate zerorate rf r rrate rfrate riskfreeinterestrate',
  dividend: 'dividendyield divyield dividendrate divrate qdiv dividend div q',
  spot: `spot spotprice underlyingprice underlyinglast underlyinglastprice underlyingclose underlyingmid underlyingvalue
    activeunderlyingprice stockprice stockpriceclose stkpx undprice undlpx indexlevel indexprice
    baselastprice underlying s0 s`,
  spxSpot: 'spxspot spotspx s0spx spxs0 spxlevel spxclose spxlast spxprice spxindex spx',
  style: 'style exercisestyle exercise exercisetype',
  settles: 'settlement settlementtype settlementtime ampm expirytod amsettlement amsettled',
  quantity: `quantity qty netquantity netqty signedquantity signedqty position pos netposition netpos positionsize
    positionqty positionquantity contracts netcontracts numcontracts numberofcontracts noofcontracts lots netlots openqty
    openquantity currentquantity totalqty totalquantity tradeqty tradequantity tradesize filledqty holding size units amount anzahl
    veganotional`,
  long: 'long longqty longquantity qtylong quantitylong longposition longpos longs bought buyqty buyquantity qtybought',
  short:
    'short shortqty shortquantity qtyshort quantityshort shortposition shortpos shorts sold sellqty sellquantity qtysold',
  multiplier: 'multiplier mult contractmultiplier contractsize pointvalue',
  direction: `buysell buyorsell boughtsold side direction longshort longorshort action bs ls sign transaction transactiontype
    transcode tradeside orderside positionside dir`,
  cost: `cost costprice unitcost tradeprice tradedprice entryprice entry fillprice execprice executionprice avgprice
    averageprice avgcost averagecost pricepaid purchaseprice`,
  start: 'start startdate effectivedate inception',
  realised: 'realised realized realisedvol realizedvol realisedvolatility realizedvolatility',
  assetClass: 'sectype assetclass securitytype assettype',
  status: 'status orderstatus tradestatus state',
  detail: 'datadiscriminator levelofdetail rowtype recordtype linetype level detail',
  ignore: `underlyingbid underlyingask bidsize asksize bidvolume askvolume gamma theta vega rho change openinterest
    openint oi open high low`,
};

/** What a call and the put beside it each have their own of. */
const SIDED_FIELDS = new Set<Field>([...VALUE_FIELDS, 'volume', 'symbol', 'strike', 'expiry', 'delta', 'ignore']);

export interface Meaning {
  readonly field: Field;
  /** Of two columns with one field, the lower rank is read. */
  readonly rank: number;
  readonly side: OptionType | null;
  readonly by: Column['by'];
}

/** Steps of rank. A name's place among its field's synonyms is less than one `decoration`. */
export const RANK = {
  option: -2,
  profile: -1,
  /** For a unit or a remark after the name, so that `Bid (prev)` and `Bid %` give way to a plain `Bid`. */
  qualifier: 0.5,
  /** For each prefix or suffix around the name. */
  decoration: 100,
  /** For a column that only its values, or only its name, speaks for. */
  unconfirmed: 1000,
} as const;

const MEANINGS = new Map<string, Meaning[]>();
for (const field of FIELDS) {
  SYNONYMS[field].split(/\s+/).forEach((name, rank) => {
    MEANINGS.set(name, [...(MEANINGS.get(name) ?? []), { field, rank, side: null, by: 'name' }]);
  });
}

const PREFIX = /^(?:option|opt|best|nbbo|cf|px|lastquote|quote|details|greeks|contract|[$])/;
const SUFFIX = /(?:price|px|00|1545|eod|(?<=bid|ask)close|usd|pct|percent|points|pts|mkt|market|used)$/;
const SIDE_FIRST = /^(calls?|puts?|ce|pe|c|p)(.+)$/;
const SIDE_LAST = /^(.+?)(calls?|puts?|c|p)$/;

const sideOf = (word: string): OptionType => (word.startsWith('c') ? 'C' : 'P');

function undecorated(name: string, depth = 0): readonly Meaning[] {
  const exact = MEANINGS.get(name);
  if (exact || depth === 3) return exact ?? [];
  for (const decoration of [SUFFIX, PREFIX]) {
    const bare = name.replace(decoration, '');
    const meanings = bare.length > 1 && bare !== name ? undecorated(bare, depth + 1) : [];
    const penalty = (name.endsWith('eod') ? 2 : 1) * RANK.decoration;
    if (meanings.length > 0) return meanings.map((meaning) => ({ ...meaning, rank: meaning.rank + penalty }));
  }
  return [];
}

function sided(name: string): readonly Meaning[] {
  if (/^(calls?|puts?)$/.test(name)) {
    return (['symbol', 'price', 'bidAsk'] as const).map((field) => ({
      field,
      rank: 3 * RANK.decoration,
      by: 'name',
      side: sideOf(name),
    }));
  }
  const [first, last] = [SIDE_FIRST.exec(name), SIDE_LAST.exec(name)];
  for (const [word, rest] of [first?.slice(1) ?? [], last?.slice(1).reverse() ?? []]) {
    const meanings = rest?.length > 1 ? undecorated(rest).filter(({ field }) => SIDED_FIELDS.has(field)) : [];
    if (meanings.length > 0) return meanings.map((meaning) => ({ ...meaning, side: sideOf(word) }));
  }
  return [];
}

/** A header's name without the number that pandas, R or Excel adds to a repeat (`Bid.1`, `Bid...12`, `Bid2`). */
export const baseName = memoize((header: string): string =>
  foldText(plainText(header).replace(/(?<=\p{L})(?:[ _]?[1-9]|\.+\d{1,2}|_[xy])$/u, '')),
);

const LONGEST_NAME = 60;
const foldedName = memoize(foldText);

/** What a header may mean, in the order to try. Case, punctuation and a unit in brackets do not matter. */
export const meaningsOf = memoize((header: string): readonly Meaning[] => {
  if (header.length > LONGEST_NAME) return [];
  const names = [foldText(header), baseName(header), baseName(header.replace(/(?<=\S)\s*[([].*[)\]]\s*$/, ''))];
  for (const [index, name] of names.entries()) {
    const bare = undecorated(name);
    const meanings = bare.length > 0 ? bare : sided(name);
    const penalty = index === 2 || header.includes('%') ? RANK.qualifier : 0;
    if (meanings.length > 0) return meanings.map((meaning) => ({ ...meaning, rank: meaning.rank + penalty }));
  }
  const { midnight, rest } = extractZone(header);
  return midnight ? undecorated(foldText(rest)).filter(({ field }) => field === 'time') : [];
});

/** One entry of the `columns` option or of a profile: a column, by its header or its number from 0, and what it is. */
export interface MappedColumn {
  readonly column: string | number;
  readonly meaning: Meaning;
}

/** A field as the `columns` option spells it: `strike`, `bid_iv`, `putAsk`. */
export function mappedMeaning(name: string): Meaning | null {
  const [, word, rest] = /^(call|put)?(.*)$/.exec(foldText(name)) ?? [];
  const field = FIELDS.find((each) => each.toLowerCase() === rest) ?? MEANINGS.get(rest)?.[0].field;
  return field ? { field, rank: RANK.option, side: word ? sideOf(word) : null, by: 'option' } : null;
}

/** The fields that books and few other tables have. Their names are everyday words, which do not make a row a header. */
const INCIDENTAL: readonly Field[] = [
  'long',
  'short',
  'start',
  'realised',
  'assetClass',
  'status',
  'detail',
  'spxSpot',
  'dividend',
  'cost',
];

/** Whether a text is the name of a column, and so no value. */
export const isName = (text: string): boolean => meaningsOf(text).some(({ field }) => !INCIDENTAL.includes(field));

export function mappedAt(mapping: readonly MappedColumn[], header: string, column: number): Meaning | undefined {
  if (mapping.length === 0) return undefined;
  const name = foldedName(header);
  return mapping.find((entry) => entry.column === column || entry.column === name)?.meaning;
}
