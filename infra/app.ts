import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import type { Settings } from './settings.ts';
import { CbcStack } from './stack.ts';

/** The context is here and not in cdk.json, so that the app is the same with the CDK's command and without it. */
export function createApp(settings: Settings, outdir?: string): App {
  const app = new App({
    outdir,
    analyticsReporting: false,
    postCliContext: { 'aws:cdk:enable-path-metadata': true, '@aws-cdk/core:enablePartitionLiterals': true },
  });
  new CbcStack(app, settings);
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app, { writeSuppressionsToCloudFormation: true }));
  return app;
}
