// Firefox and WebKit, driven with no driver. A server on loopback passes the built site through, and adds to each page a
// script that fetches the test's commands from it. Those come as scripts of the site's own, so its policy stays in force.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { serveSite } from '../../src/hosts/cli/siteServer';
import { BUILT_FOLDER, OFFICE_JS, OFFICE_JS_PACKAGE } from './browser';
import { findProgram } from './programs';

const START_MILLISECONDS = 90_000;

export interface Engine {
  readonly name: string;
  readonly program: string | undefined;
  /** The command that opens a page, with its files in `folder`. Any request for another host goes to `port`, to be refused. */
  command(page: string, folder: string, port: number): string[];
}

const miniBrowsers = (existsSync('/usr/lib') ? readdirSync('/usr/lib') : []).map((folder) =>
  join('/usr/lib', folder, 'webkit2gtk-4.1/MiniBrowser'),
);

export const ENGINES: readonly Engine[] = [
  {
    name: 'Firefox',
    program: findProgram('firefox-esr', 'firefox'),
    command(page, folder, port) {
      const preferences = {
        ...{ 'network.proxy.type': 1, 'network.proxy.failover_direct': false, 'network.dns.disabled': true },
        ...{ 'network.proxy.http': '127.0.0.1', 'network.proxy.http_port': port },
        ...{ 'network.proxy.ssl': '127.0.0.1', 'network.proxy.ssl_port': port },
        ...{ 'network.captive-portal-service.enabled': false, 'network.connectivity-service.enabled': false },
        ...{ 'network.proxy.allow_bypass': false, 'network.trr.mode': 5, 'dom.disable_beforeunload': true },
        ...{ 'datareporting.policy.dataSubmissionEnabled': false, 'termsofuse.bypassNotification': true },
      };
      const lines = Object.entries(preferences).map(
        ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
      );
      writeFileSync(join(folder, 'user.js'), lines.join('\n'));
      return [this.program!, '--headless', '--no-remote', '--profile', folder, page];
    },
  },
  {
    name: 'WebKit',
    program: findProgram('xvfb-run') && miniBrowsers.find(existsSync),
    command(page, _, port) {
      const proxy = [`--proxy=http://127.0.0.1:${port}`, '--ignore-host=127.0.0.1'];
      return ['xvfb-run', '-a', this.program!, ...proxy, '--geometry=1280x800', page];
    },
  },
];

/** Runs in each page before its own scripts. */
const CLIENT = `
  window.testPost = (path, body) => fetch('/test/' + path, { method: 'POST', body: JSON.stringify(body) }).catch(() => new Promise(() => {}));
  window.testNext = () => document.head.append(Object.assign(document.createElement('script'), { src: '/test/next?' + Math.random() }));
  addEventListener('error', ({ message }) => testPost('problem', message));
  addEventListener('unhandledrejection', ({ reason }) => testPost('problem', String(reason)));
  // A script that is still awaited would hold the page's load back.
  addEventListener('load', () => setTimeout(() => (testNext(), testPost('loaded', null))));`;

const callOf = (script: string | ((argument: any) => unknown), argument?: unknown) =>
  typeof script === 'string'
    ? `(async () => (${script}))()`
    : `(async () => (${script})(${JSON.stringify(argument)}))()`;

/** As much of Playwright's Page as the stand-in Excel needs. */
export class RemotePage {
  /** Uncaught errors. */
  readonly problems: string[] = [];
  site = '';
  private readonly initScripts = [CLIENT];
  private readonly exposed = new Map<string, (...args: any[]) => unknown>();
  private readonly outcomes: ((outcome: { value?: unknown; failure?: string }) => void)[] = [];
  private readonly commands: string[] = [];
  private asking: ServerResponse | undefined;
  private onLoad = () => {};
  close = async () => {};

