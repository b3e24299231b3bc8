import type { CalibrationRequest } from './types';

/** The request without the quotes that no fit reads, which makes it far cheaper to send to a worker. */
export function leanRequest(request: CalibrationRequest): CalibrationRequest {
  const expiries = request.quotes.expiries.map((expiry) => ({
    ...expiry,
    quotes: expiry.quotes.filter((quote) => quote.type === 'F'),
  }));
  return { ...request, quotes: { ...request.quotes, quotes: [], expiries } };
}
