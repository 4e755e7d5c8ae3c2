// Explore, once the data is chosen: every edit asks for a new plan, and the rest of the page follows it.

import { saveDraft } from "../compose/drafts.js";
import { limitsOf, matroidOf } from "../compose/matroid.js";
import { freeShares, priceOfFairness, withShares } from "../groups/shares.js";
import { mayPass, noneIfRefused } from "../lib/api.js";
import { givesShares, itemNoun, reachOf } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { followForm, onEdit, pause } from "../ui/form.js";
import { changeTitle, freeMean, shortfall } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { errorNotice, notice, warnings } from "../ui/notice.js";
import { badge, button, card, row, spread, stack, tightStack } from "../ui/page.js";
import { comparison } from "./comparison.js";
import { controls } from "./controls.js";
import { growthCard } from "./growth-card.js";
import { itemBoard } from "./item-board.js";
import { keepPlan } from "./keep.js";
import { marked, marking } from "./marking.js";
import { previewer } from "./previews.js";

/** @typedef {import("./comparison.js").Plan} Plan */

/** The curve takes many requests, so it waits until the hand has left the slider. */
const CURVE_PAUSE_MS = 200;
const RETRY_MS = 3000;

/** @param {Partial<Wire.Preview>} [preview] */
const stepOf = ({ selected = [], mean, estimated_mean: share = mean } = {}) =>
  share === undefined ? undefined : { size: selected.length, share };

/**
 * @param {Context} context
 * @param {Plan | undefined} earlier a plan to compare with
 */
