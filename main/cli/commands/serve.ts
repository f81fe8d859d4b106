import type { DefineCommand } from '../command.ts';
import { numberIn } from '../options/values.ts';
import { serveUntilStopped } from '../serving.ts';

export const define: DefineCommand = (command) => {
  command
    .argument('[session]', "a session's folder or its JSON file")
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', numberIn(0, 65_535, 'whole'))
    .action((session: string | undefined, { port = 0 }: { port?: number }) =>
      serveUntilStopped(session === undefined ? [] : [session], port),
    );
};
