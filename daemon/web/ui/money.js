// What an answer costs, against each limit on money.

import { h } from "../lib/dom.js";
import { capitalised, money } from "../lib/format.js";

/**
 * @param {string} name
 * @param {Wire.Spending} spending
 */
const line = (name, { total, limit }) =>
  h(
    "div",
    {},
    h("dt", {}, name),
    h("dd", {}, h("strong", {}, money(total)), limit !== undefined && ` of ${money(limit)}`),
  );

/** @param {Wire.Cost[] | undefined} costs */
export function moneySpent(costs = []) {
  const lines = costs.flatMap((cost) => {
    const hasOwnTotal = cost.per && costs.some(({ by, per }) => by === cost.by && !per);
    const parts = Object.entries(cost.parts ?? {}).map(([part, spending]) =>
      line(part || `No ${cost.per}`, spending),
    );
    return hasOwnTotal ? parts : [line(`${capitalised(cost.by)} in all`, cost), ...parts];
  });
  return lines.length > 0 && h("dl", { class: "amounts" }, lines);
}
