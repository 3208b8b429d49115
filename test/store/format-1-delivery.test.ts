import { expect, it } from 'vitest';
import { upgraded } from '../../store/format-1-delivery.ts';
import { Scene, told } from '../core/delivery/scene.ts';

/** As release 0.1.0 wrote it. */
function inFormat1({ unanswered, stopUnconfirmed, unscheduled, abandoned, movedOut, runsOutAt, ...run }) {
  const renamed = ({ outOfOrder, ...request }) => ({ ...request, crossed: outOfOrder });
  return { ...run, doubts: unanswered, requests: run.requests.map(renamed), lapsed: run.lapsed.map(renamed) };
}

it('still makes up for the writes that a delivery of format 1 had left unanswered', () => {
  const scene = new Scene();
  const reopen = () => {
    scene.delivery = upgraded({ ...scene.delivery, runs: scene.delivery.runs.map(inFormat1) });
  };
  scene.revise({ area: [11] });
  scene.accept(scene.cancel());
  reopen();
  const atLastChance = scene.wait();
  scene.accept(atLastChance);
  reopen();
  expect([told(atLastChance), told(scene.at(scene.summary.recheckAt))]).toEqual([['stop a 11'], ['stop a 11']]);
});
