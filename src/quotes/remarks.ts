import type { Remarks } from '../engine/market/remarks';
import type { Place, Remark } from './errors';

/** Remarks as they are made, each once. */
export class Log {
  readonly remarks: Remark[] = [];
  private readonly said = new Set<string>();

  add(remark: Remark): void {
    const { text, place } = remark;
    const key = `${place?.grid} ${place?.row} ${place?.column} ${text}`;
    if (!this.said.has(key)) this.remarks.push(remark);
    this.said.add(key);
  }

  note(text: string, place: Place | null = null, option?: string): void {
    this.add({ level: 'note', text, place, ...(option && { option }) });
  }

  warn(text: string, place: Place | null = null, option?: string): void {
    this.add({ level: 'warning', text, place, ...(option && { option }) });
  }

  /** The remarks as data, and as sentences, which name their table where there are several. */
  told(tables: number): Remarks & { readonly remarks: readonly Remark[] } {
    const sentences = (level: Remark['level']): string[] =>
      this.remarks
        .filter((remark) => remark.level === level)
        .map(({ text, place }) => (place && tables > 1 ? `In ${place.name}: ${text}` : text));
    return { remarks: this.remarks, notes: sentences('note'), warnings: sentences('warning') };
  }
}
