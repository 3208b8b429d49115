import { asciiJson, isoTime } from '../core/words.ts';

type Write = (message: string, fields?: Readonly<Record<string, unknown>>) => void;

/** The message is always our own words. Users' text goes in the fields. */
export interface Log {
  readonly info: Write;
  readonly warn: Write;
  readonly error: Write;
}

/** A line of JSON for each entry, in ASCII, so that no text in it can forge a line or drive a terminal. */
export function jsonLog(writeLine: (line: string, level: keyof Log) => void, now: () => number): Log {
  const at =
    (level: keyof Log): Write =>
    (message, fields) =>
      writeLine(asciiJson({ at: isoTime(now()), level, message, ...fields }), level);
  return { info: at('info'), warn: at('warn'), error: at('error') };
}
