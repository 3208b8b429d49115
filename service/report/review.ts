// Brings an alert's alarms, its sender's reports and its item's plain attributes up to date with its status.
// Doing so twice does no harm.
import type { Alert } from '../../core/alert/alert.ts';
import { writeReply } from '../../core/cap/reply.ts';
import { formatCapTime } from '../../core/cap/time.ts';
import { type Footprint, footprintOf } from '../../core/cells/footprint.ts';
import { isIncident } from '../../core/delivery/faults.ts';
import { digestOf } from '../../core/digest.ts';
import { FAILING_OVER, withSites } from '../../core/status/alarm.ts';
import type { FaultStatus } from '../../core/status/faults.ts';
import { isLastPeer } from '../../core/status/links.ts';
import { alarmOf, alarmPrefix, NOTHING_TOLD, nextReport, type Report, signatureOf } from '../../core/status/outcome.ts';
import { isStanding } from '../../core/status/states.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { CBC_SENDER, statusReply } from '../../core/status/wording.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { readStatus } from '../query/read.ts';

const MAX_RACES = 10;

/** For each fault in a report. */
const MAX_SHAPES = 200;

export async function review(alertId: string, services: Services): Promise<void> {
  const { store, now } = services;
  for (let race = 0; race < MAX_RACES; race++) {
    // What was told is read first: if the write of it then holds, no other review saw a newer status.
    const stored = await store.reports.told(alertId);
    const told = stored?.value ?? NOTHING_TOLD;
    const found = await readStatus(alertId, services);
    if (!found) return;
    const { alert, status } = found;

    const alarms = await tellOperators(alert, status, told.alarms, race > 0, services);
    const report = nextReport(status, told.report, now());
    if (report) await tellSender(alert, status, report, services);
    const isAsTold = !report && digestOf(alarms) === digestOf(told.alarms);
    if (isAsTold || (await store.reports.put(alertId, { alarms, report: report ?? told.report }, stored))) {
      return store.alerts.describe(status);
    }
  }
  throw new Error(`other reviews of alert ${alertId} kept coming between`);
}

/** Returns the signatures of the faults that operators are up to date on. */
async function tellOperators(
  alert: Alert,
  status: AlertStatus,
  told: readonly string[],
  mayHaveRaced: boolean,
  services: Services,
): Promise<string[]> {
  const { store, now } = services;
  const signatures: string[] = [];
  for (const fault of status.faults) {
    const signature = signatureOf(fault);
    let isTold = told.includes(signature);
    if (!isTold) {
      const ground = await groundOf(alert, fault, services);
      const noneLeft = await isNoneLeft(fault, status, services);
      const alarm = withSites({ ...alarmOf(status, fault), noneLeft, bounds: ground?.bounds }, ground?.sites ?? []);
      if (isIncident(fault.kind)) await store.alarms.notice(alarm, now(), fault.occurrences);
      // One that has ended since the last look is raised all the same, and then cleared.
      isTold = isIncident(fault.kind) || (await store.alarms.raise(alarm, now())) || !isStanding(fault);
    }
    if (isTold) signatures.push(signature);
  }
  if (mayHaveRaced || digestOf(signatures) !== digestOf(told)) {
    const standing = status.faults.filter(isStanding).map((fault) => alarmOf(status, fault).key);
    await store.alarms.clearAllBut(alarmPrefix(alert.id), standing, now());
  }
  return signatures;
}

async function isNoneLeft(
  fault: FaultStatus,
  { faults }: AlertStatus,
  { store, now }: Services,
): Promise<true | undefined> {
  if (!fault.mme || !FAILING_OVER.includes(fault.kind) || !isStanding(fault)) return undefined;
  const [network, alive] = await Promise.all([store.networks.current(), store.pools.connectors(now())]);
  const pool = network?.config.pools.find(({ name }) => name === fault.pool);
  const failing = faults.filter((other) => other.kind === fault.kind && isStanding(other)).map(({ mme }) => mme);
  return (pool && isLastPeer(fault.mme, pool, alive, failing)) || undefined;
}

async function tellSender(alert: Alert, status: AlertStatus, report: Report, services: Services): Promise<void> {
  const { store } = services;
  const { id: alertId, sender, chain } = alert;
  const network = await store.networks.current();
  const newest = chain.at(-1);
  if (!newest || !network?.config.senders.some((known) => known.sender === sender && known.reportUrl)) return;

  const areas = [];
  for (const fault of status.faults.filter(isStanding)) {
    const ground = await groundOf(alert, fault, services);
    if (ground) areas.push({ areaDesc: fault.message, shapes: ground.shapes });
  }
  const { sequence, msgType, at } = report;
  // Two reviews that race over one outcome give it one identifier, so that its receiver can drop the second.
  const identifier = `${alertId}-${sequence}-${digestOf({ ...report, at: 0 }).slice(0, 6)}`;
  const about = { sender, identifier: newest.identifier, sent: formatCapTime(newest.sent), status: alert.status };
  const xml = writeReply({ identifier, sender: CBC_SENDER, sent: at, msgType, about, areas, ...statusReply(status) });
  const body = await store.blobs.put(Buffer.from(xml));
  const job = { format: 1, alertId, sender, sequence, identifier, msgType, body } as const;
  await store.reports.owe(job, at);
  await store.queues.posts.send([job]);
}

type Ground = Footprint & { readonly sites: readonly string[] };

/** Where a fault keeps the alert off air. The word must go out even when the map cannot be drawn. */
async function groundOf(alert: Alert, fault: FaultStatus, { store, log }: Services): Promise<Ground | undefined> {
  const version = alert.broadcasts[0]?.area.network;
  if (!fault.cells || version === undefined) return undefined;
  try {
    const [network, delivery] = await Promise.all([
      store.networks.version(version),
      store.deliveries.get(alert.id, fault.pool),
    ]);
    const roster = delivery?.value.faults.find(({ kind, mme }) => kind === fault.kind && mme === fault.mme)?.roster;
    if (!roster) return undefined;
    const [tiles, sites] = await Promise.all([network.tilesOf(roster), network.sitesOf(roster.cells)]);
    const footprint = footprintOf(tiles, roster.cells, MAX_SHAPES);
    return footprint && { ...footprint, sites };
  } catch (error) {
    log.error("a fault's area could not be read", { alertId: alert.id, reason: reasonOf(error) });
    return undefined;
  }
}
