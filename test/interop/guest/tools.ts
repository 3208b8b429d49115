// What the scenarios do to the guest. Its only interface is loopback.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, readSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { AF_INET, call, SOCK_FLAGS } from '../../../radio/sbcap/kernel/libc.ts';
import { IPPROTO_SCTP } from '../../../radio/sbcap/kernel/options.ts';

const SOCK_RAW = 3;

/** The user `node` of the image. */
export const NOT_ROOT = 1000;

export const sh = (command) => execFileSync('/bin/sh', ['-c', command], { encoding: 'utf8' });

export async function until(condition) {
  for (const deadline = performance.now() + 60_000; performance.now() < deadline; await sleep(200)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`waited in vain for ${condition}`);
}

/** Packets to these addresses vanish, with no ABORT and no ICMP, until the result is disposed of. */
export function blackHole(...addresses) {
  const routes = (verb) => sh(addresses.map((one) => `ip route ${verb} blackhole ${one}/32 table 255`).join(' && '));
  routes('add');
  return { [Symbol.dispose]: () => routes('del') };
}

/** The kernel's own list, as the port and the addresses of our end of each association with an MME. */
export function associationsOfCbc() {
  const rows = readFileSync('/proc/net/sctp/assocs', 'utf8').trim().split('\n').slice(1);
  return rows
    .map((row) => row.replaceAll('*', '').trim().split(/\s+/))
    .filter((fields) => fields[12] === '29168')
    .map((fields) => ({ port: Number(fields[11]), addresses: fields.slice(13, fields.indexOf('<->')) }));
}

/** By all sockets so far, without retransmissions. */
export function dataChunksSent() {
  return Number(/SctpOutOrderChunks\s+(\d+)/.exec(readFileSync('/proc/net/sctp/snmp', 'utf8'))[1]);
}

/** Starts to copy SCTP packets over IPv4. The function that it returns gives them, in base64. */
export function capture() {
  const fd = call('socket', AF_INET, SOCK_RAW | SOCK_FLAGS, IPPROTO_SCTP);
  const SO_RCVBUFFORCE = 33;
  call('setsockopt', fd, 1, SO_RCVBUFFORCE, Uint32Array.of(2 ** 25), 4);
  return () => {
    const packets = [];
    const buffer = Buffer.alloc(2 ** 16);
    try {
      for (;;) packets.push(buffer.toString('base64', 0, readSync(fd, buffer)));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
    call('close', fd);
    return packets;
  };
}

/** A Node process that is not root's. Its output goes to the console too. */
export function start(args, env = {}) {
  const child = spawn('/bin/node', args, { env, uid: NOT_ROOT, gid: NOT_ROOT, stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    process.stdout.write(text);
  });
  return {
    lines: (part = '') =>
      output
        .split('\n')
        .slice(0, -1)
        .filter((line) => line.includes(part)),
    signal: (name) => child.kill(name),
    ended: new Promise((resolve) => child.on('close', resolve)),
  };
}
