import { AwsClient } from 'aws4fetch';
import { ChildProcess, spawn } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { installTools } from './install-tools';

/** SeaweedFS also listens this far above each of its ports. */
const GRPC_OFFSET = 10_000;
const START_TIMEOUT = 60_000;
// The shell ends the server when its input closes, which even a SIGKILL to this process does.
const WATCHDOG = 'exec 3<&0; "$@" & server=$!; (read _ <&3; kill -9 $server) & wait $server';

/** An identity, as the variables that AWS's tools read. */
export type Keys = Readonly<Record<'AWS_ACCESS_KEY_ID' | 'AWS_SECRET_ACCESS_KEY', string>>;

/** A real S3 server on loopback. */
export interface Seaweed {
  readonly endpoint: string;
  /** May do everything. */
  readonly admin: Keys;
  /** May read and list. */
  readonly reader: Keys;
  /** Sends a request as the admin. The path starts with the bucket. */
  fetch(path: string, init?: RequestInit): Promise<Response>;
  /** Makes an empty bucket, and resolves to its name. */
  createBucket(): Promise<string>;
  /** Ends the server with SIGKILL, and keeps its data. */
  kill(): Promise<void>;
  /** Starts a killed server again, at the same address. */
  restart(): Promise<void>;
  /** Ends the server and removes its data. */
  stop(): Promise<void>;
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });
}

/** Four pairs, below the ports that the system hands out, so that none is taken during a restart. */
async function findPorts(): Promise<number[]> {
  const ports = new Set<number>();
  while (ports.size < 4) {
    const port = randomInt(12_000, 22_000);
    if ((await isFree(port)) && (await isFree(port + GRPC_OFFSET))) ports.add(port);
  }
  return [...ports];
}

function makeKeys(): Keys {
  const random = (): string => randomUUID().replaceAll('-', '');
  return { AWS_ACCESS_KEY_ID: random(), AWS_SECRET_ACCESS_KEY: random() };
}

function toIdentity(name: string, keys: Keys, actions: string[]): object {
  const { AWS_ACCESS_KEY_ID: accessKey, AWS_SECRET_ACCESS_KEY: secretKey } = keys;
  return { name, credentials: [{ accessKey, secretKey }], actions };
}

/** Starts an empty SeaweedFS, which it installs if need be, and resolves when it takes writes. */
export async function startSeaweed(): Promise<Seaweed> {
  const weed = join(installTools(), 'weed');
  const folder = mkdtempSync(join(tmpdir(), 'liveconfig-s3-'));
  const [admin, reader] = [makeKeys(), makeKeys()];
  const identities = [
    toIdentity('admin', admin, ['Admin', 'Read', 'List', 'Write']),
    toIdentity('reader', reader, ['Read', 'List']),
  ];
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities }));

  const [master, volume, filer, s3] = await findPorts();
  const endpoint = `http://127.0.0.1:${s3}`;
  const args = [
    ...['server', `-dir=${folder}`, '-ip=127.0.0.1', '-ip.bind=127.0.0.1'],
    ...[`-master.port=${master}`, '-master.telemetry=false', '-master.peers=none'],
    ...[
      '-master.volumeSizeLimitMB=16',
      '-master.electionTimeout=1s',
      `-volume.port=${volume}`,
      '-volume.max=1000',
    ],
    '-volume.minFreeSpace=10MiB',
    ...[`-filer.port=${filer}`, `-filer.localSocket=${join(folder, 'filer.sock')}`],
    ...['-s3', `-s3.port=${s3}`, '-s3.port.iceberg=0', '-s3.config=s3.json'],
    // By default it allows every origin, which AWS does not.
    '-s3.allowedOrigins=http://none.invalid',
    `-s3.localSocket=${join(folder, 's3.sock')}`,
  ];
  const client = new AwsClient({
    accessKeyId: admin.AWS_ACCESS_KEY_ID,
    secretAccessKey: admin.AWS_SECRET_ACCESS_KEY,
    service: 's3',
    retries: 0,
  });
  const send: Seaweed['fetch'] = (path, init) => client.fetch(`${endpoint}/${path}`, init);
  let shell: ChildProcess;
  let exited: Promise<unknown>;

  async function takesWrites(): Promise<boolean> {
    const signal = AbortSignal.timeout(START_TIMEOUT);
    // For some seconds after its first volume, the server holds back writes that need another.
    for (const bucket of [`ready-${randomUUID()}`, `ready-${randomUUID()}`]) {
      await send(bucket, { method: 'PUT', signal });
      if (!(await send(`${bucket}/probe`, { method: 'PUT', body: 'probe', signal })).ok)
        return false;
    }
    return true;
  }

  async function start(): Promise<void> {
    // Nothing is inherited: SeaweedFS would make an identity of a developer's AWS keys.
    const options = { cwd: folder, env: { HOME: folder, WEED_MASTER_VOLUME_GROWTH_COPY_1: '1' } };
    shell = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', weed, ...args], options);
    exited = once(shell, 'exit');
    let log = '';
    shell.stdout?.resume();
    shell.stderr?.on('data', (chunk: Buffer) => (log = `${log}${chunk}`.slice(-4000)));
    const deadline = Date.now() + START_TIMEOUT;
    while (!(await takesWrites().catch(() => false))) {
      if (shell.exitCode !== null || Date.now() > deadline) {
        await stop();
        throw new Error(`SeaweedFS did not start:\n${log}`);
      }
      await setTimeout(100);
    }
  }

  async function kill(): Promise<void> {
    shell.stdin?.destroy();
    await exited;
  }

  async function stop(): Promise<void> {
    await kill();
    rmSync(folder, { recursive: true, force: true });
    // No option moves these.
    for (const [part, port] of Object.entries({ master, volume, filer, s3 })) {
      rmSync(`/tmp/seaweedfs-${part}-grpc-${port + GRPC_OFFSET}.sock`, { force: true });
    }
  }

  async function createBucket(): Promise<string> {
    const name = `test-${randomUUID()}`;
    const response = await send(name, { method: 'PUT' });
    if (!response.ok) throw new Error(`No bucket was made: ${await response.text()}`);
    return name;
  }

  await start();
  return { endpoint, admin, reader, fetch: send, createBucket, kill, restart: start, stop };
}
