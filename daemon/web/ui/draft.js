// A request's JSON as it is being filled in. Each control edits one member, and takes its choices, bounds and
// default from that member's schema. So what a form shows is what it sends.

import { schemaFor } from "../lib/contract.js";
import { h } from "../lib/dom.js";
import { labelled, listOf, numberMistake, textMistake } from "./fields.js";
import { hint, row } from "./page.js";

/** @typedef {string | (string | number)[]} Path such as "privacy/epsilon"; a list if a key is a user's text */
/** @typedef {string | [value: unknown, text: string, explanation?: string]} Choice */

/**
 * Any other member overrides the schema's, as `minimum` does.
 * @typedef {object} Known
 * @property {unknown} [when] if it is given and false, there is no control, and the member is removed
 * @property {string} [hint]
 * @property {boolean} [required]
 * @property {(text: string) => string} [check] says what is wrong with text that is not empty
 * @property {(text: string) => unknown} [parse]
 * @property {(value: any) => string} [show]
 * @property {() => void} [onChange] what a choice or a tick does besides setting its member
 * @typedef {Known & Json} Options
 */

/** @param {Path} path */
const keysOf = (path) => (typeof path === "string" ? path.split("/") : path);

/** @type {(object: any, key: string | number) => any} */
const member = (object, key) => (Object.hasOwn(object ?? {}, key) ? (object[key] ?? undefined) : undefined);

/**
 * What is empty is left out, and so is an object that this leaves empty.
 * @param {any} object
 * @param {(string | number)[]} keys
 * @param {any} value
 */
