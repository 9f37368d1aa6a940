import { native } from '../bridge.js';
import { wrongArgument } from '../exceptions.js';

/** A UUID is its text, which has `toString` and `equals`. */
export const UUID = {
  randomUUID: (): string => native('randomUuid'),
  fromString(text: string): string {
    if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) return text.toLowerCase();
    throw wrongArgument('a UUID', text);
  },
};
