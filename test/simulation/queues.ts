// SQS's standard queues: a job may come late, twice or out of order. Here it may also never come.
import { LONG_POLL_SECONDS } from '../../store/aws/sqs-queue.ts';
import { call } from './calls.ts';

const BATCH_SIZE = 10;

export class Messages {
  readonly name: string;
  #world;
  #definition;
  #visible = [];
  #readers = [];
  #last = 0;

  constructor(world, name, definition) {
    this.#world = world;
    this.name = name;
    this.#definition = definition;
  }

  add(body, delayMs) {
    this.hide({ id: `${this.name}-${++this.#last}`, body, receiveCount: 0 }, delayMs);
  }

  hide(message, ms) {
    this.remove(message);
    message.comeback = this.#world.clock.after(ms, () => {
      if (message.receiveCount >= this.#definition.maxReceiveCount) return;
      this.#visible.push(message);
      this.#serve();
    });
  }

  remove(message) {
    if (message.comeback) message.comeback.run = undefined;
    this.#visible = this.#visible.filter((other) => other !== message);
  }

  /** A reader that has died or is paused is still given messages. Returns a way to give up. */
  wait(reader) {
    this.#readers.push(reader);
    this.#serve();
    return () => {
      const isWaiting = this.#readers.includes(reader);
      this.#readers = this.#readers.filter((other) => other !== reader);
      if (isWaiting) reader([]);
    };
  }

  #serve() {
    const { dice } = this.#world;
    const draw = (list) => list.splice(dice.between(0, list.length - 1), 1)[0];
    while (this.#visible.length > 0 && this.#readers.length > 0) {
      const batch = Array.from({ length: Math.min(BATCH_SIZE, this.#visible.length) }, () => draw(this.#visible));
      for (const message of batch) {
        message.receiveCount++;
        this.hide(message, this.#definition.visibilitySeconds * 1000);
      }
      draw(this.#readers)(batch);
    }
  }
}

export function faultyQueue(world, process, messages) {
  const { clock, dice } = world;
  const { name } = messages;
  const act = (verb, action) => call(world, process, `${verb} ${name}`, (reply) => reply(action()));

  function add(job, delaySeconds) {
    const body = JSON.stringify(job);
    world.note(() => `${process.name} queues ${name} ${job.alertId} ${job.pool ?? ''} in ${delaySeconds} s`);
    if (delaySeconds > 0) world.count('job queued for later');
    // Only these are made up for by the sweep. SQS itself loses none, short of the dead-letter queue.
    if (name !== 'posts' && world.strikes('job lost')) return;
    const late = () => dice.between(1, dice.pick([100, 15_000]));
    messages.add(body, delaySeconds * 1000 + (world.strikes('job delayed') ? late() : 0));
    if (world.strikes('job repeated')) messages.add(body, delaySeconds * 1000 + late());
  }

  const receiptOf = (message) => ({
    id: message.id,
    body: message.body,
    receiveCount: message.receiveCount,
    delete: () =>
      act('delete from', () => {
        message.isDeleted = true;
        messages.remove(message);
      }),
    hideFor: (seconds) =>
      act('hide in', () => {
        if (seconds === 0) world.count('job given back');
        return message.isDeleted ? new Error('the message is gone') : messages.hide(message, seconds * 1000);
      }),
  });

  return {
    async send(jobs, delaySeconds = 0) {
      if (jobs.length === 0) return;
      await act('send to', () => {
        const left = world.strikes('batch partly unprocessed', name) ? dice.pick(jobs) : undefined;
        for (const job of jobs) if (job !== left) add(job, delaySeconds);
        return left && new Error('SQS would not take a job');
      });
    },

    receive: (signal) =>
      new Promise((resolve, reject) => {
        // Cheaper than a listener on the signal, which only a connector that is closing needs.
        process.polls.add(reject);
        const poll = (reply) => {
          const giveUp = messages.wait((batch) => reply(batch.map(receiptOf)));
          clock.after(LONG_POLL_SECONDS * 1000, giveUp);
        };
        signal.throwIfAborted();
        call(world, process, `receive from ${name}`, poll)
          .then(resolve, reject)
          .then(() => process.polls.delete(reject));
      }),
  };
}
