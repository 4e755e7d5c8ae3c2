// Starts the dashboard, and shows the page that the URL names.

import { apiEvents } from "./lib/api.js";
import { fill, moveFocus } from "./lib/dom.js";
import { recall } from "./lib/memory.js";
import { findRoute, href, reload } from "./lib/router.js";
import { isOwner, isSignedIn, mayReadPeople, signIn, signOut } from "./lib/session.js";
import { masthead } from "./ui/masthead.js";
import { errorNotice, notice } from "./ui/notice.js";
import { button, heading, link, row } from "./ui/page.js";
import { transfers } from "./upload/transfers.js";
import { datasetView } from "./views/dataset.js";
import { datasetsView } from "./views/datasets.js";
import { exploreView } from "./views/explore.js";
import { groundSetsView, groundSetView } from "./views/ground-sets.js";
import { jobView } from "./views/job.js";
import { jobsView } from "./views/jobs.js";
import { networksView, networkView, newNetworkView } from "./views/networks.js";
import { newDatasetView } from "./views/new-dataset.js";
import { newFigureView, planFigureView } from "./views/new-figure.js";
import { newGroundSetView } from "./views/new-ground-set.js";
import { newJobView } from "./views/new-job.js";
import { newSketchView } from "./views/new-sketch.js";
import { rehearseView } from "./views/rehearse.js";
import { signInView } from "./views/sign-in.js";
import { tokensView } from "./views/tokens.js";
import { uploadAgentsView } from "./views/upload-agents.js";

const OWNER = { allows: isOwner, refusal: "This page is for the owner" };
const SPENDER = { allows: mayReadPeople, refusal: "Your token is for sketches only" };

/** @type {{path: string, section: string, view: import("./lib/router.js").View, only?: typeof OWNER}[]} */
const ROUTES = [
  { path: "", section: "", view: datasetsView },
  { path: "datasets/*", section: "", view: datasetView },
  { path: "datasets/*/upload", section: "", view: uploadAgentsView, only: OWNER },
  { path: "new-dataset", section: "", view: newDatasetView, only: OWNER },
  { path: "ground-sets", section: "ground-sets", view: groundSetsView },
  { path: "ground-sets/*", section: "ground-sets", view: groundSetView },
  { path: "new-ground-set", section: "ground-sets", view: newGroundSetView },
  { path: "networks", section: "networks", view: networksView },
  { path: "networks/*", section: "networks", view: networkView },
  { path: "new-network", section: "networks", view: newNetworkView, only: OWNER },
  { path: "explore", section: "explore", view: exploreView },
  { path: "new-sketch", section: "explore", view: newSketchView, only: SPENDER },
  { path: "rehearse", section: "rehearse", view: rehearseView, only: SPENDER },
  { path: "new-job", section: "new-job", view: newJobView, only: SPENDER },
  { path: "new-figure", section: "jobs", view: newFigureView, only: SPENDER },
  { path: "jobs", section: "jobs", view: jobsView },
  { path: "jobs/*", section: "jobs", view: jobView },
  { path: "jobs/*/figure", section: "jobs", view: planFigureView, only: SPENDER },
  { path: "tokens", section: "tokens", view: tokensView, only: OWNER },
];

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
header.after(transfers);
let visit = new AbortController();

const homeLink = () => link("Go to the datasets", href([]), "button");

/**
 * @param {ReturnType<typeof findRoute<(typeof ROUTES)[number]>>} place
 * @param {AbortSignal} signal
 * @param {import("./lib/dom.js").Content} reason to sign in
 */
async function pageAt({ route, name, query }, signal, reason) {
  if (!isSignedIn()) {
    return signInView(reason);
  }
  if (!route || route.only?.allows() === false) {
    return [heading(route?.only?.refusal ?? "There is no such page", null), row(homeLink())];
  }
  try {
    return await route.view({ name, query, signal });
  } catch (error) {
    return [
      heading("This page cannot be shown", null),
      errorNotice(error),
      row(button("Try again", reload), homeLink()),
    ];
  }
}

/** @param {import("./lib/dom.js").Content} [reason] to sign in, if nobody is */
async function show(reason) {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const place = findRoute(ROUTES);
  main.ariaBusy = "true";
  main.inert = true;
  const page = await pageAt(place, signal, reason);
  if (signal.aborted) {
    return;
  }
  fill(header, masthead(place.route?.section));
  fill(main, page);
  main.ariaBusy = null;
  main.inert = false;
  const title = main.querySelector("h1");
  document.title = `${title?.textContent} · hushpick`;
  if (isSignedIn()) {
    moveFocus(title);
  } else {
    main.querySelector("input")?.focus();
  }
  scrollTo(0, 0);
}

addEventListener("hashchange", () => show());
apiEvents.addEventListener("unauthorized", () => {
  const wasSignedIn = isSignedIn();
  signOut();
  if (wasSignedIn) {
    void show(notice("warning", "Your token has expired or was revoked. Sign in with another."));
  }
});

const token = recall("token");
await show(token && (await signIn(token).then(() => null, errorNotice)));
