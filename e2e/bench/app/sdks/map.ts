import { Sdk } from './sdk';

export const map: Sdk<string> = (flags) => {
  const values = new Map<string, boolean>();
  const fetched = async () => {
    const json: Record<string, boolean> = await (await fetch('/config.json')).json();
    for (const [name, value] of Object.entries(json)) values.set(name, value);
  };
  return { flags, read: (name) => values.get(name)!, cached: fetched, fetched };
};
