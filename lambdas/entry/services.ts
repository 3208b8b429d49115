// What every entry point builds once, when Lambda starts it.
import { Logger } from '@aws-lambda-powertools/logger';
import type { Context } from 'aws-lambda';
import { servicesFromEnvironment } from '../../store/aws/environment.ts';
import type { Log } from '../../store/log.ts';
import type { Services } from '../../store/store.ts';

type Handler<Event, Result> = (event: Event, context: Context) => Promise<Result>;

/** Builds a handler on the deployed services. Each line of its log names the invocation. */
export function deployed<Event, Result>(build: (services: Services) => Handler<Event, Result>): Handler<Event, Result> {
  const logger = new Logger();
  const at =
    (level: keyof Log): Log[keyof Log] =>
    (message, fields) =>
      logger[level](message, { ...fields });
  const handler = build(servicesFromEnvironment({ info: at('info'), warn: at('warn'), error: at('error') }));
  return (event, context) => {
    logger.addContext(context);
    return handler(event, context);
  };
}
