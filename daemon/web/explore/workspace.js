// Explore, once the data is chosen: every edit asks for a new plan, and the rest of the page follows it.

import { questionOf } from "../compose/composer.js";
import { nounFor } from "../lib/catalogue.js";
import { reachInMetres } from "../lib/describe.js";
import { fill, h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { remember } from "../lib/memory.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { mistakesIn, onEdit } from "../ui/form.js";
import { freeMean } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { errorNotice, notice, warnings } from "../ui/notice.js";
import { button, card, row, stack } from "../ui/page.js";
import { comparison } from "./comparison.js";
import { controls, measureOf } from "./controls.js";
import { growthCard } from "./growth-card.js";
import { itemBoard } from "./item-board.js";
import { keepPlan } from "./keep.js";
import { marking } from "./marking.js";
import { previewer } from "./previews.js";

/** @typedef {import("../compose/draft.js").Context} Context */
/** @typedef {import("./comparison.js").Plan} Plan */

/** The curve takes many requests, so it waits until the hand has left the slider. */
const CURVE_PAUSE_MS = 200;

/** Public data is solved with a fixed seed, so that the plan that is kept is the one that was shown. */
const SEED = 1;

export class Workspace {
  #context;
  #sketch;
  #isMeasured;
  #preview;
  #map;
  #board;
  #growth;
  #status = h("div", { class: "stack tight", "aria-live": "polite" });
  #problems = h("div", { class: "stack tight" });
  #comparison = h("div");
  #actions = row();
  #round = new AbortController();
  #state = "";
  /** @type {{request: Wire.JobRequest, answer: Wire.Preview} | undefined} */
  #plan;
  /** @type {Plan | undefined} */
  #earlier;

  /**
   * @param {Context} context
   * @param {string | undefined} sketch its id; none for public data
   * @param {Plan | undefined} earlier a plan to compare with
   * @param {AbortSignal} signal
   */
  constructor(context, sketch, earlier, signal) {
    const { draft, dataset, items } = context;
    this.#context = context;
    this.#sketch = sketch;
    this.#earlier = earlier;
    this.#isMeasured = Boolean(dataset.public || dataset.figures);
    this.#preview = previewer(signal);
    const { element: fields, setRank } = controls(context, this.#isMeasured);
    const marks = marking(draft, setRank, () => this.#update());
    this.#map = itemMap(items, signal, {
      plan: { selected: [] },
      axes: dataset.columns.coordinates,
      onPick: marks.pick,
    });
    this.#board = itemBoard(context, marks.toggle, this.#map?.pointerTo);
    this.#growth = this.#isMeasured ? growthCard(context, Boolean(sketch), setRank, signal) : null;

    const top = card(null, h("div", { class: "row spread" }, this.#status, this.#actions), this.#problems);
    const tools = h("div", { class: "row spread map-tools" }, this.#map && marks.tools, marks.clear);
    this.#map?.element.prepend(tools);
    const growth =
      this.#growth?.element ?? card(`How many ${nounFor(dataset)}s are enough?`, figuresAreOff(dataset));
    this.element = h(
      "div",
      { class: `explore${this.#map ? "" : " placeless"}` },
      h("div", { class: "stack plan" }, top, this.#map?.element),
      fields,
      stack(
        this.#comparison,
        this.#map ? [growth, this.#board.element] : [tools, this.#board.element, growth],
      ),
    );
    onEdit(this.element, () => this.#update());
    signal.addEventListener("abort", () => this.#round.abort());
    this.#update();
  }

  /**
   * @param {number} [rank] in place of the draft's
   * @returns {Wire.JobRequest}
   */
  #request(rank) {
    const { draft } = this.#context;
    const values = rank ? { ...draft.values, rank: String(rank) } : draft.values;
    return {
      ...questionOf({ ...this.#context, draft: { ...draft, values } }),
      ...(this.#sketch ? { sketch: this.#sketch } : { seed: SEED }),
      ...(this.#isMeasured && { measure: measureOf(this.#context) }),
    };
  }

  #update() {
    const { draft } = this.#context;
    remember("draft", draft);
    const mistakes = mistakesIn(this.element).join("; ");
    const state = mistakes || JSON.stringify([this.#request(), draft.values.wanted_share, this.#earlier]);
    if (state === this.#state) {
      return;
    }
    this.#state = state;
    this.#round.abort();
    this.#round = new AbortController();
    const wanted = this.#round.signal;
    this.#plan = undefined;
    if (mistakes) {
      this.#fail(notice("warning", `To see a plan, fill in or correct: ${mistakes}.`));
      return;
    }
    this.#status.ariaBusy = "true";
    this.#follow(wanted).catch((error) => wanted.aborted || this.#fail(errorNotice(error)));
  }

  /**
   * Takes away the last plan, which no longer answers what the controls say.
   * @param {HTMLElement | null} reason
   */
  #fail(reason) {
    fill(this.#problems, reason);
    this.#growth?.clear();
    if (!this.#plan) {
      this.#status.ariaBusy = null;
      fill(this.#status, h("h2", {}, "No plan"));
      fill(this.#actions);
      fill(this.#comparison);
      this.#showItems([], undefined);
    }
  }

  /**
   * @param {string[]} selected
   * @param {Wire.Objective | undefined} objective
   */
  #showItems(selected, objective) {
    const { draft, dataset } = this.#context;
    this.#board.show(selected);
    this.#map?.show({
      selected,
      reach: objective && reachInMetres(objective, dataset),
      pinned: draft.include,
      banned: draft.exclude,
      earlier: objective && this.#earlier?.answer.selected,
    });
  }

  /** @param {AbortSignal} wanted */
  async #follow(wanted) {
    const { dataset } = this.#context;
    const request = this.#request();
    const answer = await this.#preview(request, wanted);
    const measure = request.measure ?? request.objective;
    this.#plan = { request, answer };
    this.#status.ariaBusy = null;
    fill(
      this.#status,
      h("h2", {}, count(answer.selected.length, nounFor(dataset))),
      freeMean(answer, measure, dataset),
    );
    fill(this.#problems, moneySpent(answer.costs), warnings(answer.warnings));
    this.#drawActions();
    this.#showItems(answer.selected, measure);
    await this.#compare(this.#plan, wanted);

    if (this.#growth) {
      /** @param {Wire.Preview} preview */
      const stepOf = ({ selected, mean, estimated_mean: estimate }) => ({
        size: selected.length,
        share: estimate ?? mean ?? 0,
      });
      this.#growth.element.ariaBusy = "true";
      await new Promise((resolve) => setTimeout(resolve, CURVE_PAUSE_MS));
      wanted.throwIfAborted();
      await this.#growth.trace(stepOf(answer), (rank) =>
        this.#preview(this.#request(rank), wanted).then(stepOf),
      );
    }
  }

  /** The buttons are made once, so that the keyboard keeps its place. They wait for the plan on show. */
  #drawActions() {
    if (this.#actions.hasChildNodes()) {
      return;
    }
    const { dataset } = this.#context;
    const keep = (/** @type {boolean} */ thenFigure) =>
      this.#plan && keepPlan(this.#plan.request, thenFigure);
    fill(
      this.#actions,
      button("Compare", () => this.#plan && this.#setAside(this.#plan)),
      !dataset.public && dataset.figures && mayReadPeople() && button("Buy a figure", () => keep(true)),
      button("Keep this plan", () => keep(false), "primary"),
    );
  }

  /** @param {Plan | undefined} plan */
  #setAside(plan) {
    this.#earlier = plan;
    this.#update();
  }

  /**
   * @param {{request: Wire.JobRequest, answer: Wire.Preview}} plan
   * @param {AbortSignal} wanted
   */
  async #compare(plan, wanted) {
    const earlier = this.#earlier;
    if (!earlier) {
      fill(this.#comparison);
      return;
    }
    // A plan whose items are all pinned is that very set, so this measures it as the current one is.
    const { selected, costs } = earlier.answer;
    /** @type {Wire.JobRequest} */
    const same = {
      ...plan.request,
      matroid: { type: "uniform", rank: selected.length },
      include: selected,
      exclude: [],
    };
    const measured = this.#isMeasured && selected.length > 0 ? await this.#preview(same, wanted) : {};
    const stop = button("Stop comparing", () => this.#setAside(undefined), "small");
    const alike = { request: earlier.request, answer: { ...measured, selected, costs } };
    fill(this.#comparison, comparison(this.#context, alike, plan, stop));
    if (JSON.stringify(selected) === JSON.stringify(plan.answer.selected)) {
      this.#problems.append(
        notice("info", "This plan is set aside. Change something to see the difference."),
      );
    }
  }
}
