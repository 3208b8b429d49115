// The synthesized IAM policies, held against the calls that the parts make: no emulator checks them.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CASES } from '../../lab/conformance/catalogue.ts';
import { CASES_AT_ONCE } from '../../lab/conformance/threads.ts';
import { recordingInto } from '../support/aws-calls.ts';
import { RARE_EVENTS } from '../support/rare-events.ts';
import { resolved, schemaName, synthesize } from '../support/synth.ts';

const PARTS = [
  'submit',
  'preview',
  'status',
  'people',
  'review',
  'post',
  'sweep',
  'console',
  'stop',
  'connector',
  'operator',
];
const READS = ['dynamodb:GetItem', 'dynamodb:BatchGetItem', 'dynamodb:Query', 'sqs:GetQueueAttributes'];

const recorded = new Set();
let stack;

async function recordCases() {
  const waiting = CASES.values();
  const work = async () => {
    const thread = new Worker(new URL('../support/aws-calls.ts', import.meta.url), { workerData: 'record cases' });
    try {
      for (const { id } of waiting) {
        thread.postMessage(id);
        const [calls] = await once(thread, 'message');
        for (const call of calls) recorded.add(call);
      }
    } finally {
      await thread.terminate();
    }
  };
  await Promise.all(Array.from({ length: CASES_AT_ONCE }, work));
}

beforeAll(async () => {
  [stack] = await Promise.all([synthesize(), recordCases()]);
}, 900_000);
afterAll(() => stack?.remove());

/** Of the role that the part runs under, wherever the template attaches them. */
function statementsOf(part) {
  if (part === 'operator') return stack.all('IAM::ManagedPolicy', 'Operators')[0].PolicyDocument.Statement;
  const arn = part === 'connector' ? stack.all('ECS::TaskDefinition')[0].TaskRoleArn : stack.lambda(part).Role;
  const [role] = stack.all('IAM::Role', resolved(arn, String));
  expect(role.ManagedPolicyArns).toBeUndefined();
  const attached = [...stack.all('IAM::Policy'), ...stack.all('IAM::ManagedPolicy')].filter(({ Roles }) =>
    Roles?.some(({ Ref }) => Ref === role.id),
  );
  return [...role.Policies, ...attached].flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
}

/** One for each action, resource and pattern of keys. It throws on any statement that it could misread. */
function grantsOf(part) {
  return statementsOf(part).flatMap(({ Effect, Action, Resource, Condition = {}, Sid: _, ...unknown }) => {
    const { 'ForAllValues:StringLike': like, StringEquals: equals, ...conditions } = Condition;
    const { 'dynamodb:LeadingKeys': keys = ['*'], 'dynamodb:Attributes': attributes, ...likes } = like ?? {};
    const { 'kms:ViaService': via, ...equalities } = equals ?? {};
    expect({ Effect, ...unknown, ...conditions, ...likes, ...equalities }).toEqual({ Effect: 'Allow' });
    return [Action]
      .flat()
      .flatMap((action) =>
        [Resource]
          .flat()
          .flatMap((arn) => keys.map((key) => ({ action, resource: resolved(arn, schemaName), key, via, attributes }))),
      );
  });
}

const callsOf = (part) => Array.from(recorded, (call) => JSON.parse(call)).filter((call) => call.part === part);

const allows = (grant, { action, resource, key = '', attributes = [] }) =>
  grant.action === action &&
  grant.resource === resource &&
  grant.via === undefined &&
  attributes.every((name) => grant.attributes?.includes(name)) &&
  (grant.key.endsWith('*') ? key.startsWith(grant.key.slice(0, -1)) : key === grant.key);

describe('what the acceptance cases seldom or never reach', () => {
  for (const [title, happen] of Object.entries(RARE_EVENTS)) {
    it(`is recorded too: ${title}`, { timeout: 180_000 }, () => happen(recordingInto(recorded)));
  }
});

describe.each(PARTS)('the policy of %s', (part) => {
  it('allows every call that it made', () => {
    const [grants, calls] = [grantsOf(part), callsOf(part)];
    expect(calls.length).toBeGreaterThan(0);
    expect(calls.filter((call) => !grants.some((grant) => allows(grant, call)))).toEqual([]);
  });

  it('allows the use of the key that those calls entail', () => {
    const mayUseKey = (action, service) =>
      grantsOf(part).some(
        (grant) =>
          grant.action === action && grant.resource === 'Key' && grant.via.some((via) => via.startsWith(`${service}.`)),
      );
    for (const action of new Set(callsOf(part).map((call) => call.action))) {
      const [service] = action.split(':');
      expect(mayUseKey('kms:Decrypt', service), action).toBe(true);
      if (/SendMessage|Publish/.test(action)) expect(mayUseKey('kms:GenerateDataKey', service), action).toBe(true);
    }
  });

  it('allows no write that it did not make', () => {
    const calls = callsOf(part);
    // Lambda takes jobs from a function's queue, and writes its log, in the function's name.
    const fedBy = stack
      .all('Lambda::EventSourceMapping', `Functions${part}`)
      .map(({ EventSourceArn }) => resolved(EventSourceArn, schemaName));
    const isLambdas = ({ action, resource }) =>
      (fedBy.includes(resource) && /^sqs:(Receive|Delete|Change)Message/.test(action)) ||
      (resource.startsWith(`Functions${part}Logs`) && /^logs:(CreateLogStream|PutLogEvents)$/.test(action));
    const writes = grantsOf(part).filter((grant) => !READS.includes(grant.action) && !grant.via && !isLambdas(grant));
    expect(writes.length > 0, 'it writes, unless it is the console').toBe(part !== 'console');
    expect(writes.filter((grant) => !calls.some((call) => allows(grant, call)))).toEqual([]);
  });

  it('names the keys that it may write in the tables that parts share, and deletes nothing from audit or blobs', () => {
    const writes = grantsOf(part).filter(({ action }) => action.startsWith('dynamodb:') && !READS.includes(action));
    expect(writes.filter(({ resource, key }) => ['alerts', 'state'].includes(resource) && key === '*')).toEqual([]);
    const kept = writes.filter(({ resource }) => ['audit', 'blobs'].includes(resource));
    expect(kept.filter(({ action }) => action !== 'dynamodb:PutItem')).toEqual([]);
  });
});
