// Starts the dashboard, and shows the page that the URL names.

import { fill, h, moveFocus } from "./lib/dom.js";
import { loadStored } from "./lib/lists.js";
import { recall } from "./lib/memory.js";
import { findRoute, href, leavePage, pageSignal, reload } from "./lib/router.js";
import { isOwner, isSignedIn, mayReadPeople, session, signIn, signOut } from "./lib/session.js";
import { errorNotice, notice } from "./ui/notice.js";
import { button, heading, link, row, stack } from "./ui/page.js";
import { transfers } from "./upload/transfers.js";
import { datasetView } from "./views/dataset.js";
import { datasetsView } from "./views/datasets.js";
import { exploreView } from "./views/explore.js";
import { firstSteps, lacksData } from "./views/first-steps.js";
import { groundSetsView, groundSetView, newGroundSetView } from "./views/ground-sets.js";
import { jobView } from "./views/job.js";
import { jobsView } from "./views/jobs.js";
import { networksView, networkView, newNetworkView } from "./views/networks.js";
import { newDatasetView } from "./views/new-dataset.js";
import { newFigureView, planFigureView } from "./views/new-figure.js";
import { newJobView } from "./views/new-job.js";
import { newSketchView } from "./views/new-sketch.js";
import { rehearseView } from "./views/rehearse.js";
import { signInView } from "./views/sign-in.js";
import { statementView } from "./views/statement.js";
import { tokensView } from "./views/tokens.js";
import { uploadAgentsView } from "./views/upload-agents.js";

const OWNER = { allows: isOwner, refusal: "This page is for the owner" };
const SPENDER = { allows: mayReadPeople, refusal: "Your token is for sketches only" };

/**
 * A page with a title heads a section. The pages after it are in that section. One that `asks` a question
 * needs people and candidates first.
 * @type {{path: string, view: View, title?: string, only?: typeof OWNER, asks?: boolean}[]}
 */
const ROUTES = [
  { path: "", view: datasetsView, title: "Datasets" },
  { path: "datasets/*", view: datasetView },
  { path: "datasets/*/statement", view: statementView, only: OWNER },
  { path: "datasets/*/upload", view: uploadAgentsView, only: OWNER },
  { path: "new-dataset", view: newDatasetView, only: OWNER },
  { path: "ground-sets", view: groundSetsView, title: "Ground sets" },
  { path: "ground-sets/*", view: groundSetView },
  { path: "new-ground-set", view: newGroundSetView },
  { path: "networks", view: networksView, title: "Networks" },
  { path: "networks/*", view: networkView },
  { path: "new-network", view: newNetworkView, only: OWNER },
  { path: "explore", view: exploreView, title: "Explore", asks: true },
  { path: "new-sketch", view: newSketchView, only: SPENDER, asks: true },
  { path: "rehearse", view: rehearseView, title: "Rehearse", only: SPENDER, asks: true },
  { path: "new-job", view: newJobView, title: "New job", only: SPENDER, asks: true },
  { path: "jobs", view: jobsView, title: "Jobs" },
  { path: "jobs/*", view: jobView },
  { path: "jobs/*/figure", view: planFigureView, only: SPENDER },
  { path: "new-figure", view: newFigureView, only: SPENDER },
  { path: "tokens", view: tokensView, title: "Tokens", only: OWNER },
];

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
header.after(transfers);

const homeLink = () => link("Go to the datasets", href([]), "button");

/** @param {ReturnType<typeof findRoute<(typeof ROUTES)[number]>>} place */
async function pageAt({ route, name, query }) {
  if (!isSignedIn()) {
    return signInView();
  }
  if (!route || route.only?.allows() === false) {
    return [heading(route?.only?.refusal ?? "There is no such page", null), row(homeLink())];
  }
  try {
    await loadStored();
    if (route.asks && lacksData()) {
      return [heading("This needs data first", null), firstSteps()];
    }
    return await route.view({ name, query });
  } catch (error) {
    const again = button("Try again", () => reload());
    return [heading("This page cannot be shown", null), errorNotice(error), row(again, homeLink())];
  }
}

/** @param {(typeof ROUTES)[number] | undefined} route of the page on show */
function navigation(route) {
  const section =
    route &&
    ROUTES.slice(0, ROUTES.indexOf(route) + 1)
      .filter(({ title }) => title)
      .at(-1);
  const links = ROUTES.filter(({ title, only }) => title && only?.allows() !== false).map((each) =>
    h("a", { href: href([each.path]), "aria-current": each === section && "page" }, each.title),
  );
  const leave = () => {
    signOut();
    reload();
  };
  const { name, role } = session().me;
  const who = h("span", {}, name === role ? name : `${name} (${role})`);
  return [
    h("nav", { class: "row", "aria-label": "Sections" }, links),
    h("div", { class: "account row hint" }, who, button("Sign out", leave, "small")),
  ];
}

/** @param {Child} [news] */
async function show(news) {
  leavePage();
  const signal = pageSignal();
  const place = findRoute(ROUTES);
  // A choice that rebuilds its page keeps the keyboard.
  const chooser = CSS.escape(main.querySelector("select:focus")?.getAttribute("name") ?? "");
  main.ariaBusy = "true";
  main.inert = true;
  const page = await pageAt(place);
  if (signal.aborted) {
    return;
  }
  const skip = button("Skip to the content", () => moveFocus(title), "skip");
  const brand = h(
    "a",
    { class: "brand row", href: href([]) },
    h("img", { src: "icon.svg", alt: "" }),
    "hushpick",
  );
  fill(header, isSignedIn() ? [skip, brand, navigation(place.route)] : brand);
  fill(main, page);
  if (!isSignedIn()) {
    fill(transfers); // the names of the owner's files are not for the next user
  }
  main.ariaBusy = null;
  main.inert = false;
  const [title, told] = [main.querySelector("h1"), stack(news)];
  title?.closest(".heading")?.after(told);
  document.title = `${title?.textContent} · hushpick`;
  /** @type {HTMLElement | null} */
  const control = main.querySelector(`.sign-in input, select[name="${chooser}"]`);
  if (control) {
    control.focus();
  } else {
    moveFocus(news ? told : title);
  }
  scrollTo(0, 0);
}

addEventListener("hashchange", () => show());
addEventListener("reload", (event) => show(/** @type {CustomEvent} */ (event).detail));
addEventListener("unauthorized", () => {
  const wasSignedIn = isSignedIn();
  signOut();
  if (wasSignedIn) {
    reload(notice("warning", "Your token has expired or was revoked. Sign in with another."));
  }
});

const token = recall("token");
await show(token && (await signIn(token).then(() => null, errorNotice)));
