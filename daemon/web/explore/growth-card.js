// The chart of the share served against the number of items, and the answer to "how many for 80%?".

import { itemNoun } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count, finePercent, number, percent } from "../lib/format.js";
import { curve } from "../ui/curve.js";
import { Draft } from "../ui/draft.js";
import { WHY_OPTIMISTIC } from "../ui/mean.js";
import { badge, button, card, figureLine, hint, legendKey, muted, row } from "../ui/page.js";
import { traceGrowth } from "./growth.js";

/** @typedef {import("./growth.js").Step} Step */

const FIRST_TARGET = 80;

/**
 * @param {Context} context
 * @param {(rank: number) => void} setRank
 */
export function growthCard({ draft, dataset }, setRank) {
  const isEstimate = Boolean(draft.body.sketch);
  const wish = new Draft({ share: FIRST_TARGET });
  const noun = itemNoun(dataset);
  const title = h("h2", {}, `How many ${noun}s are enough?`);
  const verdict = h("div", { class: "row", "aria-live": "polite" });
  const chart = curve([
    legendKey("mean", isEstimate ? "Estimated share" : "Share"),
    legendKey("target", "Target"),
  ]);
  const wanted = wish.number("share", "Target in %", { exclusiveMinimum: 0, maximum: 100, required: true });
  const element = card(
    row(title, isEstimate && badge("Rough, often optimistic", "warning")),
    h("div", { class: "row spread target-row" }, verdict, wanted),
    chart.element,
    isEstimate && hint(`${WHY_OPTIMISTIC} Buy a figure for the plan that you settle on.`),
  );

  /**
   * @param {Step | undefined} current the plan on show
   * @param {number} fewest items that a plan can have
   * @param {(rank: number) => Promise<Step | undefined>} stepAt
   */
  const trace = async (current, fewest, stepAt) => {
    const target = wish.body.share / 100;
    title.textContent = `How many ${noun}s for ${wish.body.share}%?`;
    element.ariaBusy = "true";
    fill(verdict, muted("Working it out…"));
    /** @param {Step[]} steps */
    const onSteps = (steps) => {
      const all = [...steps.filter(({ size }) => size !== current?.size), ...(current ? [current] : [])];
      const drawn = all.map((step) => ({
        at: step.size,
        tick: number(step.size),
        name: `${count(step.size, noun)}: ${percent(step.share)}`,
        mean: step.share,
        flag: step === current && "This plan",
      }));
      chart.show({ axis: `Number of ${noun}s`, points: drawn.sort((a, b) => a.at - b.at), target });
    };
    const size = current?.size ?? 0;
    const { enough, best, isCutShort } = await traceGrowth({ stepAt, fewest, size, target, onSteps });
    if (!best) {
      clear();
    }
    element.ariaBusy = null;
    const reach = (/** @type {Step} */ { size, share }) =>
      ` ${size === 1 ? "reaches" : "reach"} ${isEstimate ? "an estimated " : ""}${finePercent(share)}.`;
    const most = best && ` ${isCutShort ? "So far" : "At best"}, ${count(best.size, noun)}${reach(best)}`;
    const unknown = isCutShort && " The daemon gives no share for further plans of this kind.";
    fill(
      verdict,
      enough
        ? figureLine(count(enough.size, noun), reach(enough))
        : figureLine(isCutShort ? "Not known." : "Out of reach.", most, unknown),
      enough &&
        enough.size !== current?.size &&
        button(`Show ${count(enough.size, noun)}`, () => setRank(enough.size), "small"),
    );
  };
  const clear = () => {
    chart.show(undefined);
    element.ariaBusy = null;
    fill(verdict);
  };
  return { element, trace, clear, wish: wish.body };
}
