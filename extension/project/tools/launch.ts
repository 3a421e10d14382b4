/** A program and its arguments, which no shell ever reads. */
export interface Launch {
  command: string;
  args: string[];
  cwd: string;
}
