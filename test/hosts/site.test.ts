import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { FUNCTIONS } from '../../src/functions/index';
import { type RunningSite, serveSite } from '../../src/hosts/cli/siteServer';
import { BUILT_FOLDER } from '../support/browser';

const ADDRESS = 'https://desk.example/tools/r&d/ctc/';
const scratch = mkdtempSync(join(tmpdir(), 'ctc-site-'));
const ctc = (...args: string[]) =>
  spawnSync(process.execPath, [join(BUILT_FOLDER, 'node/ctc.js'), ...args], { encoding: 'utf8', timeout: 60_000 });
afterAll(() => rmSync(scratch, { recursive: true }));

describe('ctc manifest', () => {
  const site = join(scratch, 'site');
  const read = (file: string) => readFileSync(join(site, file));
  let printed: string;
  let manifest: Document;
  const all = (name: string) => [...manifest.getElementsByTagNameNS('*', name)];
  const valueOf = (element: Element) => element.getAttribute('DefaultValue')!;
  const resource = (user: Element) =>
    valueOf(all('*').find((element) => element.getAttribute('id') === user.getAttribute('resid'))!);
  const fileOf = (url: string) => url.slice(ADDRESS.length);
  const pixels = (url: string) => [16, 20].map((offset) => read(fileOf(url)).readUInt32BE(offset));

  beforeAll(() => {
    printed = ctc('manifest', '--url', ADDRESS.slice(0, -1), '--site', site).stdout;
    manifest = new JSDOM(printed, { contentType: 'application/xml' }).window.document;
  });

  test('every address is a file of the site', () => {
    const urls = all('*')
      .map(valueOf)
      .filter((value) => value?.includes('://'));
    expect(urls.length).toBeGreaterThan(10);
    expect(urls.filter((url) => !url.startsWith(ADDRESS) || !existsSync(join(site, fileOf(url))))).toEqual([]);
    expect(read('manifest.xml').toString()).toBe(printed);
  });

  test("every resource is defined, used and within Office's lengths, and the version is the package's", () => {
    const used = new Set(all('*').flatMap((element) => element.getAttribute('resid') ?? []));
    const defined = [...all('Resources')[0].querySelectorAll('[id]')].map((element) => element.id);
    expect([...used].sort()).toEqual(defined.sort());
    expect(defined.filter((id) => id.length > 32)).toEqual([]);
    const longest = (list: string) => Math.max(...[...all(list)[0].children].map((text) => valueOf(text).length));
    expect(longest('ShortStrings')).toBeLessThanOrEqual(125);
    expect(longest('LongStrings')).toBeLessThanOrEqual(250);
    const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8'));
    expect(all('Version')[0].textContent).toBe(`${version}.0`);
  });

  test('the functions, the button and the pane share one long-lived runtime', () => {
    const [runtime] = all('Runtime');
    const users = [all('Page')[0].children[0], all('FunctionFile')[0], all('Action')[0].children[0]];
    expect(runtime.getAttribute('lifetime')).toBe('long');
    expect(users.map((user) => user.getAttribute('resid'))).toEqual(users.map(() => runtime.getAttribute('resid')));
    expect(resource(runtime)).toBe(`${ADDRESS}taskpane.html`);
    expect(all('TaskpaneId')).toEqual([]);
    expect(all('Set').map((set) => set.getAttribute('Name'))).toEqual(['SharedRuntime']);
    expect(resource(all('Namespace')[0])).toBe('CTC');
  });

  test('each icon has the size that it is given for', () => {
    expect([all('IconUrl')[0], all('HighResolutionIconUrl')[0]].map((icon) => pixels(valueOf(icon))[0])).toEqual([
      32, 64,
    ]);
    for (const icon of all('Icon')) {
      const sizes = [16, 20, 24, 32, 40, 48, 64, 80];
      expect([...icon.children].map((image) => Number(image.getAttribute('size')))).toEqual(sizes);
      expect([...icon.children].map((image) => pixels(resource(image)))).toEqual(sizes.map((size) => [size, size]));
    }
  });

  test('each function has a legal name, its optional arguments last, and a help link that leads somewhere', () => {
    const { functions } = JSON.parse(read('functions.json').toString());
    const help = new JSDOM(read('help.html')).window.document;
    expect(functions.map(({ id }: any) => id)).toEqual(FUNCTIONS.map(({ name }) => name));
    for (const { id, helpUrl, parameters } of functions) {
      expect(id).toMatch(/^(?![A-Z]{1,3}\d+$)[A-Z][A-Z\d_]{2,}$/);
      expect(helpUrl).toBe(`${ADDRESS}help.html#${id}`);
      expect(help.getElementById(id)?.textContent).toContain(`=CTC.${id}(`);
      expect(parameters.map(({ optional }: any) => (optional ? 'o' : 'r')).join('')).toMatch(/^r*o*$/);
    }
  });

  test('only an argument that is one name is completed, and from a list that is there', () => {
    const { functions, enums } = JSON.parse(read('functions.json').toString());
    const completed = functions.flatMap(({ parameters }: any) => parameters.filter(({ type }: any) => type !== 'any'));
    expect(completed.map(({ customEnumId }: any) => customEnumId)).toEqual(enums.map(({ id }: any) => id));
    expect(completed.filter(({ name }: any) => !['name', 'product'].includes(name))).toEqual([]);
    expect(enums.find(({ id }: any) => id === 'PARAMS_NAME').values).toContainEqual({ name: 'JH', stringValue: 'JH' });
  });

  test('the pages have a content security policy, and name no host but that of Office.js', () => {
    for (const file of ['taskpane.html', 'index.html', 'help.html']) {
      const page = new JSDOM(read(file), { url: ADDRESS }).window.document;
      const policy = page.querySelector<HTMLMetaElement>('meta[http-equiv=Content-Security-Policy]')!.content;
      expect(policy).toMatch(/^default-src 'self';/);
      expect(policy).not.toMatch(/'unsafe-eval|connect-src|\*/);
      const urls = [...page.querySelectorAll<any>('[src], link[href]')].map((element) => element.src ?? element.href);
      expect(urls.filter((url) => !url.startsWith(ADDRESS))).toEqual(
        file === 'taskpane.html' ? ['https://appsforoffice.microsoft.com/lib/1/hosted/office.js'] : [],
      );
    }
  });

  test('the licences of what is bundled go with it', () => {
    const notices = read('THIRD-PARTY-NOTICES.txt').toString();
    for (const name of ['react-dom', '@univerjs/core', '@observablehq/plot']) expect(notices).toContain(`\n${name} `);
  });

  test.each([
    [['--url', 'http://desk.example/'], 'https://'],
    [['--url', 'https://desk.example/ctc/taskpane.html'], 'folder'],
    [['--url', ADDRESS, '--site', site], 'not empty'],
  ])('refuses %j', (args, message) => {
    expect(ctc('manifest', ...args)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('ctc serve', () => {
  let server: RunningSite;
  const statusOf = (path: string) =>
    new Promise((done) => get(server.address, { path }, (response) => done(response.resume().statusCode)));

  beforeAll(async () => {
    const folder = join(scratch, 'served');
    mkdirSync(join(folder, 'assets'), { recursive: true });
    writeFileSync(join(folder, 'index.html'), 'inside');
    writeFileSync(join(folder, 'assets/icon-32.png'), '');
    writeFileSync(join(folder, 'functions.json'), '{"functions":[{"helpUrl":"help.html#VIX"}]}');
    writeFileSync(join(scratch, 'outside.txt'), 'outside');
    symlinkSync(scratch, join(folder, 'link'), 'junction');
    server = await serveSite(folder, { port: 0 });
  });
  afterAll(() => server.close());

  test('serves its folder on loopback, with help links made out to itself', async () => {
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const page = await fetch(`${server.address}?_host_Info=Excel`);
    expect([await page.text(), page.headers.get('content-type')]).toEqual(['inside', 'text/html; charset=utf-8']);
    const metadata = await fetch(`${server.address}functions.json`);
    expect(metadata.headers.get('access-control-allow-origin')).toBe('*');
    expect(await metadata.json()).toEqual({ functions: [{ helpUrl: `${server.address}help.html#VIX` }] });
    expect((await fetch(server.address, { method: 'POST' })).status).toBe(405);
  });

  test('lets Office cache the icons, and nothing that an upgrade replaces', async () => {
    const caching = async (file: string) => (await fetch(server.address + file)).headers.get('cache-control');
    expect([await caching('assets/icon-32.png'), await caching('functions.json')]).toEqual([
      'max-age=86400',
      'no-cache',
    ]);
  });

  test.each(['/../outside.txt', '/%2e%2e/outside.txt', '/..\\outside.txt', '/link/outside.txt', '/assets', '/%'])(
    'has nothing at %s',
    async (path) => expect(await statusOf(path)).toBe(404),
  );

  test('says why it cannot start', () => {
    const refusal = (status: number, text: string) => ({ status, stderr: expect.stringContaining(text) });
    const notPem = join(scratch, 'outside.txt');
    expect(ctc('serve', '--port', new URL(server.address).port)).toMatchObject(refusal(1, 'is in use'));
    expect(ctc('serve', '--port', 'many')).toMatchObject(refusal(2, '0 to 65535'));
    expect(ctc('serve', '--cert', notPem, '--key', notPem)).toMatchObject(refusal(1, 'certificate'));
  });
});
