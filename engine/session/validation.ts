// Schemas whose failures read as "PATH must be WHAT IS ALLOWED, not WHAT WAS GIVEN".
import * as z from 'zod/mini';
import { WavedeskError } from '../errors.ts';

type Schema<Value> = z.ZodMiniType<Value>;

export function numberIn(min: number, max: number): Schema<number> {
  const error = `a number from ${min} to ${max}`;
  return z.number(error).check(z.gte(min, error), z.lte(max, error));
}

export function wholeIn(min: number, max: number, noun = 'a whole number'): Schema<number> {
  const error = `${noun} from ${min} to ${max}`;
  return z.int(error).check(z.gte(min, error), z.lte(max, error));
}

export function textUpTo(maxLength: number, minLength = 0): Schema<string> {
  const error = `text of ${minLength > 0 ? `${minLength} to` : 'up to'} ${maxLength} characters`;
  return z.string(error).check(z.minLength(minLength, error), z.maxLength(maxLength, error));
}

/** Only the first mistake is told, and zod overflows the stack in passing on some hundred thousand. */
const firstMistakeOnly = z.check(({ issues }) => void issues.splice(1), { when: () => true });

export function recordOf<Key extends z.core.$ZodRecordKey, Value extends z.ZodMiniType>(
  key: Key,
  value: Value,
): z.ZodMiniRecord<Key, Value> {
  return z.record(key, value, 'an object').check(firstMistakeOnly);
}

export function listOf<Item extends z.ZodMiniType>(item: Item, maxLength: number): z.ZodMiniArray<Item> {
  const error = `a list of up to ${maxLength} items`;
  return z.array(item, error).check(z.maxLength(maxLength, error), firstMistakeOnly);
}

export function oneOf<const Value extends string | number>(values: readonly Value[]): Schema<Value> {
  return z.literal(values, `one of ${values.map((value) => JSON.stringify(value)).join(', ')}`);
}

export const flag: Schema<boolean> = z.boolean('true or false');

type Optional<Shape extends z.core.$ZodShape> = { [Key in keyof Shape]: z.ZodMiniOptional<Shape[Key]> };

/** An object with required fields, optional fields, and no others: a misspelt field is never silently lost. */
export function fields<
  Required extends z.core.$ZodShape,
  Extra extends z.core.$ZodShape = Record<never, never>,
>(
  required: Required,
  optional?: Extra,
): z.ZodMiniObject<Required & Optional<NoInfer<Extra>>, z.core.$strict> {
  const extra = Object.entries(optional ?? {}).map(([name, schema]) => [name, z.optional(schema)]);
  const shape = { ...required, ...Object.fromEntries(extra) };
  const names = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: ({ code }) => (code === 'unrecognized_keys' ? names : 'an object'),
  }) as never;
}

/** Such as `tracks[2].effects[0].params.q`. */
export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${String(key)}`))
    .join('');
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Returns the checked value, or throws the first mistake. `subject` names the whole value. */
export function validate<Output>(schema: z.ZodMiniType<Output>, value: unknown, subject: string): Output {
  const result = schema.safeParse(value, { reportInput: true, error: () => 'of another form' });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code === 'unrecognized_keys') {
    const path = formatPath([...issue.path, issue.keys[0]]);
    throw new WavedeskError(`${path} is not a known field. The fields here are ${issue.message}.`);
  }
  const path = formatPath(issue.path) || subject;
  // A union that goes by one field names that field, and yet reports the whole object.
  const field = issue.code === 'invalid_union' ? issue.discriminator : undefined;
  const input = field === undefined ? issue.input : (issue.input as Record<string, unknown>)[field];
  if (input === undefined) throw new WavedeskError(`${path} is missing. It must be ${issue.message}.`);
  throw new WavedeskError(`${path} must be ${issue.message}, not ${describeValue(input)}.`);
}
