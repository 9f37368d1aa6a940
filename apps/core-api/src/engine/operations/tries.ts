import { Turns } from '../isolation/turns.js';
import { CallRecord } from './call-record.js';

/** What an operation carries from one try to the next. */
export class Tries {
  /** The number of the try under way. */
  current = 1;
  /** How many earlier ones ran a handler and lost to another operation. */
  lost = 0;
  /** The items of its batches are handled one by one, since a handler has asked for data during one. */
  oneByOne = false;
  readonly turns: Turns;
  readonly calls = new CallRecord();
  /** The ids that it has made up. Each try gives the same ones, since an outside system may have been told them. */
  readonly ids: string[] = [];

  constructor(scope: string) {
    this.turns = new Turns(scope);
  }
}
