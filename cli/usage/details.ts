// What `--help` says beyond a command's one line, as paragraphs. docs/reference/commands.md is made from the same.

export const GENERAL: readonly string[] = [
  'Exit status: 0 done, 1 refused or failed, 2 wrong usage.',
  'With `--json`, standard output is one JSON value, and all else goes to standard error. A failure has `problems`. Times are in UTC.',
  'After a 429, a 5xx or a lost reply, a request is tried up to five times more. A message that comes twice is stored once.',
];

/** Those that stand for no option. */
export const ENVIRONMENT: Readonly<Record<string, string>> = {
  CBC_KEY_PASSPHRASE: 'the passphrase of `--key` or `--tls-key`',
  AWS_PROFILE: "your AWS credentials, as with the AWS SDK's other variables",
  HTTPS_PROXY: 'an HTTP proxy on the way to the CBC; `ALL_PROXY` and `NO_PROXY` count too',
  NO_COLOR: 'no colour, even on a terminal',
  CBC_SIGN_IN_SECRET: "for `serve`: the client's secret at the OpenID Connect provider",
  CBC_N50_HOST: 'for `serve`: the name or address at which AMFs call back',
  CBC_N50_CERT: 'for `serve`: our certificate for AMFs on HTTPS, as PEM or a path',
  CBC_N50_KEY: 'for `serve`: its private key',
  CBC_N50_CA: "for `serve`: the authority of the AMFs' certificates",
};

/** By the words that follow `cbc`. */
export const DETAILS: Readonly<Record<string, readonly string[]>> = {
  send: [
    "It shows the CBC's preview, and stops there if that is a refusal. Before a message with the status Actual it asks. With no terminal, a live alert needs `--yes`; a message that only stops one does not. It then follows the alert until its state settles. Ctrl-C ends only the following.",
    'It exits with 0 when an Alert or Update is `active` or `scheduled`, or when what a Cancel names is off air. It also does when the message waits for approval, or asks for no broadcast. Any other state is a failure, `partial` too. With `--wait 0` it is enough that the message is stored and not known to have failed.',
    'With `--json` it prints the status, with `outcome` and `problems`.',
  ],
  list: ['Alerts that are `scheduled` or `stopping` count as live. With `--json` it prints `alerts` and `next`.'],
  show: ['The start of an id must have at least four characters. A live alert goes before one that has ended.'],
  cancel: [
    "It posts a Cancel in the name of the alert's sender, whatever Updates have followed. It shows the alert and asks first. With no terminal it needs `--yes`, or the whole id, which can mean no other alert.",
    'Where nobody confirmed the Stop it fails, and running it again sends the Stops again. To stop only one language or area, write that Cancel and use `cbc send`. So must a sender that signs its messages.',
  ],
  close: ["The alert's alarms clear, and its unconfirmed cells stay counted."],
  audit: [
    'JSON holds everything; a CAP message that is large or not UTF-8 is in `capBase64`. CSV has a row for each event, without the CAP. Wherever a spreadsheet could see a formula, an apostrophe is put in front. A CSV file starts with a byte order mark, for Excel.',
  ],
  'network status': [
    "It is for operators. A link is `up`, `silent` (linked, but not answering) or `down`, or `unknown` once its connector's heartbeat is 10 s old. Without `--check`, it exits with 0 whenever it could read the state.",
  ],
  'network drain': ['The peer is still asked when no other of its pool answers.'],
  'network import': [
    "It first shows what would change: each pool's cells, the pools, peers, senders, operators, geocodes and settings, and the rights that anyone gains. It stores the folder as a new version and switches over with one write, so an import that fails leaves the old network in use. New alerts use the new one at once, and connectors take up its peers within 4 s.",
    "It works on the tables themselves, so on AWS it needs `--outputs` and AWS credentials. The local stack's simulated cells stay as they are.",
    'With `--json` it prints `version`, which is null for a dry run; `cells`, `added`, `dropped` and `changed`, and the same in `byPool`; the changes to `pools`, `mmes`, `senders`, `operators`, `geocodes` and `settings`; and `rightsGained`.',
  ],
  'network rollback': [
    'It has the output and the guards of an import. Each rollback goes one version further back, up to 100; to go forward again, import the folder.',
    'A version includes its senders and operators, so a rollback can give back a certificate, a level or an area that was taken away. It lists such rights and asks first. Revocation lists stay as they are.',
  ],
  'revocations import': [
    "The list replaces its issuer's last, and holds from the next request on, for client and signing certificates alike. Nothing is fetched for you, so run this on a schedule. A list may have about 100,000 entries, which take some 1.2 GB of memory to import.",
  ],
  check: ['It needs no network. With `--json` it prints `message`, `problems` and `warnings`.'],
  preview: [
    'It treats the message as if no alert had come before it. With `--json`, `outcome` is `accepted`, `refused`, or `ignored` for a valid message that asks for no broadcast.',
  ],
  serve: [
    'Beside the API it has four routes for monitors. `GET /health` says that the process lives, `GET /ready/store` that it can store a message, and `GET /ready` that a pool can be reached as well. `GET /metrics` is for Prometheus, and beyond loopback needs a client certificate.',
  ],
  demo: [
    "Given a file, it makes up a network over that file's shapes and geocodes, admits its sender, and starts its clock at the later of `sent` and the first `effective`. An alert that fits no level goes out as `level-4`. It exits with 1 if the message is refused. With `--json` it prints `succeeded`, `started`, `air` and `ended`.",
  ],
  simulate: ['With `--json` it prints `mmes`, or with `--port` its `url`.'],
  up: [
    'It runs the real handlers and two real connectors in one process, against emulators of DynamoDB and SQS, which never throttle and check no permissions. Every peer of network.json is simulated, whatever its address. It prints `listening on http://127.0.0.1:PORT` once they are linked, or with `--json` its `url`. It logs JSON lines to standard error, sweeps every 5 s, and retries a report after 1 s.',
    'It listens only on loopback and asks for no credential, so it refuses a request with another origin or host name. With `--data`, each start imports `--network` anew, and is refused if that lacks a pool in which an alert is on air.',
    'Beside the API, and the web console at `/app/`, it has these routes:',
    [
      '- `GET /console` is the dashboard.',
      '- `GET /lab/air` says what the simulated cells broadcast.',
      '- `GET /lab/alarms` lists the alarms that were sent.',
      '- `PUT /lab/faults` sets the faults to simulate, such as `{"silentMmes": ["west-1"]}`.',
      '- `POST /lab/failure` takes cells down, as in `{"cells": ["293-41-256001"]}`.',
      '- `POST /lab/restart` restarts a base station, as in `{"enb": "293-41-1000"}`.',
      '- `GET /lab/resources` says where the emulators listen, and names the tables and queues.',
    ].join('\n'),
  ],
};
