import { expect, it } from 'vitest';
import { CAUSE, causeName, describeDiagnostics } from '../../../radio/sbcap/causes.ts';
import { receiveMessage } from '../../../radio/sbcap/codec.ts';
import { vector } from './support.ts';

const described = (name) => describeDiagnostics(receiveMessage(vector(name).bytes).message.diagnostics);

it('names each cause in plain words, and an unknown one by its number', () => {
  expect(Object.values(CAUSE)).toEqual([...Array(19).keys()]);
  expect([0, 4, 11, 18, 19].map(causeName)).toEqual([
    'accepted',
    'tracking area not valid',
    'message reference already used',
    'falsely constructed message',
    'unknown cause 19',
  ]);
});

it('describes diagnostics with the names of the message and its IEs', () => {
  expect(described('write-rejected-with-diagnostics')).toBe('List of TAIs (IE 14) was not understood');
  expect(described('error-with-diagnostics')).toBe(
    'Write-Replace Warning Indication: IE 902 was not understood; Serial Number (IE 11) was missing',
  );
  expect(describeDiagnostics({ procedureCode: 99 })).toBe('procedure 99: no IE named');
});