  static async open(engine: Engine): Promise<RemotePage> {
    const page = new RemotePage();
    const built = await serveSite(BUILT_FOLDER, { port: 0 });
    const server = createServer((request, response) => void page.respond(request, response, built.address));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    page.site = `http://127.0.0.1:${port}/web/`;
    const folder = mkdtempSync(join(tmpdir(), 'ctc-engine-'));
    const [program, ...args] = engine.command(`${page.site}help.html`, folder, port);
    const browser: ChildProcess = spawn(program, args, {
      stdio: 'ignore',
      detached: true,
      env: { ...process.env, HOME: folder },
    });
    const exit = once(browser, 'exit');
    page.close = async () => {
      if (browser.exitCode === null) process.kill(-browser.pid!);
      await exit;
      server.close().closeAllConnections();
      await built.close();
      rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
    };
    const loaded = new Promise((resolve) => (page.onLoad = () => resolve(true)));
    if (await Promise.race([loaded, exit.then(() => false), setTimeout(START_MILLISECONDS, false, { ref: false })]))
      return page;
    await page.close();
    throw new Error(`${engine.name} did not open a page.`);
  }

  async addInitScript(script: (argument: any) => unknown, argument: unknown) {
    this.initScripts.push(callOf(script, argument));
  }

  async exposeFunction(name: string, body: (...args: any[]) => unknown) {
    this.exposed.set(name, body);
    this.initScripts.push(`window.${name} = async (...args) => (await testPost('${name}', args)).json()`);
  }

  async goto(url: string) {
    const loaded = new Promise<void>((resolve) => (this.onLoad = resolve));
    this.send(`location.href = ${JSON.stringify(url === 'about:blank' ? `${this.site}help.html` : url)}`);
    await loaded;
  }

  async evaluate(script: string | ((argument: any) => unknown), argument?: unknown): Promise<any> {
    const id = this.outcomes.length;
    const outcome = new Promise<{ value?: unknown; failure?: string }>((resolve) => this.outcomes.push(resolve));
    const report = `.then((value) => ({ value }), (error) => ({ failure: String(error) }))`;
    this.send(
      `testNext(); ${callOf(script, argument)}${report}.then((outcome) => testPost('outcome', [${id}, outcome]))`,
    );
    const { value, failure } = await outcome;
    if (failure) throw new Error(failure);
    return value;
  }

  private send(...commands: string[]) {
    this.commands.push(...commands);
    if (!this.asking || this.commands.length === 0) return;
    this.asking.setHeader('Content-Type', 'text/javascript; charset=utf-8').end(this.commands.shift());
    this.asking = undefined;
  }

  private async respond(request: IncomingMessage, response: ServerResponse, built: string) {
    const script = (body: string | Buffer) =>
      response.setHeader('Content-Type', 'text/javascript; charset=utf-8').end(body);
    const [, area, name] = /^\/(web|test)\/([^?]*)/.exec(request.url!) ?? [];
    if (!area) return response.writeHead(404).end();
    if (area === 'web') {
      const passed = await fetch(`${built}web/${name}`);
      const body = Buffer.from(await passed.arrayBuffer());
      response.writeHead(
        passed.status,
        Object.fromEntries([...passed.headers].filter(([key]) => /^content-(type|sec)/.test(key))),
      );
      if (!name.endsWith('.html')) return response.end(body);
      return response.end(
        `${body}`
          .replace(OFFICE_JS, '/test/office/')
          .replace(/<meta charset[^>]*>/, '$&<script src="/test/start.js"></script>'),
      );
    }
    if (name === 'start.js') return script(this.initScripts.join(';\n'));
    if (name.startsWith('office/')) return script(readFileSync(join(OFFICE_JS_PACKAGE, name.slice('office/'.length))));
    if (name === 'next') {
      this.asking = response;
      return this.send();
    }
    const body = JSON.parse(await text(request));
    if (name === 'loaded') this.onLoad();
    if (name === 'problem') this.problems.push(body);
    if (name === 'outcome') this.outcomes[body[0]](body[1]);
    response.end(JSON.stringify((await this.exposed.get(name)?.(...body)) ?? null));
  }
}
