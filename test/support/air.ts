// The handlers and the planner against the simulator's cells, with no emulator and no socket.

import { cellSet } from '../../core/cells/cell-set.ts';
import { enbOf, formatCell } from '../../core/cells/ids.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { makeRadio, onAir, stop, stopAll, write } from '../../lab/simulator/radio.ts';
import { requestMessage } from '../../radio/sbcap/request-message.ts';
import { readStatus } from '../../service/query/read.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { post } from './http.ts';
import { memoryServices } from './memory.ts';
import { accepted, indicated, workOff } from './pools.ts';
import { cellsOf } from './world.ts';

export async function airFor(options = {}) {
  const services = await memoryServices(options);
  const { store, jobs, clock } = services;
  const { wholeNetwork } = await store.networks.current();
  const rosters = await Promise.all(wholeNetwork.shares.map(({ roster }) => store.sets.getRoster(roster)));
  const cells = cellSet(rosters.flatMap((roster) => [...roster.cells]));
  const radio = makeRadio({ cells });
  const placesOf = (some) => Uint32Array.from([...some], (cell) => cells.indexOf(cell));
  const requests = [];

  function carryOut(order) {
    const request = requestMessage(order);
    requests.push(request);
    if (order.write) write(radio, request, placesOf(order.cells), clock.now, false);
    else stop(radio, request, placesOf(order.cells));
    return [accepted(order), indicated(order)];
  }
  async function settle() {
    while (jobs.urgent.length + jobs.normal.length > 0) await workOff(services, carryOut);
  }
  async function wakeAll() {
    for (const { value } of await store.alerts.markers())
      jobs.normal.push(...['west', 'east'].map((pool) => deliveryJob(value.alertId, pool)));
    await settle();
  }

  return {
    requests,
    air: () => onAir(radio, clock.now),
    status: async ({ id }) => (await readStatus(id, services)).status,
    async send(fields) {
      clock.now += 1000;
      requests.length = 0;
      const { json } = await post(services, { sent: clock.now, ...fields });
      await settle();
      return json;
    },
    async at(time) {
      clock.now = time;
      await wakeAll();
    },
    /** An eNB of the pool west restarts, and the association comes up anew. */
    async restart(enb) {
      const own = cellSet([...cells].filter((cell) => cellsOf(enb).includes(formatCell(cell))));
      stopAll(radio, placesOf(own));
      const events = [
        { kind: 'restart', enb: enbOf(own[0], 'macro'), cells: own, tais: [] },
        { kind: 'reconnect', blind: true },
      ];
      await store.pools.changeLog('west', (log) => appendEvents(log, events));
      await wakeAll();
    },
  };
}
