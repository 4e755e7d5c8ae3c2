// Explore, once the data is chosen: every edit asks for a new plan, and the rest of the page follows it.

import { saveDraft } from "../compose/drafts.js";
import { matroidOf } from "../compose/matroid.js";
import { ApiError } from "../lib/api.js";
import { itemNoun, reachOf } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { mistakesIn, onEdit } from "../ui/form.js";
import { changeTitle, freeMean, shortfall } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { errorNotice, notice, warnings } from "../ui/notice.js";
import { button, card, row, stack } from "../ui/page.js";
import { comparison } from "./comparison.js";
import { controls } from "./controls.js";
import { growthCard } from "./growth-card.js";
import { itemBoard } from "./item-board.js";
import { keepPlan } from "./keep.js";
import { marked, marking } from "./marking.js";
import { previewer } from "./previews.js";

/** @typedef {import("../compose/drafts.js").Context} Context */
/** @typedef {import("./comparison.js").Plan} Plan */

/** The curve takes many requests, so it waits until the hand has left the slider. */
const CURVE_PAUSE_MS = 200;
const RETRY_MS = 3000;

/**
 * A sketch may serve the plan on show, and not those that it is set against.
 * @param {unknown} error
 */
function unlessRefused(error) {
  if (error instanceof ApiError && !error.mayPass) {
    return undefined;
  }
  throw error;
}

export class Workspace {
  #context;
  #limits;
  #isMeasured;
  #preview;
  #map;
  #board;
  #growth;
  #status = h("div", { class: "stack tight", "aria-live": "polite" });
  #problems = h("div", { class: "stack tight" });
  #failure = h("div", { class: "failure stack tight" });
  #comparison = h("div");
  #actions = row();
  #round = new AbortController();
  #state = "";
  /** @type {Plan | undefined} */
  #plan;
  /** @type {Plan | undefined} */
  #earlier;

