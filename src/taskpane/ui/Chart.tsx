import { makeStyles, tokens } from '@fluentui/react-components';
import { plot, type PlotOptions } from '@observablehq/plot';
import { useEffect, useRef, useState, type ReactElement } from 'react';

/** Theme variables, so that a chart follows a change of theme without being drawn again. */
export const COLOURS = {
  model: tokens.colorBrandForeground1,
  market: tokens.colorNeutralForeground3,
  marks: tokens.colorPaletteDarkOrangeForeground1,
  high: tokens.colorPaletteDarkOrangeForeground1,
  low: tokens.colorBrandForeground1,
};

export const AXIS = { tickSize: 0, tickPadding: 5, labelArrow: 'none' } as const;

export interface LegendItem {
  readonly label: string;
  readonly colour: string;
  readonly shape: 'line' | 'bar' | 'dashes' | 'dot' | 'block';
}

const useStyles = makeStyles({
  chart: {
    color: tokens.colorNeutralForeground3,
    '& svg': { '--plot-background': tokens.colorNeutralBackground1, overflow: 'visible' },
    '& [aria-label="tip"]': { color: tokens.colorNeutralForeground1 },
  },
  legend: {
    display: 'flex',
    flexWrap: 'wrap',
    justifyContent: 'center',
    columnGap: '12px',
    fontSize: '11px',
    color: tokens.colorNeutralForeground3,
    '& i': { display: 'inline-block', verticalAlign: 'middle', marginRight: '5px', forcedColorAdjust: 'none' },
  },
  line: { width: '14px', height: '2px' },
  bar: { width: '2px', height: '10px' },
  dashes: { width: '1px', height: '12px', maskImage: 'repeating-linear-gradient(#000 0 2px, transparent 2px 5px)' },
  dot: { width: '6px', height: '6px', borderRadius: '50%' },
  block: { width: '10px', height: '10px' },
});

interface Props {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  /** Drawn again whenever its identity changes. */
  readonly options: PlotOptions & { readonly height: number };
  readonly legend?: readonly LegendItem[];
}

export function Chart({ label, options, legend }: Props): ReactElement {
  const styles = useStyles();
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const margins = { marginLeft: 34, marginRight: 8, marginTop: 20, marginBottom: 30 };
    const drawing = plot({ width, ...margins, style: { fontFamily: 'inherit', fontSize: '10px' }, ...options });
    drawing.setAttribute('aria-hidden', 'true');
    holder.current?.append(drawing);
    return () => drawing.remove();
  }, [options, width]);

  return (
    <div>
      <div ref={holder} role="img" aria-label={label} className={styles.chart} style={{ height: options.height }} />
      {legend && (
        <div className={styles.legend} aria-hidden>
          {legend.map(({ label, colour, shape }) => (
            <span key={label}>
              <i className={styles[shape]} style={{ backgroundColor: colour }} />
              {label}
            </span>
          ))}
        </div>
      )}
    </div>
  );
}
