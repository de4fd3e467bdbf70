// An entry: as a row of a list, and on a page of its own.

// The most characters of a text that a row shows.
const ROW_TEXT = 600;

function entryLink(id, ...content) {
  return el("a", { href: address("entry", {}, id) }, content.length > 0 ? content : el("code", shortID(id)));
}

function clipped(text, size = ROW_TEXT) {
  return text.length > size ? `${text.slice(0, size).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

// entryRow draws an entry in a list. The words of a search are marked in it.
function entryRow(entry, { words = [], time = moment } = {}) {
  const message = marked(clipped(entry.message), words);
  const next = metaValue(entry, "next");
  const isFound = ([key, value]) => key !== "next" && words.some((word) => folded(`${key}=${value}`).includes(word));
  const facts = metaPairs(entry).filter(isFound);

  return el(entry.supersededBy ? "li.row.superseded" : "li.row",
    badge(statusOf(entry)),
    el("div.row-body",
      el("a.message.stop", { href: address("entry", {}, entry.id) }, entry.emoji && `${entry.emoji} `, message),
      entry.why && el("p.why", el("b", "Why "), marked(clipped(entry.why), words)),
      next && el("p.why", el("b", "Next "), marked(clipped(next), words)),
      el("p.byline",
        el("span.agent", marked(entry.agent, words)),
        timeElement(entry.time, time),
        projectTag(entry.project),
        (entry.files ?? []).slice(0, 3).map(fileLink),
        entry.files?.length > 3 && el("span", `and ${count(entry.files.length - 3, "more file")}`),
        facts.slice(0, 3).map(([key, value]) => el("code", marked(clipped(`${key}=${value}`, 80), words))),
        entryMarks(entry))),
    el("code.id", shortID(entry.id)));
}

function fileLink(path) {
  return el("a.file", { href: address("timeline", { file: path }) }, path);
}

function entryMarks(entry) {
  return [
    entry.added && route.view !== "branch" && pill("added", "New on this branch"),
    entry.damaged && pill("error", "Fails its checksum"),
    isOpenBug(entry) && pill("bug", "Still open"),
    entry.disputed && pill("warn", "Open disagreement"),
    entry.supersededBy && pill("none", "Superseded by", entry.supersededBy.map((id) => entryLink(id))),
  ];
}

function entryList(entries, options) {
  return batched(el("ul.rows"), entries, (entry) => entryRow(entry, options));
}

function entryView() {
  const found = findEntries(route.subject);
  if (found.length > 1) {
    return [heading("Several entries", `Their IDs all start with ${route.subject}.`), el("div.card", entryList(found))];
  }
  if (found.length === 0) {
    const older = record.omitted > 0 ? "older than those that the page keeps, " : "";
    const reasons = `It may be ${older}on another branch, in another project, or redacted.`;
    return [heading("This page has no such entry", reasons), empty("In the repository, ask for it by its ID.", "scribe log show ID")];
  }

  const [entry] = found;
  const status = statusOf(entry);
  return [
    el("header.heading.entry-head",
      el("h1", { tabindex: "-1" }, "Entry ", el("code", shortID(entry.id))),
      copyButton(entry)),
    el("article.card.entry-card",
      el("p.byline", pill(status, icon(status), STATUS_NAMES[status]), entryMarks(entry)),
      el("p.message", entry.emoji && `${entry.emoji} `, entry.message),
      reasoning(entry),
      entryFacts(entry)),
    related("Superseded by", entry.supersededBy),
    related("Supersedes", entry.supersedes),
  ];
}

function reasoning(entry) {
  const parts = [["Why", entry.why], ["What", entry.what], ["How", entry.how]].filter(([, text]) => text);
  return parts.length > 0 && el("dl.reasoning", parts.map(([name, text]) => [el("dt", name), el("dd", text)]));
}

function entryFacts(entry) {
  const fact = (name, value) => value && [el("dt", name), el("dd", value)];
  const day = isoDay(dateOf(entry.time));

  return el("dl.facts",
    fact("Agent", el("a", { href: address("timeline", { agent: entry.agent }) }, entry.agent)),
    fact("Time", el("a", { href: address("timeline", { from: day, to: day }) }, timeElement(entry.time))),
    fact("Project", projectName(entry.project)),
    fact("Log", entry.log),
    fact("Files", entry.files?.map(fileLink)),
    fact("ID", el("code", entry.id)),
    metaPairs(entry).map(([key, value]) => fact(el("code", key), value.includes("\n") ? codeBlock(value) : el("span", value))));
}

function related(title, ids) {
  const row = (id) => (entryWithID(id) ? entryRow(entryWithID(id)) : absentRow(id));
  return ids && panel(title, "", el("ul.rows", ids.map(row)));
}

function absentRow(id) {
  return el("li.row", badge("none", "Absent"), el("p.row-body.quiet", "The entry ", el("code", shortID(id)), " is not on this page."));
}

function copyButton(entry) {
  const link = location.href.split("#")[0] + address("entry", { project: "" }, entry.id);
  const label = el("span", { role: "status" }, "Copy link");

  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      label.textContent = "Copied";
    } catch {
      label.textContent = "Copy it from the address bar";
    }
  };
  return el("button.button", { type: "button", click: copy }, icon("link"), label);
}
