// Runs the functions of a bundled subject for the parent process.
import { pathToFileURL } from 'node:url';

const subject = import(pathToFileURL(process.argv[2]));

process.on('message', async ({ name, args }) => {
  try {
    const result = await (await subject)[name](...args);
    // A rejection that nobody handles ends the process, and should do so during its own case.
    setImmediate(() => process.send({ result }));
  } catch (error) {
    process.send({ error: String(error?.stack ?? error) });
  }
});
process.on('disconnect', () => process.exit());
