// The snapshot, and the look-ups that several views need. Its keys are those of package snapshot.

const record = JSON.parse(document.getElementById("record").textContent);
const timeline = record.timeline ?? [];
const documents = record.documents ?? [];
const projectsBySlug = new Map(record.projects.map((project) => [project.slug, project]));

let entriesByID;

// findEntries returns the entries whose ID starts with some digits, or did before it was accepted.
function findEntries(typed) {
  if (!entriesByID) {
    entriesByID = new Map();
    for (const list of [timeline, record.cited ?? []]) {
      for (const entry of list) entriesByID.set(entry.id, entry);
    }
  }

  if (entriesByID.has(typed)) return [entriesByID.get(typed)];

  const digits = typed.toLowerCase();
  if (digits.length < 4) return [];
  return [...entriesByID.values()].filter((entry) => entry.id.startsWith(digits) || entry.formerId?.startsWith(digits));
}

function entryWithID(id) {
  return findEntries(id)[0];
}

function shortID(id) {
  return id.slice(0, 8);
}

function statusOf(entry) {
  if (entry.decision) return "decision";
  return Object.hasOwn(STATUS_NAMES, entry.status) ? entry.status : "none";
}

// inScope keeps the things of the project that the reader chose, if there is one.
function inScope(things = [], slugOf = (thing) => thing.project) {
  const chosen = route.params.get("project");
  return chosen ? things.filter((thing) => slugOf(thing) === chosen) : things;
}

function scopedProjects() {
  return inScope(record.projects, (project) => project.slug);
}

function scopedItems() {
  return scopedProjects().flatMap((project) => (project.items ?? []).map((item) => ({ ...item, project: project.slug })));
}

function scopedDecisions() {
  return inScope(record.decisions, (chain) => entryWithID(chain.entry).project);
}

function scopedDisagreements() {
  return inScope(record.disagreements, (open) => entryWithID(open.over).project);
}

function projectName(slug) {
  return projectsBySlug.get(slug)?.name ?? slug;
}

// projectTag names a project, unless only one is in view.
function projectTag(slug) {
  const isOnlyOne = record.projects.length === 1 || route.params.get("project") === slug;
  return slug && !isOnlyOne && el("span.project-tag", { title: projectName(slug) }, projectName(slug));
}

// isOpenBug reports whether an entry tells of a bug that nothing has closed.
function isOpenBug(entry) {
  if (entry.status !== "bug") return false;

  const name = metaValue(entry, "bug_id") ?? entry.id;
  return Boolean(projectsBySlug.get(entry.project)?.bugs?.some((bug) => bug.id === name));
}

function metaValue(entry, key) {
  return metaPairs(entry).find(([own]) => own === key)?.[1];
}

// metaPairs returns an entry's metadata as pairs of a key and its value.
function metaPairs(entry) {
  const flat = entry.meta ?? [];
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}
