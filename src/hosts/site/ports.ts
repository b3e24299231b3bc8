/** Where `ctc serve` listens, and what the project's manifest names. */
export const USUAL_PORT = 3000;

/** Tried in order while that one is taken. A browser keeps a workbook under its port, so they are the same each time. */
export const SPARE_PORTS: readonly number[] = [3001, 3002, 3003, 3004, 3005, 3006, 3007, 3008, 3009];

export const SPARE_PORT_NOTICE =
  `Port ${USUAL_PORT} was in use, so CTC is on another. A browser keeps a separate workbook for each port: work done at ` +
  `port ${USUAL_PORT} is still there, not here. To carry work across, use Save and Open.`;
