// The frame around the views: addresses, navigation, keys and colours.

const VIEWS = new Map([
  ["overview", { title: "Overview", draw: overviewView }],
  ["board", { title: "Board", draw: boardView }],
  ["decisions", { title: "Decisions", draw: decisionsView }],
  ["timeline", { title: "Timeline", draw: timelineView }],
  ["plans", { title: "Plans", draw: plansView }],
  ["branch", { title: "Branch", draw: branchView }],
  ["entry", { title: "Entry", draw: entryView, under: "timeline" }],
]);

// The address is "#VIEW/SUBJECT?PARAMS", and all that a view shows follows from it.
let route;
let main;
let tabs;
let projectChoice;

// The view that an entry was opened from, so that going back finds it as it was.
let left;

function start() {
  if (!record.adds) VIEWS.delete("branch");
  route = readRoute();
  main = el("main");
  document.body.append(el("button.skip", { type: "button", click: focusHeading }, "Skip to the content"), sidebar(), main);

  restoreTheme();
  addEventListener("hashchange", navigate);
  addEventListener("keydown", handleKey);
  draw();
  requestAnimationFrame(() => setTimeout(prepareSearch));
}

function readRoute() {
  const [, name, subject = "", query = ""] = location.hash.match(/^#?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/);
  const params = new URLSearchParams(query);
  if (!projectsBySlug.has(params.get("project"))) params.delete("project");

  const home = record.adds ? "branch" : "overview";
  return { view: VIEWS.has(name) ? name : home, subject: decoded(subject), params, hash: location.hash };
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // A link that was cut short names nothing, and its view says so.
  }
}

// address returns the link to a view. The chosen project stays chosen.
function address(view, params = {}, subject = "") {
  const given = Object.entries({ project: route.params.get("project"), ...params }).filter(([, value]) => value);
  const path = subject && `/${subject.split("/").map(encodeURIComponent).join("/")}`;
  return `#${view}${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`;
}

// rewriteAddress notes a view's new state without adding a step to the history.
function rewriteAddress(params) {
  history.replaceState(null, "", address(route.view, params, route.subject));
  route = readRoute();
}

function navigate() {
  const from = { hash: route.hash, view: route.view, nodes: [...main.children], top: scrollY, focus: document.activeElement };
  route = readRoute();

  if (from.view === "entry" && left?.hash === route.hash) {
    draw(left.nodes);
    left.focus.focus({ preventScroll: true });
    scrollTo(0, left.top);
    return;
  }

  if (from.view !== "entry") left = from;
  scrollTo(0, 0);
  draw();
  if (from.focus !== projectChoice && !main.contains(document.activeElement)) focusHeading();
}

function draw(nodes) {
  const view = VIEWS.get(route.view);
  main.className = route.view;
  main.replaceChildren();
  fill(main, [nodes ?? [notices(), view.draw()]]);
  document.title = `${view.title} · ${record.repository}`;

  for (const [name, tab] of tabs) {
    tab.href = address(name);
    tab.setAttribute("aria-current", name === (view.under ?? route.view) ? "page" : "false");
  }
  projectChoice.value = route.params.get("project") ?? "";

  const target = main.querySelector(".target");
  if (target) {
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }
}

function focusHeading() {
  main.querySelector("h1")?.focus({ preventScroll: true });
}

function notices() {
  const texts = noticesOfView();
  if (texts.length === 0) return null;

  const rows = batched(el("ul"), texts, (text) => el("li", sentence(text)), 5);
  return el("aside.notice.tone-warn", { "aria-label": "Notices" }, badge("warn"), el("div", rows));
}

function noticesOfView() {
  if (route.view === "board") return scopedProjects().flatMap((project) => project.damage ?? []);
  return ["overview", "timeline", "branch"].includes(route.view) ? record.notices ?? [] : [];
}

function sidebar() {
  const listed = [...VIEWS].filter(([, view]) => !view.under);
  tabs = new Map(listed.map(([name, view], i) => [name, el("a", icon(name), view.title, keyHint(String(i + 1)))]));

  projectChoice = el("select", { "aria-label": "Project", hidden: record.projects.length === 1, change: chooseProject },
    el("option", { value: "" }, "All projects"),
    record.projects.map((project) => el("option", { value: project.slug }, project.name)));

  const theme = "Switch between light and dark";
  return el("header.sidebar",
    el("div.brand", el("span.logo", icon("logo")), el("div", el("strong", record.repository), el("span", record.branch))),
    projectChoice,
    el("nav", { "aria-label": "Views" }, [...tabs.values()]),
    el("div.colophon",
      el("p", "Written by scribe on", el("br"), timeElement(record.taken)),
      el("button.button.theme", { type: "button", "aria-label": theme, title: theme, click: switchTheme }, icon("theme"))));
}

function keyHint(key) {
  return el("kbd", { "aria-hidden": "true" }, key);
}

function chooseProject() {
  const view = VIEWS.get(route.view).under ?? route.view;
  const filters = route.view === "timeline" ? Object.fromEntries(route.params) : {};
  location.hash = address(view, { ...filters, project: projectChoice.value });
}

function handleKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;

  const tab = /^[1-9]$/.test(event.key) && [...tabs.values()][event.key - 1];
  if (tab) tab.click();
  else if (event.key === "/") focusSearch();
  else if (event.key === "j") step(1);
  else if (event.key === "k") step(-1);
  else return;
  event.preventDefault();
}

function focusSearch() {
  if (route.view !== "timeline") {
    history.pushState(null, "", address("timeline"));
    navigate();
  }
  main.querySelector("input[type=search]").select();
}

// step moves the focus to the link of the next or the previous row.
function step(by) {
  const stops = [...main.querySelectorAll(".stop, .more:not([hidden])")].filter((stop) => stop.offsetParent);
  const at = stops.indexOf(document.activeElement);
  stops[Math.max(at + by, 0)]?.focus();
}

const THEME_KEY = "scribe-theme";

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (document.documentElement.dataset.theme ?? system) === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;

  // Going back to the system's colours follows the system again.
  withStorage((storage) => (theme === system ? storage.removeItem(THEME_KEY) : storage.setItem(THEME_KEY, theme)));
}

function restoreTheme() {
  const theme = withStorage((storage) => storage.getItem(THEME_KEY));
  if (theme) document.documentElement.dataset.theme = theme;
}

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null; // A sandboxed frame has no storage, and the choice then lasts until the page is closed.
  }
}
