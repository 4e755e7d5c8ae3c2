// Starts the dashboard, and shows the page that the URL names.

import { apiEvents } from "./lib/api.js";
import { fill, moveFocus } from "./lib/dom.js";
import { recall } from "./lib/memory.js";
import { findRoute, href, reload } from "./lib/router.js";
import { isOwner, isSignedIn, signIn, signOut } from "./lib/session.js";
import { masthead } from "./ui/masthead.js";
import { errorNotice, notice } from "./ui/notice.js";
import { button, heading, link, row } from "./ui/page.js";
import { datasetView } from "./views/dataset.js";
import { datasetsView } from "./views/datasets.js";
import { groundSetsView, groundSetView } from "./views/ground-sets.js";
import { jobView } from "./views/job.js";
import { jobsView } from "./views/jobs.js";
import { newDatasetView } from "./views/new-dataset.js";
import { newGroundSetView } from "./views/new-ground-set.js";
import { newJobView } from "./views/new-job.js";
import { rehearseView } from "./views/rehearse.js";
import { signInView } from "./views/sign-in.js";
import { tokensView } from "./views/tokens.js";
import { uploadAgentsView } from "./views/upload-agents.js";

/** @type {{path: string, section: string, view: import("./lib/router.js").View, ownerOnly?: boolean}[]} */
const ROUTES = [
  { path: "", section: "", view: datasetsView },
  { path: "datasets/*", section: "", view: datasetView },
  { path: "datasets/*/upload", section: "", view: uploadAgentsView, ownerOnly: true },
  { path: "new-dataset", section: "", view: newDatasetView, ownerOnly: true },
  { path: "ground-sets", section: "ground-sets", view: groundSetsView },
  { path: "ground-sets/*", section: "ground-sets", view: groundSetView },
  { path: "new-ground-set", section: "ground-sets", view: newGroundSetView },
  { path: "rehearse", section: "rehearse", view: rehearseView },
  { path: "new-job", section: "new-job", view: newJobView },
  { path: "jobs", section: "jobs", view: jobsView },
  { path: "jobs/*", section: "jobs", view: jobView },
  { path: "tokens", section: "tokens", view: tokensView, ownerOnly: true },
];

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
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
  if (!route || (route.ownerOnly && !isOwner())) {
    return [heading(route ? "This page is for the owner" : "There is no such page", null), row(homeLink())];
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
