import { SpelterError } from '../model/errors';

/** A class file, or the Scala signature that goes with it, is cut short or damaged. */
export class ClassFormatError extends SpelterError {
  constructor(
    readonly file: string,
    readonly offset: number,
    readonly problem: string,
  ) {
    super(`${file} is damaged at offset ${offset}: ${problem}. Compile or download it again.`);
  }
}
