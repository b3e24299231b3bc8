// The parts of an xlsx file that the spreadsheet library does not write or read: names of any formula, the mark that
// makes an array formula one that spills, and CTC's own exact copy of the workbook.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from 'fflate';
import type { Snapshot } from '../store';

const WORKBOOK = 'xl/workbook.xml';
const RELATIONSHIPS = 'xl/_rels/workbook.xml.rels';
const CONTENT_TYPES = '[Content_Types].xml';
const METADATA = 'xl/metadata.xml';
const COPY = 'ctc/workbook.json';
const COPY_VERSION = 1;
const WORKSHEET = /^xl\/worksheets\/[^/]+\.xml$/;
/** More than this, unpacked, is more than a browser tab can hold as cells. */
const MOST_BYTES = 400 * 2 ** 20;

/** Declares one kind of cell, the dynamic array, which a cell then names as `cm="1"`. */
const DYNAMIC_ARRAY_METADATA = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"
 xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">
<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1"
 merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>
<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">
<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>
<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>`;

export interface DefinedName {
  readonly name: string;
  /** A reference or any formula, with no `=`. */
  readonly formula: string;
  /** The position of the one sheet that knows the name. */
  readonly sheet?: number;
}

function parse(bytes: Uint8Array): XMLDocument {
  return new DOMParser().parseFromString(strFromU8(bytes), 'application/xml');
}

function edit(parts: Unzipped, name: string, change: (root: Element) => void): void {
  const document = parse(parts[name]);
  change(document.documentElement);
  parts[name] = strToU8(new XMLSerializer().serializeToString(document));
}

function childOf(parent: Element, tag: string, attributes: Record<string, string | number | undefined>): Element {
  const child = parent.appendChild(parent.ownerDocument.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) child.setAttribute(name, `${value}`);
  return child;
}

/** Of all that any other program would write again. */
function digestOf(parts: Unzipped): string {
  const hash = sha256.create();
  for (const name of Object.keys(parts).sort()) if (/^xl\/.*[^/]$/.test(name)) hash.update(name).update(parts[name]);
  return bytesToHex(hash.digest());
}

export function finishPackage(bytes: Uint8Array, names: readonly DefinedName[], snapshot: Snapshot): Uint8Array {
  const parts = unzipSync(bytes);
  for (const name of Object.keys(parts).filter((part) => WORKSHEET.test(part))) {
    parts[name] = strToU8(strFromU8(parts[name]).replace(/<c ([^>]*)><f t="array"/g, '<c $1 cm="1"><f t="array"'));
  }
  parts[METADATA] = strToU8(DYNAMIC_ARRAY_METADATA);
  edit(parts, RELATIONSHIPS, (root) => {
    const Type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata';
    childOf(root, 'Relationship', { Id: 'rIdMetadata', Type, Target: 'metadata.xml' });
  });
  edit(parts, CONTENT_TYPES, (root) => {
    const ContentType = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml';
    childOf(root, 'Override', { PartName: `/${METADATA}`, ContentType });
    childOf(root, 'Override', { PartName: `/${COPY}`, ContentType: 'application/json' });
  });
  edit(parts, WORKBOOK, (root) => {
    if (names.length === 0) return;
    const list = childOf(root, 'definedNames', {});
    root.querySelector('sheets')!.after(list);
    for (const { name, formula, sheet } of names)
      childOf(list, 'definedName', { name, localSheetId: sheet }).textContent = formula;
  });
  parts[COPY] = strToU8(JSON.stringify({ version: COPY_VERSION, digest: digestOf(parts), snapshot }));
  return zipSync(parts);
}

export interface OpenedPackage {
  /** CTC's exact copy, if no other program has saved the file since. */
  readonly snapshot: Snapshot | null;
  readonly names: readonly DefinedName[];
  /** Whether CTC wrote it, or it uses CTC's functions or names. Otherwise it is taken for tables of quotes. */
  readonly isWorkbook: boolean;
  /** What is in the file and has no place in the browser workbook. */
  readonly leftOut: readonly string[];
  /** The file without its names, each of whose cells the library would otherwise visit. */
  withoutNames(): Uint8Array;
}

const UNSUPPORTED = {
  'xl/charts/': 'charts',
  'xl/media/': 'pictures',
  'xl/pivotTables/': 'pivot tables',
  'xl/comments': 'notes',
};

export function openPackage(bytes: Uint8Array): OpenedPackage {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ originalSize }) {
      if ((size += originalSize) > MOST_BYTES) throw new Error(`it unpacks to over ${MOST_BYTES / 2 ** 20} MB`);
      return true;
    },
  });
  if (!parts[WORKBOOK]) throw new Error('it holds no workbook');
  const copy = parts[COPY] && JSON.parse(strFromU8(parts[COPY]));
  const isExact = copy?.version === COPY_VERSION && copy.digest === digestOf(parts);
  const names = [...parse(parts[WORKBOOK]).querySelectorAll('definedName')].map((element) => ({
    name: element.getAttribute('name')!,
    formula: element.textContent,
    sheet: element.hasAttribute('localSheetId') ? Number(element.getAttribute('localSheetId')) : undefined,
  }));
  const files = Object.keys(parts);
  const callsCtc = (name: string): boolean => /<f[ >][^<]*CTC[._]/i.test(strFromU8(parts[name]));
  return {
    snapshot: isExact ? copy.snapshot : null,
    names: names.filter(({ name }) => !name.startsWith('_xl')),
    isWorkbook:
      copy !== undefined ||
      names.some(({ name }) => /^ctc_/i.test(name)) ||
      files.filter((name) => WORKSHEET.test(name)).some(callsCtc),
    leftOut: Object.entries(UNSUPPORTED).flatMap(([start, what]) =>
      files.some((name) => name.startsWith(start)) ? what : [],
    ),
    withoutNames() {
      edit(parts, WORKBOOK, (root) => root.querySelector('definedNames')?.remove());
      return zipSync(parts, { level: 0 });
    },
  };
}
