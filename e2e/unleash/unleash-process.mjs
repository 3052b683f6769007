// Unleash itself, in a process that serve.mjs can kill. It tells its parent its port.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';

process.on('disconnect', () => process.exit());
const [socketFolder, port] = process.argv.slice(2);

const { app } = await createRequire(import.meta.url)('unleash-server').create({
  db: { host: socketFolder, user: 'unleash', password: '', database: 'postgres', ssl: false },
  logLevel: 'error',
});

for (let tries = 1; ; tries++) {
  try {
    const server = app.listen(Number(port), '127.0.0.1');
    await once(server, 'listening');
    process.send(server.address().port);
    break;
  } catch (error) {
    // Another program may have been lent the port while the server was down.
    if (error.code !== 'EADDRINUSE' || tries === 120) throw error;
    await setTimeout(500);
  }
}
