import type { Step } from '../../shared/schema/steps';

/** The steps with each one replaced, inside repeats too. A repeat that is left empty goes. */
function rewriteSteps(steps: readonly Step[], replace: (step: Step) => Step[]): Step[] {
  return steps.flatMap((step) => {
    if (step.op !== 'repeat') return replace(step);
    const inner = rewriteSteps(step.steps, replace);
    return inner.length > 0 ? [{ ...step, steps: inner }] : [];
  });
}

export function withoutOps(steps: readonly Step[], ...ops: Step['op'][]): Step[] {
  return rewriteSteps(steps, (step) => (ops.includes(step.op) ? [] : [step]));
}

export function hasOp(steps: readonly Step[], ...ops: Step['op'][]): boolean {
  return steps.some((step) => (step.op === 'repeat' ? hasOp(step.steps, ...ops) : ops.includes(step.op)));
}