  /**
   * @param {Context} context
   * @param {Plan | undefined} earlier a plan to compare with
   * @param {AbortSignal} signal
   */
  constructor(context, earlier, signal) {
    const { draft, dataset, items } = context;
    this.#context = context;
    this.#earlier = earlier;
    this.#isMeasured = Boolean(dataset.public || dataset.figures);
    this.#preview = previewer(signal);
    const { element: fields, limits, resize } = controls(context, this.#isMeasured);
    const setRank = (/** @type {number} */ rank) => resize(this.#sizesFor(rank));
    this.#limits = limits;
    const marks = marking(draft, () => {
      const pins = marked(draft, "include").length;
      return pins > (limits.rank ?? Infinity) ? setRank(pins) : this.#update();
    });
    this.#map = itemMap(items, signal, {
      plan: { selected: [] },
      axes: dataset.columns.coordinates,
      onPick: marks.pick,
    });
    this.#board = itemBoard(context, marks.toggle, this.#map?.pointerTo);
    this.#growth = this.#isMeasured ? growthCard(context, Boolean(draft.body.sketch), setRank, signal) : null;

    const top = card(null, h("div", { class: "row spread" }, this.#status, this.#actions), this.#problems);
    const tools = h("div", { class: "row spread map-tools" }, this.#map && marks.tools, marks.clear);
    this.#map?.element.prepend(tools);
    const growth =
      this.#growth?.element ?? card(`How many ${itemNoun(dataset)}s are enough?`, figuresAreOff(dataset));
    const grid = h(
      "div",
      { class: `explore${this.#map ? "" : " placeless"}` },
      h("div", { class: "stack plan" }, top, this.#map?.element),
      fields,
      stack(
        this.#comparison,
        this.#map ? [growth, this.#board.element] : [tools, this.#board.element, growth],
      ),
    );
    this.element = stack(grid, this.#failure);
    onEdit(this.element, () => this.#update());
    signal.addEventListener("abort", () => this.#round.abort());
    this.#update();
  }

  /** How many of the plan's items exist already, if it is asked for by what changes. */
  #kept() {
    return (this.#limits.add ?? this.#limits.close) ? this.#plan?.answer.changes?.kept.length : undefined;
  }

  /** @param {number} rank of the whole plan */
  #sizesFor(rank) {
    const kept = this.#kept();
    return kept === undefined ? { rank } : { add: rank - kept };
  }

  /**
   * A kept plan on public data has a mean only if it names a measure.
   * @param {number} [rank] in place of the draft's
   * @returns {Plan["request"]}
   */
  #request(rank) {
    const { draft, items } = this.#context;
    return structuredClone({
      ...(this.#isMeasured && { measure: draft.body.objective }),
      ...draft.body,
      ...(rank && {
        matroid: matroidOf({ ...this.#limits, ...this.#sizesFor(rank) }, items),
        phases: undefined,
      }),
    });
  }

  #update() {
    saveDraft(this.#context.draft, "explore");
    const mistakes = mistakesIn(this.element).join("; ");
    const state = mistakes || JSON.stringify([this.#request(), this.#growth?.wish, this.#earlier]);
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
    this.#follow(wanted).catch((error) => {
      if (wanted.aborted) {
        return;
      }
      this.#state = "";
      this.#fail(errorNotice(error));
      if (error instanceof ApiError && error.mayPass) {
        this.#failure.lastElementChild?.append("Trying again…");
        setTimeout(() => wanted.aborted || this.#update(), RETRY_MS);
      }
    });
  }

  /**
   * Takes away the last plan, which no longer answers what the controls say.
   * @param {HTMLElement | null} reason it stays in view, wherever on the page its cause is
   */
  #fail(reason) {
    fill(this.#failure, reason);
    this.#growth?.clear();
    if (!this.#plan) {
      this.#status.ariaBusy = null;
      fill(this.#status, h("h2", {}, "No plan"));
      fill(this.#problems);
      fill(this.#actions);
      fill(this.#comparison);
      this.#showItems([], undefined);
      this.#board.element.querySelector("td :focus")?.scrollIntoView({ block: "nearest" });
    }
  }

  /**
   * @param {string[]} selected
   * @param {object | undefined} objective
   */
  #showItems(selected, objective) {
    const { draft, dataset } = this.#context;
    const { changes, phases, estimated_loads: loads } = this.#plan?.answer ?? {};
    this.#board.show(selected, phases, loads);
    this.#map?.show({
      selected,
      reach: objective && reachOf(objective, dataset),
      changes: draft.body.baseline && changes,
      loads,
      pinned: marked(draft, "include"),
      banned: marked(draft, "exclude"),
      earlier: objective && this.#earlier?.answer.selected,
    });
  }

  /** @param {AbortSignal} wanted */
  async #follow(wanted) {
    const { dataset } = this.#context;
    const request = this.#request();
    const answer = await this.#preview(request, wanted);
    const changes = request.baseline && answer.changes;
    this.#plan = { request, answer };
    this.#status.ariaBusy = null;
    fill(
      this.#status,
      h(
        "h2",
        {},
        changeTitle(changes, itemNoun(dataset)) || count(answer.selected.length, itemNoun(dataset)),
      ),
      freeMean({ ...answer, changes }),
    );
    fill(
      this.#problems,
      moneySpent(answer.costs),
      shortfall(request.matroid, answer, itemNoun(dataset)),
      warnings(answer),
    );
    fill(this.#failure);
    this.#drawActions();
    this.#showItems(
      changes ? [...changes.new, ...changes.kept] : answer.selected,
      request.measure ?? request.objective,
    );
    await this.#compare(this.#plan, wanted);

    if (this.#growth) {
      /** @param {Partial<Wire.Preview>} preview */
      const stepOf = ({ selected = [], mean, estimated_mean: share = mean }) =>
        share === undefined ? undefined : { size: selected.length, share };
      this.#growth.element.ariaBusy = "true";
      await new Promise((resolve) => setTimeout(resolve, CURVE_PAUSE_MS));
      wanted.throwIfAborted();
      const added = answer.changes?.new.filter((id) => request.include?.includes(id)).length ?? 0;
      const kept = this.#kept();
      const fewest =
        kept === undefined ? Math.max(1, request.include?.length ?? 0) : kept + Math.max(1, added);
      await this.#growth.trace(stepOf(answer), fewest, (rank) =>
        this.#preview(this.#request(rank), wanted).then(stepOf, unlessRefused),
      );
    }
  }

  /** The buttons are made once, so that the keyboard keeps its place. They wait for the plan on show. */
  #drawActions() {
    if (this.#actions.hasChildNodes()) {
      return;
    }
    const { dataset } = this.#context;
    const keep = (/** @type {boolean} */ thenFigure) => this.#plan && keepPlan(this.#plan, thenFigure);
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
   * @param {Plan} plan
   * @param {AbortSignal} wanted
   */
  async #compare(plan, wanted) {
    const earlier = this.#earlier;
    if (!earlier) {
      fill(this.#comparison);
      return;
    }
    // A plan whose items are all pinned is that very set, so this measures it as the current one is.
    const { selected, costs, words } = earlier.answer;
    const same = {
      ...plan.request,
      matroid: { type: "uniform", rank: selected.length },
      include: selected,
      exclude: [],
      phases: undefined,
    };
    const measured =
      this.#isMeasured && selected.length > 0 ? await this.#preview(same, wanted).catch(unlessRefused) : {};
    const stop = button("Stop comparing", () => this.#setAside(undefined), "small");
    const alike = { request: earlier.request, answer: { ...measured, selected, costs, words } };
    fill(this.#comparison, comparison(this.#context, alike, plan, stop));
    if (JSON.stringify(selected) === JSON.stringify(plan.answer.selected)) {
      this.#problems.append(
        notice("info", "This plan is set aside. Change something to see the difference."),
      );
    }
  }
}
