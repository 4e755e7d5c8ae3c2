// Finds how the share of people served grows with the number of items, and how many reach a target.

/** @typedef {{size: number, share: number}} Step */

/** It ends at the most items that a plan can have. */
const LADDER = [1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 700, 1000];
const LEAST_DRAWN = 20;

/**
 * @param {object} search
 * @param {(rank: number) => Promise<Step | undefined>} search.stepAt the plan with at most so many items, if
 *   its share can be had
 * @param {number} search.fewest items that a plan can have
 * @param {number} search.size of the plan on show, which the curve must go past
 * @param {number} search.target
 * @param {(steps: Step[]) => void} search.onSteps hears the curve so far
 * @returns {Promise<{enough: Step | undefined, best?: Step, isCutShort: boolean}>} unless it was cut short by a
 *   share that could not be had, no plan is enough if none of these is
 */
export async function traceGrowth({ stepAt, fewest, size, target, onSteps }) {
  /** @type {Step[]} */
  const steps = [];
  let isCutShort = false;
  for (const rank of [fewest, ...LADDER.filter((rung) => rung > fewest)]) {
    const step = await stepAt(rank);
    if (!step) {
      isCutShort = true;
      break;
    }
    steps.push(step);
    onSteps([...steps]);
    const isReached = steps.some(({ share }) => share >= target);
    if (step.size < rank || (isReached && rank >= Math.max(LEAST_DRAWN, 1.25 * size))) {
      break;
    }
  }
  const first = steps.findIndex(({ share }) => share >= target);
  let enough = steps[first];
  let tooFew = steps[first - 1]?.size ?? fewest - 1;
  while (enough && enough.size - tooFew > 1) {
    const rank = Math.floor((tooFew + enough.size) / 2);
    const step = await stepAt(rank);
    if (step && step.share >= target) {
      enough = step;
    } else {
      tooFew = rank;
    }
  }
  return { enough, best: [...steps].sort((a, b) => b.share - a.share)[0], isCutShort };
}
