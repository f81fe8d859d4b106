import { Command, CommanderError } from 'commander';
import { AlreadyExistsError, describeError } from '../../engine/errors.ts';
import manifest from '../../package.json' with { type: 'json' };
import { withReadableNames } from './arguments.ts';
import { UsageError } from './command.ts';
import { COMMANDS } from './commands.ts';
import { note } from './terminal.ts';

async function main(args: string[]): Promise<void> {
  const program = new Command('wavedesk')
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args[0];
  const chosen = Object.hasOwn(COMMANDS, wanted) ? wanted : 'open';
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name, { isDefault: name === 'open' }).description(summary);
    // Only the command that runs is loaded, which keeps start-up short.
    if (name === chosen) (await load()).define(command);
  }
  await program.parseAsync(await withReadableNames(args), { from: 'user' });
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', () => undefined);

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  const message = describeError(error);
  note(`wavedesk: ${error instanceof AlreadyExistsError ? message.replace(/\.$/, ' (--force).') : message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
