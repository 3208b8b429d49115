const MAX_EXCHANGES = 10_000;
const MAX_BYTES = 64 * 2 ** 20;

/** One message, as an MME saw it pass. */
export interface Exchange {
  readonly at: number;
  readonly mme: string;
  /** Tells the links of two connectors apart. */
  readonly association?: number;
  readonly direction: 'to-mme' | 'from-mme';
  readonly bytes: Uint8Array;
}

/** The newest exchanges, oldest first. */
export interface ExchangeLog {
  readonly entries: Exchange[];
  bytes: number;
}

export function logExchange(log: ExchangeLog, exchange: Exchange): void {
  log.entries.push(exchange);
  log.bytes += exchange.bytes.length;
  while (log.entries.length > MAX_EXCHANGES || log.bytes > MAX_BYTES)
    log.bytes -= log.entries.shift()?.bytes.length ?? 0;
}
