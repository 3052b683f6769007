// Every value says whose it is and which release it came from, as "shop/live/ann/7", so a reader
// can be checked.
import { ownerOf, USERS } from './owner.mjs';

const label = (owner, { number }) => `${owner}/${number}`;

function valuesFor(owner, release) {
  const text = label(owner, release);
  return {
    head: text,
    banner: release.isBad ? { text: 404, broken: text } : { text },
    note: text,
    kill: text,
    update_policy: {
      latest_version: `1.0.${release.number}`,
      min_version: release.isForced ? '1.0.1' : '1.0.0',
      optional_update_message: text,
    },
    error_messages: { SOLD_OUT: text },
    tail: text,
  };
}

function snapshotFor(owner, release) {
  return {
    values: { ...valuesFor(owner, release), offer: label(owner, release) },
    version: release.number,
    meta: { experiments: { offer: { variant: 'a', names: ['offer'] } } },
  };
}

function templateFor(visitor, release) {
  const ownerFor = (user) => ownerOf('template', { ...visitor, user });
  const parameter = (valueOf) => ({
    defaultValue: { useInAppDefault: true },
    conditionalValues: Object.fromEntries(USERS.map((user) => [user, valueOf(user)])),
  });
  const plain = (name) => (user) => {
    const value = valuesFor(ownerFor(user), release)[name];
    return { value: typeof value === 'string' ? value : JSON.stringify(value) };
  };
  const experiment = (user) => ({
    experimentValue: {
      experimentId: `offer-${user}`,
      variantValue: ['a', 'b'].map((variantId) => ({
        variantId,
        value: label(ownerFor(user), release),
      })),
    },
  });
  const names = Object.keys(valuesFor('', release));
  return {
    conditions: USERS.map((name) => ({
      name,
      expression: name === 'guest' ? 'true' : `app.firebaseInstallationId in ['${name}']`,
    })),
    parameters: {
      ...Object.fromEntries(names.map((name) => [name, parameter(plain(name))])),
      offer: parameter(experiment),
    },
    version: { versionNumber: String(release.number) },
  };
}

/** What the backend serves for a release, by kind of source. */
export function configFor(source, visitor, release) {
  if (source === 'template') return templateFor(visitor, release);
  return snapshotFor(ownerOf(source, visitor), release);
}

export function readLabel(text) {
  const [, owner, number] = /^([\w/-]+)\/(\d+)$/.exec(text) ?? [];
  return owner && { owner, number: Number(number) };
}
