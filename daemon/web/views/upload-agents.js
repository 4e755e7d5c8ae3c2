// The page that adds a file of people's rows to a dataset.

import { call } from "../lib/api.js";
import { canBeSketched, isGeographic, KINDS } from "../lib/catalogue.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { count, distance, percent, rounded } from "../lib/format.js";
import { allGroundSets } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { href, reload } from "../lib/router.js";
import {
  checkField,
  fieldRow,
  labelField,
  nameField,
  numberField,
  selectField,
  textField,
} from "../ui/fields.js";
import { announceEdit } from "../ui/form.js";
import { notice, sentence } from "../ui/notice.js";
import { button, card, heading, link, row } from "../ui/page.js";
import { orDetected } from "../upload/options.js";
import { LAYOUTS } from "../upload/reading.js";
import { uploader } from "../upload/uploader.js";

/** @typedef {import("../ui/fields.js").Values} Values */

/** A few strays are usual. More than this share of the rows points to the wrong file or columns. */
const SUSPICIOUS_SHARE = 0.2;

/** So many fit a label, whatever their alphabet. */
const MOST_SUGGESTED_LETTERS = 50;

/**
 * @param {Wire.Upload} answer
 * @param {Wire.Dataset} dataset
 */
function matchNotice({ match, rows }, dataset) {
  if (!match) {
    return null;
  }
  const { ground_set: name, far_distance: far } = match;
  const strays = match.far_rows ?? match.unmatched_rows ?? 0;
  const reach = far !== undefined && (isGeographic(dataset) ? distance(far) : rounded(far));
  if (strays === 0) {
    return notice(
      "success",
      reach ? `Every row is within ${reach} of an item of ${name}.` : `Every row names an item of ${name}.`,
    );
  }
  const what = reach ? `More than ${reach} from every item of ${name}` : `Naming no item of ${name}`;
  const finding = `${what}: ${count(strays, "row")} (${strays < rows / 100 ? "under 1%" : percent(strays / rows)}).`;
  if (strays <= SUSPICIOUS_SHARE * rows) {
    return notice("info", finding);
  }
  const cause = reach
    ? "Are the coordinates swapped, or is it the wrong ground set?"
    : "Do both files use the same ids?";
  return notice(
    "warning",
    h("strong", {}, finding),
    h("p", {}, `${cause} A job would spend budget on a poor answer.`),
  );
}

/**
 * @param {Wire.Upload} answer
 * @param {Wire.Dataset} dataset
 */
function judge(answer, dataset) {
  const repeated =
    "These rows are already in the dataset. If they are other people, give a batch id under Format.";
  return {
    title: `${count(answer.rows, "row")} read`,
    findings: [
      notice("info", sentence(answer.unit)),
      matchNotice(answer, dataset),
      answer.duplicate && notice("warning", repeated),
    ],
    verb: answer.duplicate ? null : `Add ${count(answer.rows, "row")} to ${dataset.name}`,
  };
}

/**
 * @param {Values} query
 * @param {Wire.Kind} kind
 */
function extras(query, kind) {
  const { long, wide } = LAYOUTS;
  const layouts = kind === "baskets" ? LAYOUTS : { long, wide };
  const marks = { comma: "Comma", semicolon: "Semicolon", pipe: "Pipe", space: "Space" };
  const fields = fieldRow(
    textField(query, "batch", "Batch id", { hint: "Says that rows like earlier ones are other people." }),
    ["baskets", "ratings"].includes(kind) && selectField(query, "layout", "Layout", orDetected(layouts)),
    textField(query, "ignore", "Columns to ignore", { hint: "With commas between them." }),
    kind === "baskets" && [
      selectField(query, "list_separator", "Between the items of a cell", orDetected(marks)),
      textField(query, "tick", "Text that means chosen", { hint: "With a column for each item." }),
    ],
    kind === "ratings" && [
      selectField(query, "values", "The values are", [
        ["", "Detect"],
        ["rating", "Ratings"],
        ["distance", "Distances"],
      ]),
      numberField(query, "scale", "Distance that is worth nothing"),
    ],
  );
  return [
    fields,
    checkField(query, "unit", "Each row is a person, though earlier files had ids", { value: "row" }),
  ];
}

