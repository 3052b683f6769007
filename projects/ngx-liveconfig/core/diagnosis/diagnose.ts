type Values = Readonly<Record<string, unknown>>;

/** What the client knows of an answer that looks wrong. */
export interface Suspicion {
  readonly values: Values;
  /** The names of the keys that have no value in it. */
  readonly missing: readonly string[];
  /** Whether any key has a value in it, and whether one had in the answer before. */
  readonly hasAny: boolean;
  readonly hadAny: boolean;
  readonly valueAt: (values: Values, name: string) => unknown;
}

/** What to tell. An answer that `isRefused` must not replace the values in hand. */
export interface Diagnosis {
  readonly messages: readonly string[];
  readonly isRefused?: boolean;
}

const MAX_MESSAGES = 10;
const MAX_DEPTH = 4;
const ERROR_FIELD =
  /^(errors?|error_?\w+|message|msg|details?|code|status_?(code|text)?|title|type|instance|path|timestamp|success|ok|data|(trace|request)_?id|documentation_url)$/i;

const isObject = (value: unknown): value is Values =>
  !!value && typeof value === 'object' && !Array.isArray(value);
const quote = (name: string): string => JSON.stringify(name.slice(0, 80));
const simplify = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Each name and path in the values. */
function* pathsIn(values: Values, above: string[] = []): Generator<[string[], unknown]> {
  for (const [name, value] of Object.entries(values)) {
    yield [[...above, name], value];
    if (isObject(value) && above.length < MAX_DEPTH) yield* pathsIn(value, [...above, name]);
  }
}

function isErrorBody({ values, missing, hadAny }: Suspicion): boolean {
  const names = Object.keys(values);
  const field = (pattern: RegExp): unknown[] =>
    names.filter((name) => pattern.test(name) && values[name]).map((name) => values[name]);
  if (!names.every((name) => ERROR_FIELD.test(name))) return false;
  // A config may well have a `message`, for a key that is first used later.
  const hasStatus = field(/^(status|code)/i).some(
    (code) => Number(code) >= 400 || code === 'error',
  );
  const hasText = field(/^(message|msg|details?|title)$/i).length > 0;
  const hasError = field(/^(errors?|error_?(code|message))$/i).length > 0;
  return hasError || (hasText && (hasStatus || (hadAny && missing.length > 0)));
}

function isTemplate({ parameters, parameterGroups }: Values): boolean {
  const has = (parent: unknown, ...fields: string[]): boolean =>
    Object.values(isObject(parent) ? parent : {}).some(
      (child) => isObject(child) && fields.some((field) => field in child),
    );
  return has(parameters, 'defaultValue', 'conditionalValues') || has(parameterGroups, 'parameters');
}

function isFlagList(list: unknown): boolean {
  const [entry]: unknown[] = Array.isArray(list) ? list : [];
  return (
    isObject(entry) &&
    ['name', 'id', 'key'].some((field) => field in entry) &&
    ['enabled', 'value'].some((field) => field in entry)
  );
}

/** The cause, if the whole answer has another shape than names and values. */
function findShape({ values, missing, hasAny, valueAt }: Suspicion): string | undefined {
  if (isTemplate(values)) {
    return 'The config is a Firebase template. Read it with templateSource(httpSource(url)).';
  }
  for (const [path, value] of pathsIn(values)) {
    const place = path.join('.');
    const lists = (name: string): boolean => JSON.stringify(value).includes(JSON.stringify(name));
    if (isFlagList(value) && (!hasAny || missing.some(lists))) {
      const isKnown = /^(toggles|flags|features|feature_management\.feature_flags)$/.test(place);
      const pick = isKnown ? 'flagList' : `(body) => flagList(body.${place.slice(0, 80)})`;
      return `The config holds a list of flags in ${quote(place)}. Read it with httpSource(url, { pick: ${pick} }).`;
    }
    const found =
      isObject(value) && !hasAny && missing.find((name) => valueAt(value, name) !== undefined);
    if (found) {
      return `The keys are ${path.length > 1 ? 'further' : 'one level'} down, in ${quote(place)}. Give httpSource() a "pick" that takes them from there, or name keys by their path, as ${quote(`${place}.${found}`)}.`;
    }
  }
  return undefined;
}

function findNearNames({ values, missing, hasAny }: Suspicion): string[] {
  const [near, below] = [new Map<string, string>(), new Map<string, string>()];
  const topNames = Object.keys(values);
  for (const [path, value] of pathsIn(values)) {
    if (value === null) continue;
    near.set(simplify(path.join('')), path.join('.'));
    // A common word such as "text" may be a field of some other key's value.
    if (hasAny && path.length === 2 && /[_A-Z-]/.test(path[1])) below.set(path[1], path.join('.'));
  }
  const nulls = new Set(topNames.filter((name) => values[name] === null));
  return missing.flatMap((name) => {
    const other = !nulls.has(name) && (near.get(simplify(name)) ?? below.get(name));
    return other && other !== name
      ? `The key ${quote(name)} has no value, but the config has ${quote(other)}. Make the two names equal.`
      : [];
  });
}

/** Says why an answer that parses gives the app nothing, or only nearly what it asks for. */
export function diagnose(suspicion: Suspicion): Diagnosis {
  const { values, missing, hasAny, hadAny } = suspicion;
  if (!hasAny && isErrorBody(suspicion)) {
    // Its text is left out, as it may quote the request.
    const fields = Object.keys(values).slice(0, 5).map(quote).join(', ');
    const message = `The answer is an error body (it has ${fields}), not a config. Check the address and the credentials.`;
    return { messages: [message], isRefused: true };
  }
  if (!missing.length) return { messages: [] };
  const shape = findShape(suspicion);
  if (shape) return { messages: [shape], isRefused: hadAny && !hasAny };
  const messages = findNearNames(suspicion).slice(0, MAX_MESSAGES);
  if (messages.length || hasAny) return { messages };
  const some = (names: readonly string[]): string => names.slice(0, 3).map(quote).join(', ');
  const names = Object.keys(values);
  const found = names.length ? `it has ${some(names)}` : 'it is empty';
  return {
    messages: [
      `No key of the app has a value in the config, so all have their defaults. The app asks for ${some(missing)}, and ${found}. Check the address and the names.`,
    ],
  };
}
