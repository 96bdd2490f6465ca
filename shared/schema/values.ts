import * as z from 'zod';
import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { fold, quote, unknownWord, wordReader } from '../spelling';
import { parseAddress, parseInteger, parseSize } from '../units';

/** A value read by one of the lab's own parsers. `json` is what the published JSON Schema says of it. */
export function value<Output>(parse: (input: unknown) => Output, json: z.GlobalMeta): z.ZodType<Output> {
  return z
    .unknown()
    .meta(json)
    .transform((input, context) => {
      try {
        if (input === undefined) throw new InputError('Is required');
        return parse(input);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue({ code: 'custom', message: error.message });
        return z.NEVER;
      }
    });
}

export const NUMBER_OR_TEXT = { type: ['integer', 'string'] };
export const size = value(parseSize, NUMBER_OR_TEXT);
export const address = value(parseAddress, NUMBER_OR_TEXT);
export const positiveSize = size.refine((bytes) => bytes > 0, 'Must be above zero');

export function integer(min: number, max: number): z.ZodType<number> {
  return value((input) => parseInteger(input, min, max), { ...NUMBER_OR_TEXT, minimum: min, maximum: max });
}

export function word<Word extends string>(noun: string, words: readonly Word[]): z.ZodType<Word> {
  return value(wordReader(noun, words), { enum: [...words] });
}

const readBoolean = wordReader('value', ['true', 'false', 'yes', 'no']);
export const boolean = value((input) => ['true', 'yes'].includes(readBoolean(input)), { type: 'boolean' });

function text(longest: number): z.ZodType<string> {
  const parse = (input: unknown): string => {
    if (typeof input === 'object') throw new InputError(`Expected text, but found ${quote(input)}`);
    const trimmed = String(input).trim().normalize('NFC');
    if (trimmed === '') throw new InputError('Must not be empty');
    if (trimmed.length > longest) throw new InputError(`Is longer than the limit of ${longest} characters`);
    return trimmed;
  };
  return value(parse, { type: ['string', 'number'], maxLength: longest });
}
export const name = text(LIMITS.nameLength);
export const note = text(LIMITS.noteLength);

/** The `format` line. A later version is refused by name, since this release cannot know what it means. */
export function format<Format extends string>(current: Format): z.ZodType<Format> {
  const parse = (input: unknown): Format => {
    const found = typeof input === 'string' ? input.trim().toLowerCase() : '';
    if (found === current) return current;
    const isLater = found.startsWith(current.slice(0, current.indexOf('@') + 1));
    throw new InputError(
      isLater
        ? `This release reads ${current}, not ${quote(input)}. Update VidMm Lab`
        : `Expected "${current}", but found ${quote(input)}`,
    );
  };
  return value(parse, { const: current });
}

export function isMapping(input: unknown): input is Record<string, unknown> {
  return typeof input === 'object' && input !== null && !Array.isArray(input);
}

/** A mapping with these keys and no others, in any letter case. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const spellings = new Map(keys.map((key) => [fold(key), key]));
  return z.preprocess((input, context) => {
    if (!isMapping(input)) return input;
    const respelt: Record<string, unknown> = {};
    for (const [given, item] of Object.entries(input)) {
      const key = Object.hasOwn(shape, given) ? given : spellings.get(fold(given));
      if (key === undefined || key in respelt) {
        const message = key ? `"${key}" is given twice` : unknownWord('key', given, keys);
        context.addIssue({ code: 'custom', path: [given], message });
      } else if (item !== undefined) respelt[key] = item;
    }
    return respelt;
  }, z.strictObject(shape));
}

/** A mapping whose keys the user chooses, as pairs: any text is then safe as a key, `__proto__` too. */
export function pairs<Key, Value>(key: z.ZodType<Key>, item: z.ZodType<Value>): z.ZodType<[Key, Value][]> {
  const { $schema, ...additionalProperties } = z.toJSONSchema(item, { io: 'input' });
  return z
    .unknown()
    .meta({ type: 'object', additionalProperties })
    .transform((input, context) => {
      if (!isMapping(input)) {
        context.addIssue({ code: 'custom', message: `Expected a mapping, but found ${quote(input)}` });
        return z.NEVER;
      }
      return Object.entries(input).map(([givenKey, givenItem]): [Key, Value] => {
        const [readKey, readItem] = [key.safeParse(givenKey), item.safeParse(givenItem)];
        for (const { message } of [...(readKey.error?.issues ?? []), ...(readItem.error?.issues ?? [])]) {
          context.addIssue({ code: 'custom', path: [givenKey], message });
        }
        return [readKey.data as Key, readItem.data as Value];
      });
    });
}

/** A list, or one item that stands for a list of one. */
export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.union([z.array(item), item.transform((one) => [one])]);
}
