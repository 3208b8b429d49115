// What stands around `cbc serve` at an operator, each on a port of loopback.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { request } from 'node:https';
import { connect } from 'node:net';
import { json, text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { closeServer, listenOnLoopback } from '../../../server/loopback.ts';

/** One request, on a connection of its own, with the certificate of `holder` if there is one. */
export function askOverTls(url, ca, holder = undefined, body = undefined) {
  const options = {
    method: body === undefined ? 'GET' : 'POST',
    headers: { accept: 'application/json' },
    agent: false,
    ca: ca.pem,
    ...(holder && { cert: holder.pem, key: readFileSync(holder.keyPath) }),
  };
  return new Promise((resolve, reject) => {
    request(url, options, async (response) => {
      const { serialNumber } = response.socket.getPeerCertificate();
      const said = await text(response);
      const reply = response.headers['content-type'].includes('json') ? JSON.parse(said) : undefined;
      resolve({ status: response.statusCode, code: reply?.problems?.[0]?.code, json: reply, text: said, serialNumber });
    })
      .on('error', reject)
      .end(body);
  });
}

/** It tunnels only to the URLs that `allowed` gives, and only for the user `noc` with the password `secret`. */
export async function startProxy(allowed) {
  const proxy = { tunnels: 0 };
  const server = createServer().on('connect', ({ url, headers }, client) => {
    client.on('error', () => undefined);
    const refuse = (status) => client.end(`HTTP/1.1 ${status} No\r\n\r\n`, () => client.destroy());
    if (headers['proxy-authorization'] !== `Basic ${btoa('noc:secret')}`) return refuse(407);
    if (!allowed().includes(`https://${url}`)) return refuse(403);
    proxy.tunnels++;
    const onward = connect(Number(url.split(':')[1]), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(onward).pipe(client);
    });
    onward.on('error', () => undefined).on('close', () => client.destroySoon());
    client.on('close', () => onward.destroy());
  });
  return Object.assign(proxy, { host: new URL(await listenOnLoopback(server)).host, close: () => closeServer(server) });
}

/** It answers 500 to so many `failures`, and keeps the rest. */
export async function startWebhook() {
  const hook = { failures: 0, taken: [] };
  const server = createServer(async (incoming, response) => {
    const message = await json(incoming);
    if (hook.failures-- > 0) return response.writeHead(500).end();
    hook.taken.push(message);
    response.end();
  });
  return Object.assign(hook, { url: await listenOnLoopback(server), close: () => closeServer(server) });
}

export async function startMailServer() {
  const taken = [];
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    async onData(stream, { envelope }, done) {
      const whole = await text(stream);
      taken.push({ to: envelope.rcptTo.map(({ address }) => address), subject: /^Subject: (.*)/m.exec(whole)[1] });
      done();
    },
  });
  const socket = server.listen(0, '127.0.0.1');
  await once(socket, 'listening');
  return { taken, url: `smtp://127.0.0.1:${socket.address().port}`, close: () => server.close() };
}
