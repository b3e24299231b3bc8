import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../engine/errors';
import { SPARE_PORT_NOTICE, SPARE_PORTS, USUAL_PORT } from '../site/ports';
import { builtSite } from './site';
import { type RunningSite, type ServerSettings, serveSite } from './siteServer';

/** Where office-addin-dev-certs keeps the certificate that it has had the system trust. */
const DEVELOPER_CERTIFICATE = join(homedir(), '.office-addin-dev-certs', 'localhost');

interface Flags {
  readonly port?: number;
  readonly https?: boolean;
  readonly cert?: string;
  readonly key?: string;
  readonly open?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(text);
}

function readCertificate({ cert, key }: Flags): ServerSettings['tls'] {
  try {
    const tls = {
      cert: readFileSync(cert ?? `${DEVELOPER_CERTIFICATE}.crt`),
      key: readFileSync(key ?? `${DEVELOPER_CERTIFICATE}.key`),
    };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new InputError(
      `The certificate for HTTPS cannot be used (${(error as Error).message}). ` +
        'Give --cert and --key as PEM files, or run "npx office-addin-dev-certs install" once.',
    );
  }
}

async function listen(flags: Flags): Promise<RunningSite> {
  const folder = builtSite();
  const tls = flags.https || flags.cert || flags.key ? readCertificate(flags) : undefined;
  // A manifest names its port, but the browser workbook runs on any.
  const ports = flags.port === undefined && !tls ? [USUAL_PORT, ...SPARE_PORTS] : [flags.port ?? USUAL_PORT];
  let code: string | undefined;
  for (const port of ports) {
    try {
      const site = await serveSite(folder, { port, tls });
      if (port !== ports[0]) console.error(SPARE_PORT_NOTICE);
      return site;
    } catch (error) {
      ({ code } = error as NodeJS.ErrnoException);
      if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    }
  }
  throw new InputError(
    `Port ${ports[0]} is ${code === 'EACCES' ? 'not allowed' : 'in use'}. Choose another with --port.`,
  );
}

/** Where there is no desktop nothing opens, and the printed address has to do. */
function openInBrowser(address: string): void {
  const opener = { win32: 'explorer', darwin: 'open' }[process.platform as string] ?? 'xdg-open';
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the browser workbook and the add-in to this machine')
    .option('--port <number>', `the port, or 0 for any free one (default: ${USUAL_PORT})`, parsePort)
    .option('--https', 'use HTTPS, which Excel needs, with the certificate of office-addin-dev-certs')
    .option('--cert <file>', 'use HTTPS with this certificate')
    .option('--key <file>', "the certificate's private key")
    .option('--open', 'open the workbook in the default browser')
    .action(async (flags: Flags) => {
      const { address } = await listen(flags);
      console.log(`CTC's browser workbook is at ${address}`);
      if (address.startsWith('https:')) console.log(`Excel's manifest is at ${address}manifest.xml`);
      console.log('Press Ctrl+C to stop.');
      if (flags.open) openInBrowser(address);
    });
}
