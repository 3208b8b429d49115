import { PublishCommand, type SNSClient } from '@aws-sdk/client-sns';
import { asciiJson } from '../../core/words.ts';
import type { Topic } from '../topic.ts';

/** The most that SNS publishes, and the most that it sends on as text messages. */
const MAX_CHARACTERS = 250_000;
const MAX_SMS_CHARACTERS = 1600;

/**
 * SNS could give text messages a wording of their own, but then sends nobody the attributes.
 * So a topic with a subscriber by SMS has shorter messages for all.
 */
export function snsTopic(client: SNSClient, TopicArn: string, hasSms = false): Topic {
  return {
    async publish(Subject, message, attributes) {
      const MessageAttributes = Object.fromEntries(
        Object.entries(attributes).flatMap(([name, StringValue]) =>
          StringValue ? [[name, { DataType: 'String', StringValue }]] : [],
        ),
      );
      const Message = fitted(message, hasSms ? MAX_SMS_CHARACTERS : MAX_CHARACTERS);
      await client.send(new PublishCommand({ TopicArn, Subject, Message, MessageAttributes }));
    },
  };
}

const USERS_TEXTS = ['message', 'sender', 'identifier'];

/** Longest lists of ids, and longest texts, from the most generous down. */
const CUTS = [
  [20, 1000],
  [5, 1000],
  [1, 300],
  [1, 120],
  [0, 30],
] as const;

/** Lists of ids are cut first, then texts. Counts stay, and so does the `key`, by which messages are matched. */
function fitted(message: object, limit: number): string {
  let json = asciiJson(message);
  for (const [ids, characters] of CUTS) {
    if (json.length <= limit) break;
    const cut = (name: string, value: unknown): unknown => {
      if (name === 'ids' && Array.isArray(value)) return value.slice(0, ids);
      const isLong = typeof value === 'string' && value.length > characters && USERS_TEXTS.includes(name);
      return isLong ? `${value.slice(0, characters).toWellFormed()}...` : value;
    };
    json = asciiJson(JSON.parse(JSON.stringify(message, cut)));
  }
  return json;
}
