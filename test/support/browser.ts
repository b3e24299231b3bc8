import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { serveSite } from '../../src/hosts/cli/siteServer';
import { describeIf, findProgram } from './programs';

export const OFFICE_JS = 'https://appsforoffice.microsoft.com/lib/1/hosted/';
export const OFFICE_JS_PACKAGE = resolve(__dirname, '../../node_modules/@microsoft/office-js/dist');

/** What `npm run build` made, or the folder that `CTC_DIST` names. */
export const BUILT_FOLDER = resolve(process.env.CTC_DIST ?? join(__dirname, '../../dist'));

function findBrowser(): string | undefined {
  const { CTC_BROWSER, PROGRAMFILES, LOCALAPPDATA } = process.env;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
  const windowsFolders = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA].flatMap((path) => path ?? []);
  const candidates = [
    findProgram(...names) ?? '',
    ...['Google Chrome', 'Microsoft Edge', 'Chromium'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...windowsFolders.flatMap((folder) => [
      join(folder, 'Google/Chrome/Application/chrome.exe'),
      join(folder, 'Microsoft/Edge/Application/msedge.exe'),
    ]),
  ];
  return (CTC_BROWSER ? [CTC_BROWSER] : candidates).find(existsSync);
}

const BROWSER = findBrowser();

/** `describe` for tests that need a browser: skipped with a notice where there is none, and failed under CI. */
export function describeInBrowser(title: string, body: () => void) {
  return describeIf(BROWSER, 'no Chrome, Edge or Chromium found (set CTC_BROWSER)', title, body);
}

export interface Visit {
  readonly page: Page;
  /** The built site's address. It is a sub-path, as on a shared web server. */
  readonly site: string;
  /** The address of every request made so far. */
  readonly requests: string[];
  /** Uncaught errors, and requests for anything but the site and Office.js. A sound run leaves it empty. */
  readonly problems: string[];
  close(): Promise<void>;
}

/** A blank page in a new browser, with the built site served on loopback and Office.js answered from its package. */
export async function startVisit(viewport: { width: number; height: number }, theme: 'light' | 'dark'): Promise<Visit> {
  if (!existsSync(join(BUILT_FOLDER, 'web'))) throw new Error(`Nothing is built in ${BUILT_FOLDER}: npm run build`);
  const server = await serveSite(BUILT_FOLDER, { port: 0 });
  const site = `${server.address}web/`;
  const browser = await chromium.launch({
    executablePath: BROWSER,
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const context = await browser.newContext({
    viewport,
    colorScheme: theme,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(90_000);
  const requests: string[] = [];
  const problems: string[] = [];
  context.on('request', (request) => requests.push(request.url()));
  context.on('weberror', (failure) => problems.push(`uncaught: ${failure.error().stack ?? failure.error()}`));
  await context.route(
    (url) => !url.href.startsWith(site),
    (route) => {
      const url = route.request().url();
      if (url.startsWith(OFFICE_JS)) {
        const body = readFileSync(join(OFFICE_JS_PACKAGE, url.slice(OFFICE_JS.length)));
        return route.fulfill({ contentType: 'text/javascript; charset=utf-8', body });
      }
      problems.push(`request: ${url}`);
      return route.abort();
    },
  );
  context.on('dialog', (dialog) => void dialog.accept());
  const page = await context.newPage();
  return { page, site, requests, problems, close: () => browser.close().finally(server.close) };
}
