// What an answer costs, against each limit on money.

import { h } from "../lib/dom.js";
import { capitalised, money } from "../lib/format.js";
import { amounts } from "./page.js";

/** @type {(name: string, spending: {total: number, limit?: number}) => Pairs[number]} */
const line = (name, { total, limit }) => [
  name,
  [h("strong", {}, money(total)), limit !== undefined && ` of ${money(limit)}`],
];

/** @param {Wire.Costs | undefined} costs */
export function moneySpent(costs = []) {
  const lines = costs.flatMap((cost) => {
    const hasOwnTotal = cost.per && costs.some(({ by, per }) => by === cost.by && !per);
    const parts = Object.entries(cost.parts ?? {}).map(([part, spending]) =>
      line(part || `No ${cost.per}`, spending),
    );
    return hasOwnTotal ? parts : [line(`${capitalised(cost.by)} in all`, cost), ...parts];
  });
  return lines.length > 0 && amounts(lines);
}
