import type { LabDatabase } from '../../../db';
import type { Method, Parsed, Result } from '../../../shared/contract';
import type { Files } from '../files';
import type { Jobs } from '../jobs';
import type { Log } from '../log';
import type { Workbench } from '../workbench';

export interface Context {
  db: LabDatabase;
  bench: Workbench;
  jobs: Jobs;
  files: Files;
  log: Log;
}

export type Handlers<Methods extends Method = Method> = {
  [M in Methods]: (input: Parsed<M>) => Result<M> | Promise<Result<M>>;
};