export function workspace(context, earlier) {
  const { draft, dataset, items } = context;
  const noun = itemNoun(dataset);
  const preview = previewer();
  const status = h("div", { class: "stack tight", "aria-live": "polite" });
  const [problems, failure] = [tightStack(), h("div", { class: "failure stack tight" })];
  const [served, compared] = [h("div"), h("div")];
  /** @type {Plan | undefined} the one on show, while it answers what the controls say */
  let plan;

  const limits = () => limitsOf(draft.body.matroid);
  /** How many of the plan's items exist already, if it is asked for by what changes. */
  const kept = () => ((limits().add ?? limits().close) ? plan?.answer.changes?.kept.length : undefined);
  /** @param {number} rank of the whole plan */
  const matroidFor = (rank) =>
    matroidOf({ ...limits(), ...(kept() === undefined ? { rank } : { add: rank - Number(kept()) }) }, items);
  /** @param {number} rank */
  const setRank = (rank) => {
    draft.set("matroid", matroidFor(rank));
    draft.set("phases"); // they would hold the plan to its old size
    fields.redraw();
  };
  /** Under capacities people compete for sites, so that no group has a share of its own. */
  const mayDivide = () => dataset.kind === "points" && !draft.get("objective/capacity");
  /**
   * A kept plan on public data has a mean only if it names a measure.
   * @returns {Json}
   */
  const requestOf = () =>
    structuredClone({
      ...(growth && { measure: draft.body.objective }),
      ...draft.body,
      ...(!mayDivide() && { by: undefined }),
    });

  const showItems = () => {
    const { request, answer } = plan ?? {};
    const changes = request?.baseline && answer?.changes;
    const selected = changes ? [...changes.new, ...changes.kept] : (answer?.selected ?? []);
    board.show({ ...answer, selected });
    map?.show({
      selected,
      reach: request && reachOf(request.measure ?? request.objective, dataset),
      changes,
      loads: answer?.estimated_loads,
      pinned: marked(draft, "include"),
      banned: marked(draft, "exclude"),
      earlier: plan && earlier?.answer.selected,
    });
  };

  /** @param {Child} reason it stays in view, wherever on the page its cause is */
  const fail = (reason) => {
    fill(failure, reason);
    growth?.clear();
    if (!plan) {
      status.ariaBusy = null;
      fill(status, h("h2", {}, "No plan"));
      fill(problems);
      fill(served);
      fill(compared);
      actions.hidden = true;
      showItems();
      board.element.querySelector("td :focus")?.scrollIntoView({ block: "nearest" });
    }
  };

  /** @param {AbortSignal} wanted */
  const follow = async (wanted) => {
    const request = requestOf();
    const answer = await preview(request, wanted);
    /** @type {(changes: Json) => Promise<Wire.Preview | undefined>} A sketch may serve one plan and not another. */
    const variant = (changes) =>
      preview({ ...request, phases: undefined, ...changes }, wanted).catch(noneIfRefused);
    const changes = request.baseline && answer.changes;
    plan = { request, answer };
    status.ariaBusy = null;
    const title = h("h2", {}, changeTitle(changes, noun) || count(answer.selected.length, noun));
    fill(status, title, freeMean({ ...answer, changes }));
    fill(problems, moneySpent(answer.costs), shortfall(request.matroid, answer, noun), warnings(answer));
    fill(failure);
    actions.hidden = false;
    showItems();

    const { fair, by = fair } = draft.body;
    const unfair = { fair: undefined, by: mayDivide() ? by : undefined };
    const own = await withShares(request, answer, by, wanted);
    const plain = fair && own?.parts && (await withShares(request, await variant(unfair), by, wanted));
    const shares = own && freeShares(by, own, plain);
    const caption = row(h("h2", {}, "Who is served"), request.sketch && badge("Rough", "warning"));
    served.ariaBusy = null;
    fill(served, shares && card(caption, plain && priceOfFairness(answer, plain), shares));

    if (earlier) {
      // A plan whose items are all pinned is that very set, so this measures it as the current one is.
      const { selected, costs, words } = earlier.answer;
      const same = { matroid: { type: "uniform", rank: selected.length }, include: selected, exclude: [] };
      const measured = growth && selected.length > 0 ? await variant({ ...same, ...unfair }) : {};
      const alike = { request: earlier.request, answer: { ...measured, selected, costs, words } };
      const stop = button("Stop comparing", () => setAside(undefined), "small");
      fill(compared, comparison(context, alike, { request, answer }, stop));
      if (JSON.stringify(selected) === JSON.stringify(answer.selected)) {
        problems.append(notice("info", "This plan is set aside. Change something to see the difference."));
      }
    } else {
      fill(compared);
    }

    if (growth) {
      growth.element.ariaBusy = "true";
      await pause(CURVE_PAUSE_MS, wanted);
      const pinned = (kept() === undefined ? answer.selected : (answer.changes?.new ?? [])).filter((id) =>
        request.include?.includes(id),
      );
      const fewest = (kept() ?? 0) + Math.max(1, pinned.length);
      await growth.trace(stepOf(answer), fewest, (rank) =>
        variant({ matroid: matroidFor(rank) }).then(stepOf),
      );
    }
  };

  /** @type {(mistakes: string, wanted: AbortSignal) => Promise<void>} */
  const replan = async (mistakes, wanted) => {
    saveDraft(draft);
    plan = undefined;
    if (mistakes) {
      fail(notice("warning", `To see a plan, fill in or correct: ${mistakes}.`));
      return;
    }
    status.ariaBusy = served.ariaBusy = "true";
    await follow(wanted).catch((error) => {
      if (wanted.aborted) {
        return;
      }
      fail(errorNotice(error));
      if (mayPass(error)) {
        failure.lastElementChild?.append("Trying again…");
        setTimeout(() => wanted.aborted || update(), RETRY_MS);
      }
    });
  };

  /** @param {Plan | undefined} other */
  const setAside = (other) => {
    earlier = other;
    update();
  };
  const actions = row(
    button("Compare", () => plan && setAside(plan)),
    !dataset.public &&
      dataset.figures &&
      mayReadPeople() &&
      button("Buy a figure", () => plan && keepPlan(plan, true)),
    button("Keep this plan", () => plan && keepPlan(plan, false), "primary"),
  );
  actions.hidden = true;
  const fields = controls(context);
  const marks = marking(draft, () => {
    const pins = marked(draft, "include").length;
    return pins > (limits().rank ?? Infinity) ? setRank(pins) : update();
  });
  const map = itemMap(items, {
    plan: { selected: [] },
    axes: dataset.columns.coordinates,
    onPick: marks.pick,
  });
  const board = itemBoard(context, marks.toggle, map?.pointerTo);
  const growth = givesShares(dataset) ? growthCard(context, setRank) : null;

  const tools = h("div", { class: "row spread map-tools" }, map && marks.tools, marks.clear);
  map?.element.prepend(tools);
  fields.element.classList.add("controls");
  const enough = growth?.element ?? card(`How many ${noun}s are enough?`, figuresAreOff(dataset));
  const grid = h(
    "div",
    { class: `explore${map ? "" : " placeless"}` },
    h("div", { class: "stack plan" }, card(spread(status, actions), problems), map?.element),
    fields.element,
    stack(served, compared, map ? [enough, board.element] : [tools, board.element, enough]),
  );
  const element = stack(grid, failure);
  onEdit(element, () => saveDraft(draft));
  const update = followForm(element, () => [draft.body, growth?.wish], replan);
  return element;
}
