import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { findRoot } from '../project/find-root';
import { withCaseOnDisk } from '../store/path-case';
import { BuildFailed } from './building';
import type { Call, Outcome, Streams } from './call';
import { abiCommand } from './commands/abi';
import { adviseCommand } from './commands/advise';
import { buildCommand } from './commands/build';
import { classpathCommand } from './commands/classpath';
import { cleanCommand } from './commands/clean';
import { consoleCommand } from './commands/console';
import { docCommand } from './commands/doc';
import { graphCommand } from './commands/graph';
import { impactCommand } from './commands/impact';
import { importCommand } from './commands/import';
import { initCommand } from './commands/init';
import { inspectCommand } from './commands/inspect';
import { noServerOption } from './commands/options';
import { reportCommand } from './commands/report';
import { replayCommand } from './commands/replay';
import { runCommand } from './commands/run';
import { stateCommand } from './commands/state';
import { stopCommand } from './commands/stop';
import { testCommand } from './commands/test';
import { timesCommand } from './commands/times';
import { verifyCommand } from './commands/verify';
import { whyCommand } from './commands/why';
import { zincCommand } from './commands/zinc';
import { Context, type Services } from './context';
import { explain } from './explain';
import { linesOf, styled } from './terminal/output';

/** In the order of `--help`. Those that `main.ts` names run in the server, and the rest in the caller's process. */
const COMMANDS: Record<string, Record<string, (context: Context) => Command>> = {
  'Build:': { build: buildCommand, verify: verifyCommand, clean: cleanCommand },
  'Use:': { test: testCommand, run: runCommand, console: consoleCommand, doc: docCommand, classpath: classpathCommand },
  'Explain:': {
    why: whyCommand,
    impact: impactCommand,
    times: timesCommand,
    advise: adviseCommand,
    graph: graphCommand,
    report: reportCommand,
    replay: replayCommand,
    zinc: zincCommand,
  },
  'Class files:': { inspect: inspectCommand, abi: abiCommand },
  'Set up:': { import: importCommand, init: initCommand, state: stateCommand, stop: stopCommand },
};

const EXAMPLES = `
Examples:
  spelter build                  compile what is out of date
  spelter why Cart.scala         why the last build compiled it, or spared it
  spelter impact Money.plus      what a change to it would compile
  spelter help build             a command's options, with examples

Exit status: 0 success, 1 a fault in the code or a failed check, 2 anything else.`;

/** Performs one use of the command. It never rejects: every failure becomes a message and an exit status. */
export async function runCall(given: Call, streams: Streams, services: Services): Promise<Outcome> {
  const call = { ...given, cwd: withCaseOnDisk(given.cwd) };
  const context = new Context(call, await findRoot(call.cwd, call.env).catch(() => call.cwd), streams, services);
  try {
    await programOf(context).parseAsync(call.argv.length === 0 ? ['--help'] : call.argv, { from: 'user' });
    return context.outcome;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return { status: 0 };
    if (error instanceof BuildFailed) {
      if (context.printsJson) context.out.json(error.report);
      return context.outcome;
    }
    printFailure(context, error);
    return { status: 2 };
  } finally {
    context.progress.clear();
  }
}

function programOf(context: Context): Command {
  const { out, err } = context;
  const program = new Command('spelter')
    .description('Builds Scala and Java incrementally, and shows why each file was compiled.')
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand(true)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      writeOut: out.write,
      writeErr: err.write,
      outputError: () => undefined,
      getOutHelpWidth: () => out.columns ?? 100,
      getErrHelpWidth: () => err.columns ?? 100,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    });
  // Setting up every command would cost each build more than its lock does.
  const [named = ''] = context.call.argv;
  const isKnown = Object.values(COMMANDS).some((commands) => Object.hasOwn(commands, named));
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    for (const [name, commandOf] of Object.entries(commands)) {
      if (isKnown && name !== named) continue;
      program.addCommand(takingNoServer(commandOf(context)).copyInheritedSettings(program).helpGroup(heading));
    }
  }
  return program;
}

/** A script may give the option to every command, also to one that uses no server. */
function takingNoServer(command: Command): Command {
  if (command.commands.length > 0) command.commands.forEach(takingNoServer);
  else if (!command.options.some(({ long }) => long === '--no-server')) command.addOption(noServerOption().hideHelp());
  return command;
}

function printFailure(context: Context, error: unknown): void {
  const { call, out, err } = context;
  const message = messageFor(context, error);
  const [first = '', ...rest] = linesOf(message);
  err.lines([[styled('red', 'spelter:'), ` ${first}`], ...rest]);
  if (call.env.SPELTER_DEBUG && error instanceof Error) err.lines(linesOf(error.stack ?? ''));
  if (context.printsJson) out.json({ ok: false, error: message });
}

function messageFor({ signal }: Context, error: unknown): string {
  if (error instanceof CommanderError) {
    const problem = error.code === 'commander.help' ? 'give one of the commands above' : error.message;
    return `${problem
      .replace(/^error: /, '')
      .replace(/\.?\n\((.*)\)$/, '. $1')
      .replace(/(?<![.?])$/, '.')} See "spelter --help".`;
  }
  return signal.aborted ? 'Cancelled.' : explain(error);
}
