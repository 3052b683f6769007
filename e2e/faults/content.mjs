// Every value says whose it is and which release it came from, as "ann/7", so a reader can be checked.
export const USERS = ['ann', 'bob', 'guest'];

const label = (user, { number }) => `${user}/${number}`;

function valuesFor(user, release) {
  const text = label(user, release);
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

function snapshotFor(user, release) {
  return {
    values: { ...valuesFor(user, release), offer: label(user, release) },
    version: release.number,
    meta: { experiments: { offer: { variant: 'a', names: ['offer'] } } },
  };
}

function templateFor(release) {
  const parameter = (valueOf) => ({
    defaultValue: { useInAppDefault: true },
    conditionalValues: Object.fromEntries(USERS.map((user) => [user, valueOf(user)])),
  });
  const plain = (name) => (user) => {
    const value = valuesFor(user, release)[name];
    return { value: typeof value === 'string' ? value : JSON.stringify(value) };
  };
  const experiment = (user) => ({
    experimentValue: {
      experimentId: `offer-${user}`,
      variantValue: ['a', 'b'].map((variantId) => ({ variantId, value: label(user, release) })),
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
export function configFor(source, id, release) {
  if (source === 'template') return templateFor(release);
  if (source === 'shared') return snapshotFor('all', release);
  return snapshotFor(USERS.includes(id) ? id : 'guest', release);
}

export function readLabel(text) {
  const [, user, number] = /^(\w+)\/(\d+)$/.exec(text) ?? [];
  return user && { user, number: Number(number) };
}
