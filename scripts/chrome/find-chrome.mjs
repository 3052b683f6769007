import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { downloadChrome } from './download-chrome.mjs';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'chrome',
];

/**
 * The path of a Chrome: `CHROME_BIN`, else one on PATH or in a usual place, else a downloaded one.
 * `CHROME_BIN=download` skips the search.
 */
export function findChrome(env = process.env) {
  const chosen = env['CHROME_BIN'];
  if (chosen === 'download') return downloadChrome();
  if (chosen) {
    const found = [chosen, ...onPath([chosen], env)].find(isExecutable);
    if (found) return found;
    throw new Error(`CHROME_BIN is "${chosen}", which is not a program. Correct it or unset it.`);
  }
  return [...onPath(COMMANDS, env), ...usualPlaces(env)].find(isExecutable) ?? downloadChrome();
}

/** @type {(commands: string[], env: NodeJS.ProcessEnv) => string[]} */
function onPath(commands, env) {
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const folders = (env['PATH'] ?? '').split(delimiter).filter(Boolean);
  return commands.flatMap((command) => folders.map((folder) => join(folder, command + suffix)));
}

/** @param {NodeJS.ProcessEnv} env */
function usualPlaces(env) {
  switch (process.platform) {
    case 'darwin':
      return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((app) =>
        ['/', homedir()].map((base) => join(base, `Applications/${app}.app/Contents/MacOS/${app}`)),
      );
    case 'win32':
      return [
        'Google/Chrome/Application/chrome.exe',
        'Chromium/Application/chrome.exe',
        'Microsoft/Edge/Application/msedge.exe',
      ].flatMap((program) =>
        [env['PROGRAMFILES'], env['PROGRAMFILES(X86)'], env['LOCALAPPDATA']].flatMap((base) =>
          base ? join(base, program) : [],
        ),
      );
    default:
      return [
        '/opt/google/chrome/chrome',
        ...onPath(COMMANDS, { PATH: '/usr/bin:/usr/local/bin:/snap/bin' }),
      ];
  }
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
