/** A standard queue: jobs may come late, twice or out of order. */
export interface Queue<Job> {
  send(jobs: readonly Job[], delaySeconds?: number): Promise<void>;
  /** Waits a while for jobs, and may return none. */
  receive(signal: AbortSignal, waitSeconds?: number): Promise<Receipt[]>;
}

/** A message, hidden from other readers for now. */
export interface Receipt {
  readonly id: string;
  readonly body: string;
  readonly receiveCount: number;
  /** When the queue took it. */
  readonly sentAt?: number;
  delete(): Promise<void>;
  /** Hides it for this long from now; 0 gives it back at once. */
  hideFor(seconds: number): Promise<void>;
}
