// What comes after a pass. None of it may fail the pass or hold up a request: the sweep makes up for a review, and
// the next pass for the trail.

import { overlaps, union } from '../core/cells/cell-set.ts';
import type { News } from '../core/delivery/delivery.ts';
import { withCellsUp } from '../core/delivery/pool-log.ts';
import { indicationsIn } from '../core/delivery/verdicts.ts';
import { reasonOf } from '../core/words.ts';
import type { Services } from '../store/store.ts';
import type { Pass } from './pass.ts';
import type { Recorder } from './recorder.ts';
import type { AskForReview } from './reviews.ts';

export class FollowUps {
  readonly #alertId: string;
  readonly #recorder: Recorder;
  readonly #review: AskForReview;
  readonly #services: Services;
  #underWay: Promise<unknown> = Promise.resolve();
  #isReviewDue = false;

  constructor(alertId: string, recorder: Recorder, review: AskForReview, services: Services) {
    this.#alertId = alertId;
    this.#recorder = recorder;
    this.#review = review;
    this.#services = services;
  }

  /**
   * `recorded` is the write of the trail that began with the pass. While `isBusy`, another pass is about to begin
   * with one of its own. A pass that has sent something leaves the review to the next, too.
   */
  follow(pass: Pass, news: readonly News[], recorded: Promise<void>, isBusy: () => boolean): Promise<unknown> {
    this.#isReviewDue ||= pass.changed;
    const work = Promise.all([
      recorded.then(() => (isBusy() ? undefined : this.#recorder.write())),
      pass.orders.length === 0 && this.#askForReview(),
      noteCellsUp(pass, news, this.#services).catch(this.#complain),
    ]);
    this.#underWay = Promise.all([this.#underWay, work]).then(() => undefined);
    return work;
  }

  async finish(): Promise<void> {
    await this.#underWay;
    await Promise.all([this.#recorder.write(), this.#askForReview()]);
  }

  async #askForReview(): Promise<void> {
    if (!this.#isReviewDue) return;
    this.#isReviewDue = false;
    await this.#review(this.#alertId);
  }

  readonly #complain = (error: unknown): void =>
    this.#services.log.warn('a follow-up failed', { alertId: this.#alertId, reason: reasonOf(error) });
}

/** Takes cells that have confirmed a broadcast off the pool's list of those that are down. */
async function noteCellsUp(
  { delivery: { pool }, logPositionBefore, down }: Pass,
  news: readonly News[],
  { store }: Services,
): Promise<void> {
  const scheduled = indicationsIn(news).flatMap(({ procedure, cells }) => (procedure === 'write' ? [cells] : []));
  const up = scheduled.filter((cells) => overlaps(cells, down));
  if (up.length > 0) await store.pools.changeLog(pool, (log) => withCellsUp(log, union(...up), logPositionBefore));
}
