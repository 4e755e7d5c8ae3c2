// The page that adds a file of people's rows to a dataset.

import { labelField } from "../compose/payment.js";
import { get } from "../lib/api.js";
import { canBeSketched, isGeographic, KINDS } from "../lib/catalogue.js";
import { querySchema } from "../lib/contract.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { count, distance, number, percent, rounded, rowsIn, time } from "../lib/format.js";
import { allUploads, named, stored } from "../lib/lists.js";
import { href, reload } from "../lib/router.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { notice, sentence } from "../ui/notice.js";
import { button, card, facts, heading, link, muted, narrow, row } from "../ui/page.js";
import { uploader } from "../upload/uploader.js";
import { uploadTitle } from "./dataset-uploads.js";

/** So many fit a label, whatever their alphabet. */
const MOST_SUGGESTED_LETTERS = 50;
const MOST_NAMED_PERIODS = 4;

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
  const share = strays < rows / 100 ? "under 1%" : percent(strays / rows);
  return notice("info", `${what}: ${count(strays, "row")} (${share}).`);
}

/**
 * @param {Wire.Upload} answer
 * @param {Wire.Dataset} dataset
 */
function judge(answer, dataset) {
  const tally = (/** @type {Record<string, number>} */ rows) =>
    Object.entries(rows)
      .map(([name, howMany]) => `${name}: ${number(howMany)}`)
      .join(" · ");
  const repeated =
    "These rows are already in the dataset. If they are other people, give a batch id under Format.";
  return {
    title: `${count(answer.rows, "row")} read`,
    findings: [
      notice("info", sentence(answer.unit)),
      matchNotice(answer, dataset),
      facts(Object.entries(answer.groups ?? {}).map(([name, rows]) => [`Rows by ${name}`, tally(rows)])),
      answer.duplicate && notice("warning", repeated),
    ],
    verb: answer.duplicate ? null : `Add ${count(answer.rows, "row")} to ${dataset.name}`,
  };
}

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.StoredUpload[]} uploads
 * @param {Json} query
 */
function consequences({ periods }, uploads, { period, replace }) {
  const old = uploads.filter((upload) =>
    replace === "period" ? upload.period === period : upload.id === replace,
  );
  const known = Object.keys(periods ?? {}).slice(-MOST_NAMED_PERIODS);
  const others = known.length > 0 ? ` The latest that exist are ${known.join(", ")}.` : "";
  const start = `This starts the period ${period}, with a budget of its own. A period can never be removed.${others}`;
  return [
    periods && !Object.hasOwn(periods, period) && notice("warning", start),
    old.length > 0 &&
      notice("warning", `This erases the ${rowsIn(old)} of ${old.map(uploadTitle).join(", ")}.`),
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
    !isPublic && muted("The daemon never gives them back, and tells only owners how many there are."),
    row(
      isPublic && link("Explore", href(["explore"], chosen), "button primary"),
      !isPublic &&
        canBeSketched(dataset) &&
        link("Make a sketch to explore", href(["new-sketch"], chosen), "button primary"),
      link("Compose a job", href(["new-job"], chosen), "button"),
      isPublic && link("Rehearse", href(["rehearse"], chosen), "button"),
      button("Upload another file", () => reload()),
    ),
  );
}

/** @type {View} */
export async function uploadAgentsView({ name, query }) {
  /** @type {[Wire.Dataset, Wire.StoredUpload[]]} */
  const [dataset, uploads] = await Promise.all([get(["datasets", name]), allUploads(name)]);
  const { groundSets } = stored;
  const { kind, columns, periods } = dataset;
  const schema = querySchema("post", "/v1/datasets/{name}/agents");
  const usual = named(groundSets, dataset.ground_set)?.name;
  const replaced = uploads.find(({ id }) => id === query.get("replace"));
  const about = new Draft({ ground_set: usual, replace: replaced?.id, period: replaced?.period }, schema);
  const label = labelField(about, "For the list of uploads.");
  const latest = Object.keys(periods ?? {}).at(-1) ?? "2026-04";
  const fields = fieldRow(
    about.text("period", "Period", { when: periods, required: true, hint: `Such as ${latest}. No spaces.` }),
    about.select("ground_set", "Check it against", {
      when: groundSets.length > 0,
      choices: [...(usual ? [] : [[undefined, "Nothing"]]), ...groundSets.map((set) => set.name)],
      hint: "Choose the candidates that go with it, to catch swapped columns and mismatched ids.",
    }),
    about.select("replace", "It replaces", {
      when: uploads.length > 0,
      choices: [
        [undefined, "Nothing: its rows are added"],
        ...(periods ? [["period", "All the rows of its period"]] : []),
        ...uploads.map((upload) => [upload.id, `${uploadTitle(upload)} (${time(upload.at)})`]),
      ],
    }),
    label,
  );
  const roles = [
    ...(columns.coordinates ? [] : KINDS[kind].roles),
    "agent",
    "count",
    ...(dataset.max_weight ? ["weight"] : []),
  ];
  const body = h("div");
  const upload = uploader({
    schema,
    kind,
    columns: roles.filter((role) => !(role in columns)),
    fields,
    suggestion: [label, (file) => [...file.name].slice(0, MOST_SUGGESTED_LETTERS).join("")],
    destination: () => ({
      method: "POST",
      path: ["datasets", name, "agents"],
      query: about.body,
      place: href(["datasets", name]),
    }),
    judge: (answer) => judge(answer, dataset),
    consequences: (sent) => consequences(dataset, uploads, sent),
    onStored(answer) {
      fill(body, nextSteps(answer, dataset, about.body.ground_set));
      moveFocus(body.querySelector("h2"));
    },
  });
  fill(body, upload);
  const lead = [
    "Its rows are added to the dataset ",
    link(name, href(["datasets", name])),
    ". Uploading spends no budget.",
  ];
  return narrow(heading("Upload people's data", lead), body);
}
