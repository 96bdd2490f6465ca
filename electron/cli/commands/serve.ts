import { integerOption, type Register } from '../command';

export const serve: Register = (program, { answer, globals }) => {
  program
    .command('serve')
    .description("serve the window's page on loopback, and print its address")
    .option('--port <n>', 'the port; 0, the default, picks a free one', integerOption(0, 65535))
    .action(async ({ port }: { port?: number }) => {
      const server = await import('../serve');
      const url = await server.serve({ port, dataDir: globals().dataDir });
      await answer({ json: { url }, lines: [`VidMm Lab is at ${url}`, 'Press Ctrl+C to stop.'] });
    });
};
