export interface HostDescription {
  /** The latest version of each requirement set that the host has. */
  readonly sets: Record<string, string>;
  readonly isPaneShown: boolean;
  readonly isDark: boolean;
}

/**
 * Runs in the page before its scripts, as the `window.external` through which Office.js talks to Excel on Windows.
 * Requests go out through `standInRequest`, and events come in through `standInEvents`.
 */
export function installBridge({ sets, isPaneShown, isDark }: HostDescription) {
  const page = window as any;
  const safeArray = (items: unknown[]) => ({ toArray: () => items });
  const [background, foreground] = isDark ? [0x262626, 0xffffff] : [0xffffff, 0];
  const answers = {
    GetAppType: 1,
    GetSolutionRef: 'stand-in',
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetAppUILocale: 'en-US',
    GetAppDataLocale: 'en-US',
    GetDocUrl: 'Book1.xlsx',
    GetAppCapabilities: 0,
    GetActivationMode: 2,
    GetControlIntegrationLevel: 1,
    GetSolutionToken: '',
    GetHostFullVersion: '16.0.0.0',
    GetSupportedMatrix: JSON.stringify(sets),
    GetInitialDisplayMode: isPaneShown ? 2 : 1,
    GetSettings: {
      Read: () => undefined,
      Write: (keys: string[], values: string[]) => (page.standInDocumentSettings = { keys, values }),
    },
    GetOfficeThemeInfo: JSON.stringify({ bodyBackgroundColor: background, bodyForegroundColor: foreground }),
  };
  const context = Object.fromEntries(Object.entries(answers).map(([name, answer]) => [name, () => answer]));
  const external = {
    // The last field says that the runtime is shared and has custom functions.
    GetHostInfo: () => 'Excel$Win32$16.01$en-US$$$$3',
    GetContext: () => context,
    Execute(_method: number, [message]: any[], done: (response: object) => void) {
      page.standInRequest(message[4], message[6]).then(([status, body]: [number, string]) => {
        done(safeArray(status === 0 ? [0, 200, [], body] : [status]));
      });
    },
    RegisterEvent(
      event: number,
      _target: string,
      handler: (...args: unknown[]) => void,
      done: (status: number) => void,
    ) {
      page.standInEvents = (entries: string) => handler(event, safeArray(JSON.parse(entries).map(safeArray)));
      setTimeout(() => done(0));
    },
  };
  Object.defineProperty(window, 'external', { value: external, writable: true });
}
