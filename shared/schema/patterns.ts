/** Regular expressions, as text, with which the published JSON Schemas describe the usual ways to write a value. */

export const WHOLE = '0[xX][0-9A-Fa-f_`]+|[0-9][0-9_]*';
export const SIZE = `(?:${WHOLE}|[0-9]+\\.[0-9]+) *(?:[KkMmGgTt][Ii]?[Bb]|[Bb])?`;

/** Any of the words. JSON Schema has no switch for letter case. */
export function anyCase(words: readonly string[]): string {
  return words.join('|').replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
}

/** Any number of `word`, as in `A | B`. */
export function joined(word: string): string {
  return `(?:(?:${word})(?:[|,+ ]+|$))*`;
}

/** The JSON Schema of a whole number, or of text that matches `pattern`. */
export function numberOrText(pattern: string, more: object = {}): Record<string, unknown> {
  return { type: ['integer', 'string'], minimum: 0, pattern: `^(?:${pattern})$`, ...more };
}