/**
 * @param {Wire.Upload} answer
 * @param {Wire.Dataset} dataset
 * @param {string | undefined} groundSet
 */
function nextSteps(answer, dataset, groundSet) {
  const { name, public: isPublic } = dataset;
  const chosen = { dataset: name, ground_set: groundSet || undefined };
  return card(
    answer.duplicate ? `These rows were already in ${name}` : `${count(answer.rows, "row")} added to ${name}`,
    !isPublic &&
      h(
        "p",
        { class: "muted" },
        "The daemon never gives them back, and tells only owners how many there are.",
      ),
    row(
      isPublic && link("Explore", href(["explore"], chosen), "button primary"),
      !isPublic &&
        canBeSketched(dataset) &&
        link("Make a sketch to explore", href(["new-sketch"], chosen), "button primary"),
      link("Compose a job", href(["new-job"], chosen), "button"),
      isPublic && link("Rehearse", href(["rehearse"], chosen), "button"),
      button("Upload another file", reload),
    ),
  );
}

/** @type {import("../lib/router.js").View} */
export async function uploadAgentsView({ name, signal }) {
  /** @type {[Wire.Dataset, Wire.GroundSetSummary[]]} */
  const [dataset, groundSets] = await Promise.all([
    call("GET", ["datasets", name], { signal }),
    allGroundSets(signal),
  ]);
  const { kind, columns } = dataset;
  /** @type {Values} */
  const query = {};
  /** @type {Values} */
  const about = { ground_set: dataset.ground_set };
  const names = groundSets.map((set) => set.name);
  const against = selectField(
    about,
    "ground_set",
    "Check it against",
    dataset.ground_set ? names : [["", "Nothing"], ...names],
    {
      hint: "Choose the candidates that go with it, to catch swapped columns and mismatched ids.",
    },
  );
  const label = labelField(about, "For the list of uploads.");
  const latest = Object.keys(dataset.periods ?? {}).at(-1) ?? "2026-04";
  const open = [
    ...(columns.coordinates ? [] : KINDS[kind].roles),
    "agent",
    "count",
    ...(dataset.max_weight ? ["weight"] : []),
  ];
  const nameable = open.filter((role) => !columns[role]);
  let suggested = "";
  const body = h("div");
  const upload = uploader(
    {
      query,
      columns: nameable,
      roles: [...nameable, "ignored"],
      fields: fieldRow(
        dataset.periods && nameField(about, latest, "period", "Period"),
        groundSets.length > 0 && against,
        label,
      ),
      extras: () => extras(query, kind),
      onFile(file) {
        const input = label.querySelector("input");
        if (input?.value === suggested) {
          input.value = suggested = [...file.name].slice(0, MOST_SUGGESTED_LETTERS).join("");
          announceEdit(input);
        }
      },
      send: (options, dryRun) =>
        call("POST", ["datasets", name, "agents"], {
          ...options,
          query: {
            ...options.query,
            label: about.label,
            period: about.period,
            ...(dryRun && { dry_run: 1, ground_set: about.ground_set }),
          },
        }),
      judge: (/** @type {Wire.Upload} */ answer) => judge(answer, dataset),
      onStored(answer) {
        remember("unfilled", recall("unfilled")?.filter((other) => other !== name) ?? []);
        fill(body, nextSteps(answer, dataset, about.ground_set));
        moveFocus(body.querySelector("h2"));
      },
    },
    signal,
  );
  fill(body, upload);
  const lead = [
    "Its rows are added to the dataset ",
    link(name, href(["datasets", name])),
    ". Uploading spends no budget.",
  ];
  return h("div", { class: "narrow stack" }, heading("Upload people's data", lead), body);
}
