// The bar at the top of every page.

import { h, moveFocus } from "../lib/dom.js";
import { href, reload } from "../lib/router.js";
import { isOwner, isSignedIn, mayReadPeople, session, signOut } from "../lib/session.js";
import { button } from "./page.js";

/** @type {[path: string, title: string, allowed?: () => boolean][]} */
const SECTIONS = [
  ["", "Datasets"],
  ["ground-sets", "Ground sets"],
  ["networks", "Networks"],
  ["explore", "Explore"],
  ["rehearse", "Rehearse", mayReadPeople],
  ["new-job", "New job", mayReadPeople],
  ["jobs", "Jobs"],
  ["tokens", "Tokens", isOwner],
];

/** @param {string | undefined} current the path of a section */
export function masthead(current) {
  const brand = h(
    "a",
    { class: "brand", href: href([]) },
    h("img", { src: "icon.svg", alt: "" }),
    "hushpick",
  );
  if (!isSignedIn()) {
    return [brand];
  }
  const links = SECTIONS.filter(([, , allowed]) => allowed?.() ?? true).map(([path, title]) =>
    h("a", { href: href([path]), "aria-current": path === current && "page" }, title),
  );
  const leave = () => {
    signOut();
    reload();
  };
  const { name, role } = session().me;
  return [
    button("Skip to the content", () => moveFocus(document.querySelector("h1")), "skip"),
    brand,
    h("nav", { "aria-label": "Sections" }, links),
    h(
      "div",
      { class: "account" },
      h("span", {}, name === role ? name : `${name} (${role})`),
      button("Sign out", leave, "small"),
    ),
  ];
}
