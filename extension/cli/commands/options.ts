import { InvalidArgumentError, Option } from 'commander';

/** `main.ts` acts on it before any command is chosen. Commands declare it so that it parses, and shows in the help. */
export function noServerOption(): Option {
  return new Option('--no-server', 'work in this process, and leave nothing running');
}

export function jsonOption(what: string): Option {
  return new Option('--json', `print ${what} as JSON, and nothing else`);
}

export function wholeNumber(typed: string): number {
  if (!/^\d{1,15}$/.test(typed)) throw new InvalidArgumentError('Give a whole number.');
  return Number(typed);
}

/** The foot of a command's help: each example, then what it does. */
export function examples(rows: Record<string, string>): string {
  const width = Math.max(...Object.keys(rows).map((example) => example.length));
  const lines = Object.entries(rows).map(([example, effect]) => `  ${example.padEnd(width)}  ${effect}`);
  return ['', 'Examples:', ...lines].join('\n');
}
