import type { BudgetGroup } from '../../shared/report';

export const BUDGET_GROUPS: Record<BudgetGroup, string> = {
  local: 'Local',
  nonLocal: 'Non-local',
  applicationTarget: 'ApplicationTarget',
};
