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
  /^(err(ors?)?|error_?\w+|err_?(code|msg)|fault|exception|message|msg|details?|reason|description|hint|code|status_?(code|text)?|title|type|name|class_?name|instance|path|timestamp|success|ok|data|result|extensions|stack(_?trace)?|trace|file|line|(trace|request|correlation)_?id|documentation_url)$/i;
const HOLDS_FLAGS = /feature|flag|toggle/i;
// Of flagd, GrowthBook, LaunchDarkly and .NET.
const DEFINITION_FIELDS = ['defaultVariant', 'defaultValue', 'variations', 'EnabledFor'];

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

/** An answer is `plainly` an error if it says so, and `likely` one if it is only a message. */
function weighAsError({ values, missing, hadAny }: Suspicion): 'plainly' | 'likely' | undefined {
  const names = Object.keys(values);
  const field = (pattern: RegExp): unknown[] =>
    names.filter((name) => pattern.test(name)).map((name) => values[name]);
  const usual = field(ERROR_FIELD).length;
  const losesAll = hadAny && missing.length > 0;
  // Servers add fields of their own. A config may have `errors` too, for a key that is used later.
  if (usual < names.length / (losesAll ? 2 : 1)) return undefined;
  const hasStatus = field(/^(status|code)/i).some(
    (code) => Number(code) >= 400 || code === 'error',
  );
  const hasText = field(/^(message|msg|details?|title)$/i).some(Boolean);
  const hasError = field(/^(err(ors?)?|err(or)?_?(code|message|msg)|fault|exception)$/i).some(
    (error) => (Array.isArray(error) ? error.length : error),
  );
  if (hasError || (hasText && hasStatus) || field(/^(success|ok)$/i).includes(false))
    return 'plainly';
  const hasOnlyText = hasText && usual === names.length;
  return hasOnlyText && losesAll && !field(/^(name|description)$/i).length ? 'likely' : undefined;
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
      const flag = valueAt(value, found);
      if (isObject(flag) && DEFINITION_FIELDS.some((field) => field in flag)) {
        return `The config defines flags of another tool in ${quote(place)}, and their rules are not evaluated here. Read them through that tool's OpenFeature provider, or give httpSource() a "pick" that makes values of them.`;
      }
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
    const isMeant =
      (path.length === 2 && /[_A-Z-]/.test(path[1])) || HOLDS_FLAGS.test(path.at(-2) ?? '');
    if (hasAny && isMeant) below.set(path.at(-1)!, path.join('.'));
  }
  const nulls = new Set(topNames.filter((name) => values[name] === null));
  return missing.flatMap((name) => {
    const other = !nulls.has(name) && (near.get(simplify(name)) ?? below.get(name));
    return other && other !== name
      ? `The key ${quote(name)} has no value, but the config has ${quote(other)}. Make the two names equal.`
      : [];
  });
}

/** Names that stand in a list that `flagList` cannot read. */
function findListedNames({ values, missing }: Suspicion): string[] {
  return [...pathsIn(values)].flatMap(([path, list]) => {
    if (!Array.isArray(list) || !HOLDS_FLAGS.test(path.at(-1)!)) return [];
    const items = new Set(list.flatMap((item) => (isObject(item) ? Object.values(item) : item)));
    const name = missing.find((one) => items.has(one));
    return name
      ? `The key ${quote(name)} has no value, but is named in the list ${quote(path.join('.'))}. Give httpSource() a "pick" that makes names and values of that list.`
      : [];
  });
}

/** Says why an answer that parses gives the app nothing, or only nearly what it asks for. */
export function diagnose(suspicion: Suspicion): Diagnosis {
  const { values, missing, hasAny, hadAny } = suspicion;
  const shape = missing.length > 0 && findShape(suspicion);
  const error = !hasAny && weighAsError(suspicion);
  // An envelope has a message too.
  if (error === 'plainly' || (error && !shape)) {
    // Its text is left out, as it may quote the request.
    const fields = Object.keys(values).slice(0, 5).map(quote).join(', ');
    const message = `The answer is an error body (it has ${fields}), not a config. Check the address and the credentials.`;
    return { messages: [message], isRefused: true };
  }
  if (!missing.length) return { messages: [] };
  if (shape) return { messages: [shape], isRefused: hadAny && !hasAny };
  const messages = [...findNearNames(suspicion), ...findListedNames(suspicion)].slice(
    0,
    MAX_MESSAGES,
  );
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
