import { Stack } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import { addParts } from './parts.ts';
import type { Settings } from './settings.ts';

export class CbcStack extends Stack {
  constructor(scope: Construct, settings: Settings) {
    const { stackName, account, region } = settings;
    super(scope, stackName, {
      env: { account, region },
      description: 'A Cell Broadcast Centre: CAP in, SBc-AP out',
      // Deleting the stack would leave whatever is on air with nothing to stop it.
      terminationProtection: true,
    });
    // With no construct between: the tables' logical ids come from their path, and a new id is a new, empty table.
    addParts(this, settings);
  }
}
