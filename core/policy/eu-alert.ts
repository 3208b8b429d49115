import type { Profile } from './profile.ts';

/** EU-Alert, ETSI TS 102 900. Within a level, the graver channel comes first. */
export const EU_ALERT: Profile = {
  channels: [
    { level: 'level-1', local: 4370, additional: 4383 },
    { level: 'level-2', when: ['Extreme', 'Immediate', 'Observed'], local: 4371, additional: 4384 },
    { level: 'level-2', when: ['Extreme', 'Immediate', 'Likely'], local: 4372, additional: 4385 },
    { level: 'level-3', when: ['Extreme', 'Expected', 'Observed'], local: 4373, additional: 4386 },
    { level: 'level-3', when: ['Extreme', 'Expected', 'Likely'], local: 4374, additional: 4387 },
    { level: 'level-3', when: ['Severe', 'Immediate', 'Observed'], local: 4375, additional: 4388 },
    { level: 'level-3', when: ['Severe', 'Immediate', 'Likely'], local: 4376, additional: 4389 },
    { level: 'level-3', when: ['Severe', 'Expected', 'Observed'], local: 4377, additional: 4390 },
    { level: 'level-3', when: ['Severe', 'Expected', 'Likely'], local: 4378, additional: 4391 },
    { level: 'amber', local: 4379, additional: 4392 },
    { level: 'monthly-test', local: 4380, additional: 4393 },
    { level: 'exercise', local: 4381, additional: 4394 },
    { level: 'operator', local: 4382, additional: 4395 },
    { level: 'level-4', local: 4396, additional: 4397 },
    { level: 'local-test', local: 4398, additional: 4399 },
    { level: 'info', local: 6400, additional: 6400 },
  ],
};
