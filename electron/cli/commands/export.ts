import { profileToFile, type Profile } from '../../../shared/schema/profile';
import { wordReader } from '../../../shared/spelling';
import { writeFileAtomic } from '../../formats/atomic-write';
import { profileToC } from '../../formats/c-export';
import { loadProfile } from '../../formats/documents';
import { jsonPieces } from '../../formats/json-out';
import { profileToYaml } from '../../formats/yaml-out';
import { optionReader, type Register } from '../command';
import { textLines } from '../layout';
import { refuseToOverwrite } from '../out-file';

const WRITERS = {
  c: profileToC,
  yaml: profileToYaml,
  json: (profile: Profile): string => [...jsonPieces(profileToFile(profile))].join(''),
};
type Format = keyof typeof WRITERS;

export const exportProfile: Register = (program, { answer, globals }) => {
  program
    .command('export')
    .description('write a profile as C, YAML or JSON')
    .argument('<profile>', 'a profile file')
    .option(
      '--format <format>',
      'c, yaml (the default) or json',
      optionReader(wordReader('format', Object.keys(WRITERS))),
    )
    .option('--out <file>', 'write to this file, and not to standard output')
    .action((path: string, options: { format?: Format; out?: string }) => {
      const { format = globals().json ? 'json' : 'yaml', out } = options;
      refuseToOverwrite(path, out);
      const profile = loadProfile(path);
      const text = WRITERS[format](profile);
      if (out !== undefined) writeFileAtomic(out, text);
      return answer({
        json: format === 'json' ? profileToFile(profile) : { format, text },
        lines: out === undefined ? textLines(text) : [`Wrote ${out}`],
      });
    });
};
