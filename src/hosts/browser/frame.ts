// The page around the spreadsheet and the pane: its status line and notices, its theme and the splitter between the two.

export type Theme = 'light' | 'dark';

/** The widths that Excel's own pane takes, in pixels. */
const PANE_WIDTH = { min: 320, initial: 380, max: 450, step: 10 };

export function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** A line for the moment: what is under way, or the selected cell's error. */
export function showStatus(text: string, isError = false): void {
  const line = element('message');
  line.textContent = text;
  line.classList.toggle('error', isError);
}

/** A message that stays above the sheet until the user dismisses it. */
export function addNotice(text: string): void {
  const list = element('notices');
  if ([...list.querySelectorAll('span')].some(({ textContent }) => textContent === text)) return;
  const notice = list.appendChild(Object.assign(document.createElement('p'), { role: 'alert' }));
  const dismiss = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Dismiss' });
  dismiss.addEventListener('click', () => notice.remove());
  notice.append(Object.assign(document.createElement('span'), { textContent: text }), dismiss);
}

/** A notice for the page to show once it has been reloaded. */
export function leaveNotice(text: string): void {
  history.replaceState({ notice: text }, '');
}

export function showLeftNotice(): void {
  if (history.state?.notice) addNotice(history.state.notice);
  history.replaceState(null, '');
}

/** Starts in the system's theme, follows it, and lets the button change it. */
export function followTheme(apply: (theme: Theme) => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const button = element('theme');
  const setDark = (isDark: boolean): void => {
    const theme = isDark ? 'dark' : 'light';
    document.documentElement.dataset.theme = theme;
    button.setAttribute('aria-pressed', String(isDark));
    apply(theme);
  };
  system.addEventListener('change', () => setDark(system.matches));
  button.addEventListener('click', () => setDark(document.documentElement.dataset.theme !== 'dark'));
  setDark(system.matches);
}

export function enableSplitter(): void {
  const splitter = element('splitter');
  let width = PANE_WIDTH.initial;
  const resize = (wanted: number): void => {
    width = Math.round(Math.min(Math.max(wanted, PANE_WIDTH.min), PANE_WIDTH.max));
    document.documentElement.style.setProperty('--pane-width', `${width}px`);
    splitter.setAttribute('aria-valuenow', String(width));
  };
  splitter.setAttribute('aria-valuemin', String(PANE_WIDTH.min));
  splitter.setAttribute('aria-valuemax', String(PANE_WIDTH.max));
  splitter.addEventListener('pointerdown', ({ pointerId }) => splitter.setPointerCapture(pointerId));
  splitter.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (splitter.hasPointerCapture(pointerId)) resize(innerWidth - clientX);
  });
  splitter.addEventListener('keydown', ({ key }) => {
    if (key === 'ArrowLeft') resize(width + PANE_WIDTH.step);
    if (key === 'ArrowRight') resize(width - PANE_WIDTH.step);
  });
  resize(width);
}
