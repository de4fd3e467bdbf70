// What a branch adds, for its reviewer. The view exists only on a page that was written with --base.

const CHANGE_TONES = new Map([["added", "success"], ["changed", "plan"], ["removed", "error"]]);

function branchView() {
  const adds = record.adds;
  const entries = inScope(timeline).filter((entry) => entry.added);
  const ticks = inScope(adds.ticks);
  const sections = inScope(adds.sections);
  const lead = ["Since it left ", el("code", adds.base), " at the commit ", el("code", shortID(adds.commit)), "."];

  const top = [heading(`What ${record.branch ?? "this branch"} adds`, lead), branchWarnings(adds)];
  if (adds.entries === 0 && !adds.ticks && !adds.sections) return [top, empty("It adds no entry, ticks no item and changes no document.")];

  const link = address("timeline", { added: "1" });
  const stat = (label, value) => el("div.stat", el("span", label), el("strong", number(value)));
  const isCut = adds.entries > timeline.filter((entry) => entry.added).length;

  return [
    top,
    el("div.stats",
      figure(link, "Entries", entries.length, isCut && `newest of ${number(adds.entries)}`),
      stat("Decisions", entries.filter((entry) => entry.decision).length),
      stat("Items ticked", ticks.length),
      stat("Sections changed", sections.length)),
    el("div.pair.unstretched",
      panel("Entries", el("a", { href: link }, "Search them"), entries.length > 0 ? branchEntries(entries) : empty("It adds no entry.")),
      el("div.stack",
        commandsPanel(inScope(adds.commands)),
        ticks.length > 0 && panel("Items ticked", "", batched(el("ul.items.inset"), ticks, itemCard)),
        sections.length > 0 && panel("Sections changed", "", batched(el("ul.rows"), sections, sectionRow)))),
  ];
}

function branchEntries(entries) {
  const claims = new Set(record.adds.claims);

  return batched(el("ul.rows"), entries, (entry) => {
    const row = entryRow(entry);
    if (claims.has(entry.id)) row.querySelector(".byline").append(pill("none", "Names no run"));
    return row;
  });
}

function sectionRow({ project, file, id, heading: title, change }) {
  const isShown = documents.some((doc) => doc.path === file);
  const href = isShown && address("plans", { at: id }, file);

  return el("li.row",
    el("div.row-body",
      el("a.message", { href }, title || "The start of the document"),
      el("p.byline", projectTag(project), el("code", file.split("/").pop()))),
    pill(CHANGE_TONES.get(change) ?? "none", sentence(change)));
}

function branchWarnings({ lost, tombstones = [], findings = [] }) {
  const notice = (tone, title, rows) => rows.length > 0 && el(`section.notice.tone-${tone}`,
    badge(tone),
    el("div", el("h2", title), batched(el("ul"), rows, (row) => row, 10)));

  const removal = ({ kind, entry, project, agent, reason }) => el("li",
    `${sentence(kind.replaceAll("_", " "))}: `,
    entry ? el("code", shortID(entry)) : project,
    agent && `, by ${agent}`,
    reason && `. ${reason}`);
  const finding = ({ file, line, message }) => el("li", sentence(message), " ", el("code", line ? `${file}:${line}` : file));

  const losses = lost > 0 ? [el("li", el("code", "scribe verify --base"), " names each.")] : [];
  return [
    notice("error", `${count(lost, "entry", "entries")} removed or changed without a tombstone`, losses),
    notice("warn", "To review", findings.map(finding)),
    notice("info", "Removed on purpose", tombstones.map(removal)),
  ];
}
