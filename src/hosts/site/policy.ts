/** Office.js, and the Microsoft Ajax library that some of its builds load for themselves. */
const OFFICE_SCRIPTS = ['https://appsforoffice.microsoft.com', 'https://ajax.aspnetcdn.com'];

/**
 * The content security policy of one of the site's files. Nothing may be sent anywhere but the site itself, which
 * also stops Office.js's telemetry. Fluent UI and Univer insert style elements, hence the inline styles. The
 * engine's kernels are WebAssembly, which 'wasm-unsafe-eval' allows; it does not allow JavaScript's eval.
 */
export function contentSecurityPolicy(file: string): string {
  return [
    "default-src 'self'",
    ["script-src 'self' 'wasm-unsafe-eval'", ...(file === 'taskpane.html' ? OFFICE_SCRIPTS : [])].join(' '),
    "worker-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}
