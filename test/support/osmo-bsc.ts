// Debian's osmo-bsc, a real BSC with no radio. Its ports are fixed, so each one gets a loopback address of its own.
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const CONSOLE_PORT = 4242;
/** Held for as long as the address is ours. */
const CLAIM_PORT = 4241;
const PROMPT = 'OsmoBSC> ';

export const OSMO_CELLS = ['gsm:001-01-23-1001', 'gsm:001-01-23-1002'];

/** As rows of `mcc,mnc,tac,eci,lat,lon,radius,rat`, under `areaOf(1)` and `areaOf(2)` of the small country. */
export const OSMO_ROWS = ['001,01,23,1001,46,14.1,1000,gsm', '001,01,23,1002,46,14.2,1000,gsm'];

async function claimAddress() {
  for (;;) {
    const address = `127.48.${randomInt(256)}.${randomInt(1, 255)}`;
    const claim = createServer().listen(CLAIM_PORT, address).unref();
    try {
      await once(claim, 'listening');
      return { address, claim };
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
    }
  }
}

async function ask(address, command) {
  const socket = connect(CONSOLE_PORT, address).setEncoding('latin1');
  socket.setTimeout(20_000, () => socket.destroy(new Error("osmo-bsc's console does not answer")));
  socket.write(`${command}\r\n`);
  let text = '';
  for await (const chunk of socket) {
    text += chunk;
    const [, answer, rest] = text.split(PROMPT);
    if (rest !== undefined) return answer;
  }
  throw new Error("osmo-bsc's console has closed");
}

/** Resolves when its console answers. With `callsPort` it dials the CBC at that port of 127.0.0.1. The caller must `close` it. */
export async function startOsmoBsc({ callsPort } = {}) {
  const { address, claim } = await claimAddress();
  const dir = mkdtempSync(join(tmpdir(), 'cbc-osmo-bsc-'));
  const config = readFileSync(new URL('osmo-bsc.cfg', import.meta.url), 'utf8').replaceAll('127.0.0.1', address);
  const asClient = `cbc\n mode client\n client\n  remote-ip 127.0.0.1\n  remote-port ${callsPort}\n`;
  writeFileSync(join(dir, 'osmo-bsc.cfg'), callsPort ? config.replace(/^cbc\n.*/ms, asClient) : config);
  let child;
  let log = '';
  const isRunning = () => child.exitCode === null && child.signalCode === null;

  async function start() {
    child = spawn('osmo-bsc', ['-c', 'osmo-bsc.cfg'], { cwd: dir, stdio: ['ignore', 'ignore', 'pipe'] });
    child.stderr.on('data', (text) => {
      log += text;
    });
    await once(child, 'spawn');
    while (!(await ask(address, 'show version').catch(() => false))) {
      if (!isRunning()) throw new Error(`osmo-bsc has ended:\n${log}`);
      await sleep(25);
    }
  }

  async function kill() {
    if (isRunning() && child.kill('SIGKILL')) await once(child, 'close');
  }

  await start();
  const peer = {
    name: 'bsc-1',
    addresses: [address],
    ...(callsPort && { addresses: ['127.0.0.1'], dialsIn: true, cbcPort: callsPort }),
  };
  return {
    address,
    /** For network.json. */
    pool: { name: 'bsc', protocol: 'cbsp', periodEncoding: 'plain', trackingAreas: ['001-01-23'], peers: [peer] },
    ask: (command) => ask(address, command),
    /** What its own console lists for cell 0 or 1. `period` is in units of 1.883 s. */
    messages: async (bts = 0) => messagesIn(await ask(address, `show bts ${bts} smscb basic`)),
    log: () => log,
    signal: (name) => child.kill(name),
    kill,
    /** Again after `kill`, at the same address. */
    start,
    async close() {
      await kill();
      claim.close();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}

function messagesIn(table) {
  const rows = table.split('\n').filter((line) => /^ *[0-9a-f]{4} \|/.test(line));
  return rows.map((row) => {
    const [messageId, serial, pages, category, period, , count, dcs] = row.split('|').map((field) => field.trim());
    return {
      messageId: Number.parseInt(messageId, 16),
      serial: Number.parseInt(serial, 16),
      pages: Number(pages),
      category,
      period: Number(period),
      count: Number(count),
      dcs: Number.parseInt(dcs, 16),
    };
  });
}
