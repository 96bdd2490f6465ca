import { runCli } from '../cli';

export async function cli(...argv: string[]) {
  const streams = { out: '', err: '' };
  const code = await runCli(argv, {
    out: async (text) => Boolean((streams.out += text)),
    err: (text) => void (streams.err += text),
  });
  return { code, ...streams };
}

/** Parsing all of standard output shows that it holds one document and nothing else. */
export async function cliJson(...argv: string[]) {
  const { code, out, err } = await cli(...argv, '--json');
  if (code === 2) throw new Error(err);
  return { code, json: JSON.parse(out) };
}

export const profile = (name: string) => `examples/profiles/${name}.yaml`;
export const scenario = (name: string) => `examples/scenarios/${name}.yaml`;
