import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Runs serve.mjs, and gives the ways to change its flags and to kill its server. */
export async function startUnleash() {
  // In a process group of its own, it outlives even a SIGKILL to ours, and cleans up.
  const script = fork(new URL('serve.mjs', import.meta.url), {
    detached: true,
    execArgv: [],
    stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
  });
  const exited = once(script, 'exit');
  async function reply() {
    const [message] = await Promise.race([once(script, 'message'), exited.then(() => [])]);
    if (!message) throw new Error('serve.mjs ended. Its output is above.');
    return message;
  }
  const { origin, adminToken, frontendToken, folder } = await reply();

  async function admin(method, path, body) {
    const response = await fetch(`${origin}/api/admin/${path}`, {
      method,
      // A kept connection could be one that the server is just closing.
      headers: {
        Authorization: adminToken,
        'Content-Type': 'application/json',
        Connection: 'close',
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text && JSON.parse(text);
  }

  /** Creates a flag that is off. It has one gradual rollout, to everyone unless it says otherwise. */
  async function createFlag(name, rollout) {
    const strategy = ({ percent = 100, constraints = [], variants = [] } = {}) => ({
      name: 'flexibleRollout',
      parameters: { rollout: String(percent), stickiness: 'default', groupId: name },
      constraints,
      variants: variants.map((variant) => ({
        ...{ weight: 1000 / variants.length, weightType: 'variable', stickiness: 'default' },
        ...variant,
      })),
    });
    const flags = 'projects/default/features';
    const place = `${flags}/${name}/environments/development`;
    await admin('POST', flags, { name });
    const { id } = await admin('POST', `${place}/strategies`, strategy(rollout));
    return {
      turn: (state) => admin('POST', `${place}/${state}`),
      change: (changes) =>
        admin('PUT', `${place}/strategies/${id}`, strategy({ ...rollout, ...changes })),
    };
  }

  return {
    url: `${origin}/api/frontend`,
    token: frontendToken,
    folder,
    createFlag,
    createContextField: (name) => admin('POST', 'context', { name }),
    pids: () => (script.send('list'), reply()),
    kill: () => (script.send('kill'), reply()),
    start: () => (script.send('start'), reply()),
    // Hanging up is also all that a crash of this process would do.
    stop: () => (script.connected && script.disconnect(), exited),
  };
}
