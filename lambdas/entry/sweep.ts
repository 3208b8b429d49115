import { Metrics, MetricUnit } from '@aws-lambda-powertools/metrics';
import type { Health } from '../../service/sweep/health.ts';
import { parseResources, RESOURCES_VARIABLE } from '../../store/aws/environment.ts';
import { sweepHandler } from '../schedule.ts';
import { deployed } from './services.ts';

const metrics = new Metrics();

function publish(health: Health): void {
  for (const [name, count] of Object.entries(health)) metrics.addMetric(name, MetricUnit.Count, count);
  metrics.publishStoredMetrics();
}

const isShared = parseResources(process.env[RESOURCES_VARIABLE])?.isShared;

export const handler = deployed((services) => sweepHandler(services, publish, isShared));
