import { hasError } from '../../../shared/findings';
import { FLAGS, flagNames, hasFlag, parseFlags } from '../../../shared/flags';
import { powerOutcomes } from '../../../shared/power';
import { checkFlags } from '../../../shared/rules';
import { hex } from '../../../shared/units';
import { LATEST_WDDM, parseWddm, type WddmVersion } from '../../../shared/wddm';
import { optionReader, type Answer, type Register } from '../command';
import { findingLines, table } from '../layout';

function explain(flags: number, wddm: WddmVersion): Answer {
  const findings = checkFlags(flags, wddm);
  const { standby, hibernate } = powerOutcomes(flags, wddm);
  const set = FLAGS.filter(({ name }) => hasFlag(flags, name));
  return {
    failed: hasError(findings),
    json: { value: hex(flags), wddm, flags: flagNames(flags), standby, hibernate, findings },
    lines: [
      `${hex(flags)} on WDDM ${wddm}`,
      ...(set.length > 0
        ? table(set.map(({ mask, name, meaning }) => [hex(mask), name, meaning]))
        : ['  No flag is set']),
      '',
      `Standby:   ${standby}`,
      `Hibernate: ${hibernate}`,
      ...findingLines(findings),
    ],
  };
}

export const decode: Register = (program, { answer }) => {
  program
    .command('decode')
    .description('explain a DXGK_SEGMENTFLAGS value')
    .argument('<flags...>', 'a number such as 0x284, or flag names')
    .option('--wddm <version>', 'the WDDM version', optionReader(parseWddm), LATEST_WDDM)
    .action((words: string[], { wddm }: { wddm: WddmVersion }) => answer(explain(parseFlags(words), wddm)));
};
