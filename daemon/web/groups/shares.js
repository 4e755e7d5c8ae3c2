// How well each group or area is served, and what fairness costs.

import { call, noneIfRefused } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { about, capitalised, finePercent, number, percent, whereInWords } from "../lib/format.js";
import { budgetBar } from "../ui/budget.js";
import { table } from "../ui/table.js";

/** @param {any} division a group's name, or an object with a `group` or an `area` */
export const divisionName = (division) => String(division.group ?? division.area ?? division);

/**
 * The worst served come first, and those with no share last. All are listed, since paper has no “Show more”.
 * @template {{mean?: number, agents: number}} Part
 * @param {unknown} division
 * @param {Record<string, Part>} parts
 * @param {(share: number) => string} format
 * @param {(part: Part, name: string) => import("../ui/table.js").Cell[]} more
 */
export function shareTable(division, parts, format, more) {
  const rows = Object.entries(parts)
    .filter(([name, { mean }]) => name !== "other" || mean !== undefined)
    .sort(([, a], [, b]) => (a.mean ?? Infinity) - (b.mean ?? Infinity) || 0);
  const title = divisionName(division);
  return table(`Shares by ${title}`, { rows }, ([name, part]) => [
    [capitalised(title), name, "wrapping"],
    [
      "Served",
      part.mean === undefined ? "Too few to tell" : [format(part.mean), budgetBar(1, part.mean)],
      "numeric",
    ],
    ...more(part, name),
  ]);
}

/**
 * A plan's answer with each part's share. A job gives those only for points, so public data of another kind
 * is asked again.
 * @param {Json} request
 * @param {Partial<Wire.Preview> | undefined} answer
 * @param {unknown} by
 * @param {AbortSignal} signal
 * @returns {Promise<Partial<Wire.Preview> | undefined>}
 */
export async function withShares(
  { dataset, ground_set: items, objective, where, sketch },
  answer,
  by,
  signal,
) {
  if (!answer || answer.parts || !by || sketch || objective.capacity) {
    return answer;
  }
  const { by: costs, limit } = (objective.type === "funding" && answer.costs?.[0]) || {};
  const { selected } = answer;
  const body = {
    dataset,
    ground_set: items,
    objective: { by: costs, limit, ...objective },
    where,
    by,
    selected,
  };
  return call("POST", ["evaluations"], { body, signal }).catch(noneIfRefused);
}

/**
 * The shares that come free with a plan.
 * @param {unknown} by
 * @param {Partial<Wire.Preview>} answer
 * @param {Partial<Wire.Preview>} [plain] the same plan, had it not been fair
 */
export function freeShares(by, answer, plain) {
  const format = answer.estimated_mean === undefined ? finePercent : percent;
  const title = capitalised(answer.words?.noun ?? "people");
  return (
    answer.parts &&
    shareTable(by, answer.parts, format, ({ agents }, name) => {
      const otherwise = plain?.parts?.[name]?.mean;
      return [
        plain && ["Without fairness", otherwise !== undefined && format(otherwise), "numeric"],
        [title, answer.estimated_mean === undefined ? number(agents) : about(agents), "numeric"],
      ];
    })
  );
}

/**
 * @param {Partial<Wire.Preview>} fair
 * @param {Partial<Wire.Preview>} plain
 */
export function priceOfFairness(fair, plain) {
  const digits = Number(fair.estimated_mean === undefined);
  const [own, other] = [fair, plain].map((each) =>
    (100 * Number(each.estimated_mean ?? each.mean)).toFixed(digits),
  );
  const cost = (Number(other) - Number(own)).toFixed(digits);
  const text =
    Number(cost) > 0 ? `Fairness costs ${cost} point${cost === "1" ? "" : "s"}` : "Fairness costs nothing";
  return (
    cost !== "NaN" &&
    h("p", {}, h("strong", {}, text), ` in the total: ${own}% with it, and ${other}% without.`)
  );
}

/**
 * Whom a plan was made for. Nothing if there was nobody to choose between.
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset
 */
export function madeFor({ where, fair, words }, dataset) {
  const whom = where ? `the ${words?.noun} whose ${whereInWords(where)}` : `all ${words?.noun}`;
  const first = fair ? ` It is fair by “${divisionName(fair)}”: the worst served come first.` : "";
  return (
    (where ?? fair ?? dataset?.groups) && h("p", {}, h("strong", {}, `This plan is for ${whom}.${first}`))
  );
}
