// The fields that settle how a file is read. Each edits the query parameter of its name.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { fieldRow } from "../ui/fields.js";
import { folded, hint } from "../ui/page.js";

/**
 * The label of each parameter, and the words for its values if it has a few.
 * @type {Record<string, {label: string, values?: Record<string, string>, kinds?: Wire.Kind[], hint?: string}>}
 */
export const READING = {
  format: {
    label: "Format",
    values: {
      csv: "CSV",
      json: "JSON",
      jsonl: "JSON Lines",
      geojson: "GeoJSON",
      pabulib: "Pabulib",
      kml: "KML",
      preflib: "PrefLib",
      matrixmarket: "MatrixMarket",
      xlsx: "Excel workbook",
      shapefile: "Shapefile",
      npy: "NumPy array",
    },
  },
  separator: {
    label: "Separator",
    values: {
      comma: "Comma",
      semicolon: "Semicolon",
      tab: "Tab",
      pipe: "Pipe",
      space: "Spaces",
      colons: "Two colons",
    },
  },
  header: { label: "Header", values: { true: "Yes", false: "None" } },
  decimal: { label: "Decimal mark", values: { point: "Point", comma: "Comma" } },
  encoding: { label: "Encoding", hint: "Such as windows-1252." },
  skip_lines: { label: "Lines to skip at the top" },
  header_rows: { label: "Rows of the header" },
  totals: { label: "Rows of totals", values: { skip: "Leave them out", keep: "Keep them" } },
  on_error: { label: "Rows that cannot be read", values: { skip: "Leave them out" } },
  sheet: { label: "Sheet of a workbook", hint: "Its name or number." },
  entry: { label: "File in a zip archive" },
  rows: { label: "Path to the rows in JSON", hint: "Such as data.stations." },
  ignore: { label: "Columns to ignore", hint: "With commas between them." },
  axes: {
    label: "Order in one cell",
    values: { latlon: "Latitude first", lonlat: "Longitude first" },
    kinds: ["points"],
  },
  places: {
    label: "Several places in a row",
    hint: "The columns of each one's latitude and longitude, with commas between them.",
    kinds: ["points"],
  },
  unplaced: { label: "Items whose place is empty", values: { keep: "Keep them" } },
  unit: { label: "What a person is", values: { row: "Each row" } },
  prefix: { label: "Text in front of each person's id", hint: "Keeps them apart from earlier files' ids." },
  skip_agents: { label: "People's ids to leave out", hint: "Such as guest." },
  date_format: { label: "Format of dates", hint: "For a group by weekdays. Such as %m/%d/%Y." },
  time_format: { label: "Format of times", hint: "For a group by hours. Such as %I:%M %p." },
  batch: { label: "Batch id", hint: "Says that rows like earlier ones are other people." },
  layout: {
    label: "Layout",
    values: { long: "A row per person and item", wide: "A column per item", list: "A basket per line" },
    kinds: ["baskets", "ratings"],
  },
  list_separator: {
    label: "Between the items of a cell",
    values: { comma: "Comma", semicolon: "Semicolon", pipe: "Pipe", space: "Space", tab: "Tab" },
    kinds: ["baskets"],
  },
  tick: { label: "Text that means chosen", hint: "With a column for each item.", kinds: ["baskets"] },
  values: {
    label: "The values are",
    values: { rating: "Ratings", distance: "Distances" },
    kinds: ["ratings"],
  },
  scale: { label: "Distance that is worth nothing", kinds: ["ratings"] },
};

/**
 * @param {Draft} query
 * @param {string[]} columns the parameters that name one
 * @param {Wire.Kind} [kind] of the dataset
 */
export function readOptions(query, columns, kind) {
  const fields = Object.entries(READING).map(([name, { label, values, kinds, hint: help }]) => {
    const schema = query.schema.properties[name];
    if (!schema || (kind && kinds?.includes(kind) === false)) {
      return null;
    }
    const field = values
      ? query.select
      : ["integer", "number"].includes(schema.type)
        ? query.number
        : query.text;
    const choices = [[undefined, "As usual"], ...Object.entries(values ?? {})];
    return field(name, label, { choices, hint: help });
  });
  return folded(
    "Name the columns, or change how it is read",
    hint("Name a column by its heading, or by its number from 1."),
    fieldRow(columns.map((role) => query.text(role, `${COLUMN_ROLES[role]} column`))),
    folded("Format", fieldRow(fields)),
  );
}
