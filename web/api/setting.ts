// What the network's folder says, which every screen may need. It is loaded before any is shown.
import { signal } from '@preact/signals';
import type { MapFacts, Rules } from './types.ts';

export interface Setting {
  readonly rules: Rules;
  readonly map: MapFacts;
}

export const loadedSetting = signal<Setting | undefined>(undefined);

export function setting(): Setting {
  if (!loadedSetting.value) throw new Error('a screen was shown before the network was loaded');
  return loadedSetting.value;
}
