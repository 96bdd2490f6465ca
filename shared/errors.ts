/** One thing wrong with what a user gave, and where. */
export interface Problem {
  message: string;
  /** The field, such as `segments[0].size`. */
  path?: string;
  file?: string;
  /** Counted from 1. */
  line?: number;
  column?: number;
}

export function describeProblem({ file, line, column, path, message }: Problem): string {
  const position = [line, column].filter((part) => part !== undefined).join(':');
  const place = file ? [file, position].filter(Boolean).join(':') : position && `line ${position}`;
  return [place, path, message].filter(Boolean).join(': ');
}

/** Bad input or usage: exit 2 on the command line, a message in the window, and never a stack trace. */
export class InputError extends Error {
  override name = 'InputError';
  readonly problems: Problem[];

  constructor(cause: string | Problem | Problem[]) {
    const problems = typeof cause === 'string' ? [{ message: cause }] : [cause].flat();
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
