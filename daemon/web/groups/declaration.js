// A dataset's groups: how they are declared, and how they are shown. Each sorts the rows under public names.

import { h } from "../lib/dom.js";
import { capitalised } from "../lib/format.js";
import { Draft } from "../ui/draft.js";
import { fieldRow, listOf } from "../ui/fields.js";
import { editButton } from "../ui/form.js";
import { card, hint, removable, row } from "../ui/page.js";
import { table } from "../ui/table.js";

/**
 * A group as its form holds it. Names are values here, since they change as they are typed.
 * @typedef {object} Entry
 * @property {keyof typeof SORTINGS} rule
 * @property {string} [name]
 * @property {string} [column]
 * @property {string[]} [values]
 * @property {{name?: string, times: unknown[]}[]} [spans]
 */

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const HOUR = { type: "integer", minimum: 0, maximum: 24, required: true };
const LONGEST_NAME = 64;

/** What a new group starts with. */
const SORTINGS = {
  values: { title: "By a column's values", name: undefined, spans: {} },
  hours: {
    title: "By hours of the day",
    name: "time",
    spans: { morning: [5, 10], day: [10, 16], evening: [16, 22], night: [22, 5] },
  },
  weekdays: {
    title: "By weekdays",
    name: "day",
    spans: { weekday: DAYS.slice(0, 5), weekend: DAYS.slice(5) },
  },
};

/**
 * @param {{name?: string}} own
 * @param {{name?: string}[]} all
 * @param {string} label
 */
function nameField(own, all, label) {
  const check = (/** @type {string} */ text) =>
    all.some((other) => other !== own && other.name === text) ? "That name is taken." : "";
  return new Draft(own).text("name", label, { required: true, maxLength: LONGEST_NAME, check });
}

/** @param {Entry} entry by hours or by weekdays */
function spanFields({ rule, spans = [] }) {
  const choices = DAYS.map((day) => [day, capitalised(day)]);
  const lines = spans.map((span, at) => {
    const { number, ticks } = new Draft(span);
    const remove = editButton("Remove", `Remove name ${at + 1}`, () => spans.splice(at, 1));
    const times =
      rule === "hours"
        ? [number("times/0", "From hour", HOUR), number("times/1", "Until hour", HOUR)]
        : ticks("times", "Days", { choices });
    return h(
      "div",
      { class: "row span" },
      nameField(span, spans, `Name ${at + 1}`),
      times,
      spans.length > 1 && remove,
    );
  });
  return [lines, row(editButton("Add a name", "Add a name", () => spans.push({ times: [] })))];
}

/** @param {Entry[]} entries changed in place */
export function groupsCard(entries) {
  const boxes = entries.map((entry, at) => {
    const { title } = SORTINGS[entry.rule];
    const { text, list } = new Draft(entry);
    const fields = fieldRow(
      nameField(entry, entries, "Name of the group"),
      text("column", "Its column", { required: true, hint: "The heading that it has in your files." }),
      list("values", "Its values", {
        when: entry.rule === "values",
        required: true,
        hint: "With commas between them, or semicolons if a value has a comma.",
        parse: (typed) => listOf(typed, typed.includes(";") ? ";" : ","),
        show: (/** @type {string[]} */ values) =>
          values.join(values.some((value) => value.includes(",")) ? "; " : ", "),
      }),
    );
    const remove = editButton("Remove", `Remove the group: ${title}`, () => entries.splice(at, 1));
    return removable(title, remove, fields, entry.rule !== "values" && spanFields(entry));
  });
  const buttons = Object.entries(SORTINGS).map(([rule, { title, name, spans }]) =>
    editButton(`+ ${title}`, `Add a group: ${title}`, () =>
      entries.push({
        rule: /** @type {Entry["rule"]} */ (rule),
        name: entries.some((other) => other.name === name) ? undefined : name,
        spans: Object.entries(spans).map(([each, times]) => ({ name: each, times: [...times] })),
      }),
    ),
  );
  const about =
    "With groups, a plan can be for some of the people or be fair to all, and a figure can say who gains. " +
    "Their names are public, and cannot be changed later. A row that fits no name is in “other”.";
  return card("Groups (optional)", hint(about), boxes, row(buttons));
}

/**
 * @param {Entry[]} entries
 * @returns {Json | undefined}
 */
export function declaredGroups(entries) {
  const groups = entries.map(({ rule, name, column, values, spans = [] }) => {
    const names = values ?? Object.fromEntries(spans.map((span) => [span.name, span.times]));
    return [name, { column, [rule]: names }];
  });
  return groups.length > 0 ? Object.fromEntries(groups) : undefined;
}

/**
 * Every name that a row can have in a group, with what it stands for.
 * @param {NonNullable<Wire.Dataset["groups"]>[string]} group
 * @returns {[name: string, text: string][]}
 */
export function namesIn({ values = [], hours = {}, weekdays = {} }) {
  const texts = new Map(values.map((name) => [name, name]));
  Object.entries(hours).forEach(([name, [from, to]]) => texts.set(name, `${name} (${from}–${to} h)`));
  Object.entries(weekdays).forEach(([name, days]) =>
    texts.set(name, `${name} (${days.map(capitalised).join(", ")})`),
  );
  return [...texts.set("other", "other")];
}

/** @param {Wire.Dataset} dataset */
export function groupList({ groups = {} }) {
  const list = table("Groups", Object.entries(groups), ([name, group]) => [
    ["Group", name],
    ["Column", group.column],
    [
      "Names",
      namesIn(group)
        .map(([, text]) => text)
        .join(" · "),
      "wrapping",
    ],
  ]);
  return (
    list &&
    card("Groups", list, hint("The names are public. Which of them a row has is as private as the row."))
  );
}
