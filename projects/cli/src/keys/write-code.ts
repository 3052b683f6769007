import { ɵjson } from 'ngx-liveconfig/internal';

// All that a config puts into generated code goes through `literal` or `property`, as data.

export function property(name: string): string {
  // Written plainly, this one would set the object's prototype.
  if (name === '__proto__') return `['__proto__']`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** A JSON value as TypeScript, on one line. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (ɵjson.isRecord(value)) {
    const fields = Object.entries(value).map(
      ([name, part]) => `${property(name)}: ${literal(part)}`,
    );
    return fields.length ? `{ ${fields.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found));
  return `'${escaped}'`;
}

function objectSchema(samples: readonly Readonly<Record<string, unknown>>[]): string {
  const names = [...new Set(samples.flatMap(Object.keys))];
  // zod and TypeScript both take an inherited member, such as `constructor`, for the field.
  if (!names.length || names.some((name) => name in Object.prototype)) {
    return 'z.record(z.string(), z.unknown())';
  }
  const fields = names.map((name) => {
    const present = samples.filter((sample) => Object.hasOwn(sample, name));
    const schema = schemaFor(present.map((sample) => sample[name]));
    return `${property(name)}: ${present.length < samples.length ? `z.optional(${schema})` : schema}`;
  });
  return `z.object({ ${fields.join(', ')} })`;
}

/** The code of a `zod/mini` schema that all the samples fit. */
export function schemaFor(samples: readonly unknown[]): string {
  const objects = samples.filter(ɵjson.isRecord);
  const lists = samples.filter(Array.isArray);
  const options = [
    ...['string', 'number', 'boolean']
      .filter((type) => samples.some((sample) => typeof sample === type))
      .map((type) => `z.${type}()`),
    ...(objects.length ? [objectSchema(objects)] : []),
    ...(lists.length ? [`z.array(${schemaFor(lists.flat())})`] : []),
  ];
  if (!options.length) return 'z.unknown()';
  const schema = options.length > 1 ? `z.union([${options.join(', ')}])` : options[0];
  return samples.includes(null) ? `z.nullable(${schema})` : schema;
}
