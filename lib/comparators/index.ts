// All that only a recognised comparator needs. It is loaded late, so that importing the package does not pay for it.
export { describePlan, planFor } from './plan';
export { sortedByPlan, sortIndicesByPlan } from './sort-by-plan';