function store(object, [key, ...rest], value) {
  const stored = rest.length > 0 ? store(member(object, key) ?? {}, rest, value) : value;
  const isEmpty = stored instanceof Object ? Object.keys(stored).length === 0 : (stored ?? "") === "";
  if (isEmpty && !Array.isArray(object)) {
    delete object[key];
  } else {
    // Assignment would not do for a category that is called "__proto__".
    Object.defineProperty(object, key, {
      value: stored,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return object;
}

/**
 * A choice's value as its control has it.
 * @param {unknown} value
 */
const keyOf = (value = "") => (value instanceof Object ? JSON.stringify(value) : String(value));

export class Draft {
  /**
   * @param {Json} body changed in place
   * @param {Json} schema
   */
  constructor(body = {}, schema = {}) {
    this.body = body;
    this.schema = schema;
  }

  /**
   * @param {Path} path
   * @returns {any}
   */
  get = (path) => keysOf(path).reduce(member, this.body);

  /** @type {(path: Path, value?: unknown) => void} */
  set = (path, value) => void store(this.body, keysOf(path), value);

  /**
   * @param {Path} path
   * @param {Options} options
   * @returns {Options}
   */
  #rules(path, options) {
    let [value, required] = [this.body, true];
    let schema = schemaFor(this.schema, value);
    for (const key of keysOf(path)) {
      required &&= Boolean(schema.required?.includes(key));
      value = member(value, key);
      const inner = member(schema.properties, key) ?? schema.items ?? (schema.additionalProperties || {});
      schema = schemaFor(inner, value);
    }
    return { ...schema, required, name: keysOf(path).join("/"), ...options };
  }

  /**
   * A kind of control. A member that does not apply gets none, nor does one that this request cannot have.
   * @param {(path: Path, label: string, rules: Options) => HTMLElement | null} build
   * @returns {(path: Path, label: string, options?: Options) => HTMLElement | null}
   */
  #control(build) {
    return (path, label, options = {}) => {
      const { properties, additionalProperties: isOpen = true } = this.schema;
      if (("when" in options && !options.when) || !(isOpen || keysOf(path)[0] in properties)) {
        this.set(path);
        return null;
      }
      return build(path, label, this.#rules(path, options));
    };
  }

  text = this.#control((path, label, rules) => {
    const { name, required, check, parse = String, show = String, input: type = "text" } = rules;
    const placeholder = rules.default === undefined ? rules.placeholder : show(rules.default);
    const input = h("input", { name, type, required, placeholder, autocomplete: "off", spellcheck: "false" });
    // A mistake is kept as it was typed. The form is not sent while there is one.
    const read = () => {
      const text = input.value.trim();
      const mistake = text ? textMistake(text, rules) || check?.(text) : input.value && "Spaces will not do.";
      input.setCustomValidity(mistake ?? "");
      return text && (mistake ? text : parse(text));
    };
    const value = this.get(path) ?? "";
    input.autocapitalize = "off";
    input.value = value === "" ? "" : show(value);
    input.addEventListener("input", () => this.set(path, read()));
    read();
    return labelled(label, input, rules.hint);
  });

  number = this.#control((path, label, rules) => {
    const { unit = 1 } = rules;
    const tidy = (/** @type {number} */ value) => (unit === 1 ? value : Number(value.toPrecision(12)));
    return this.text(path, label, {
      check: (text) => numberMistake(text, rules),
      parse: (text) => (rules.type === "integer" ? Math.ceil : tidy)(Number(text) * unit),
      show: (value) => String(typeof value === "number" ? tidy(value / unit) : value),
      ...rules,
    });
  });

  list = this.#control((path, label, rules) =>
    this.text(path, label, { parse: listOf, show: (value) => [value].flat().join(", "), ...rules }),
  );

  /**
   * A value that is none of the choices is dropped if there is a `prompt`, and is otherwise offered too.
   * @param {Path} path
   * @param {Options} rules with `choices`, unless they are the schema's own
   */
  #choices(path, { choices, enum: values, prompt, default: usual, onChange }) {
    /** @type {Exclude<Choice, string>[]} */
    const all = [...(prompt ? [[undefined, prompt]] : []), ...(choices ?? values)].map((choice) =>
      Array.isArray(choice) ? /** @type {any} */ (choice) : [choice, choice],
    );
    const value = this.get(path);
    const wanted = value ?? (all.some(([each]) => each === undefined) ? undefined : usual);
    let chosen = all.findIndex(([each]) => keyOf(each) === keyOf(wanted));
    if (chosen < 0) {
      chosen = value === undefined || prompt ? 0 : all.push([value, String(value)]) - 1;
      this.set(path, all[chosen]?.[0]);
    }
    const choose = (/** @type {number} */ index) => {
      this.set(path, all[index][0]);
      onChange?.();
    };
    return { all, chosen, choose };
  }

  select = this.#control((path, label, rules) => {
    const { all, chosen, choose } = this.#choices(path, rules);
    /** @type {HTMLSelectElement} */
    const select = h(
      "select",
      { name: rules.name, required: Boolean(rules.prompt), change: () => choose(select.selectedIndex) },
      all.map(([value, text], at) => h("option", { value: keyOf(value), selected: at === chosen }, text)),
    );
    return labelled(label, select, rules.hint);
  });

  /** Like select(), for choices that each need a line of explanation. */
  radios = this.#control((path, legend, rules) => {
    const { all, chosen, choose } = this.#choices(path, rules);
    const labels = all.map(([value, text, explanation], at) => {
      const state = { value: keyOf(value), checked: at === chosen, change: () => choose(at) };
      const input = h("input", { type: "radio", name: rules.name, ...state });
      return h("label", { class: "choice" }, input, h("strong", {}, text), hint(explanation));
    });
    return h("fieldset", {}, h("legend", {}, legend), h("div", { class: "columns" }, labels));
  });

  /** The member is `value`, or true, while the box is ticked. */
  tick = this.#control((path, label, { name, required, onChange, hint: help, value = true }) => {
    const change = () => {
      this.set(path, input.checked ? value : undefined);
      onChange?.();
    };
    const input = h("input", { type: "checkbox", name, checked: Boolean(this.get(path)), required, change });
    return h("div", {}, h("label", { class: "check" }, input, label), help && hint(help));
  });

  /** A list of some of `choices`, which are pairs of a value and its text. Unless it `mayBeEmpty`, one is needed. */
  ticks = this.#control((path, legend, rules) => {
    /** @type {[string, string][]} */
    const choices = rules.choices;
    const ticked = [this.get(path)].flat();
    const inputs = choices.map(([value]) =>
      h("input", { type: "checkbox", name: rules.name, value, checked: ticked.includes(value) }),
    );
    const take = () => {
      const values = inputs.filter((input) => input.checked).map((input) => input.value);
      inputs[0]?.setCustomValidity(values.length > 0 || rules.mayBeEmpty ? "" : "Tick at least one.");
      this.set(path, values);
    };
    take();
    const boxes = inputs.map((input, at) => h("label", { class: "check" }, input, choices[at][1]));
    return h(
      "fieldset",
      { change: take },
      h("legend", {}, legend),
      row(boxes),
      rules.hint && hint(rules.hint),
    );
  });
}
