// The board: the checklists' items, by whether they wait, are ready or are done.

const COLUMNS = [
  { state: "waiting", title: "Waiting", tone: "none", ifEmpty: "No item waits for another." },
  { state: "ready", title: "Ready", tone: "plan", ifEmpty: "No item is ready." },
  { state: "done", title: "Done", tone: "success", ifEmpty: "No item is ticked yet." },
];

// How each state of evidence looks. Its words come with the snapshot.
const EVIDENCE_LOOKS = new Map([
  ["passed", { tone: "success", icon: "success" }],
  ["failed", { tone: "error", icon: "error" }],
  ["stale", { tone: "warn", icon: "stale" }],
  ["failed_before", { tone: "warn", icon: "error" }],
  ["claimed", { tone: "none", icon: "claimed" }],
]);

function lookOf(evidence) {
  return EVIDENCE_LOOKS.get(evidence.state) ?? { tone: "none", icon: "warn" };
}

function evidenceBadge(evidence) {
  const look = lookOf(evidence);
  return el(`span.badge.tone-${look.tone}`, icon(look.icon));
}

function boardView() {
  const items = scopedItems();
  const untouched = items.filter((item) => item.state === "template");

  return [
    heading("Board", "The items of the checklists. An item is ready once every item that it needs is done."),
    el("div.columns", COLUMNS.map((column) => boardColumn(column, items.filter((item) => item.state === column.state)))),
    untouched.length > 0 && el("details.untouched",
      el("summary", `${count(untouched.length, "open item")} that the template wrote and nobody has touched`),
      batched(el("ul.items"), untouched, itemCard)),
  ];
}

function boardColumn({ state, title, tone, ifEmpty }, items) {
  return el(`section.column.${state}`,
    el(`h2.tone-${tone}`, title, el("span.figure", number(items.length))),
    items.length > 0 ? batched(el("ul.items"), items, itemCard) : empty(ifEmpty));
}

function itemCard(item) {
  const checklist = documents.find((doc) => doc.project === item.project && doc.path.endsWith("/CHECKLIST.md"));
  const href = checklist && address("plans", { at: item.id }, checklist.path);

  return el("li.card.item",
    el("a.message.stop", { href }, item.text),
    el("p.byline", projectTag(item.project), item.phase && el("span", item.phase), item.holder && pill("plan", `Taken by ${item.holder}`)),
    item.waitsFor && el("ul.needs", item.waitsFor.map((id) => el("li", el("b", "Needs "), neededText(item, id)))),
    item.evidence ? itemEvidence(item) : item.proof && el("p.needs", el("b", "Proof "), item.proof));
}

function neededText(item, id) {
  return projectsBySlug.get(item.project).items.find((other) => other.id === id)?.text ?? id;
}

function itemEvidence({ evidence, proof }) {
  const look = lookOf(evidence);
  const isOnlyTheRun = evidence.run && /^run [0-9a-f]+$/.test(proof);

  return el(`div.evidence.tone-${look.tone}`,
    el("p.verdict", icon(look.icon), sentence(evidence.words)),
    evidence.run && entryLink(evidence.run, el("code", clipped(evidence.command, 200))),
    proof && !isOnlyTheRun && el("p.quiet", proof));
}
