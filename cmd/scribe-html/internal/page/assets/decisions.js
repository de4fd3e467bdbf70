// The decisions that stand, each with the chain of those that it replaced.

function decisionsView() {
  const chains = scopedDecisions();
  const top = heading("Decisions", "The decisions that stand, the newest first. Under each are those that it replaced.");
  if (chains.length === 0) {
    return [top, empty("No decision is logged yet.", 'scribe log append "what" --status decision --why "why"')];
  }
  return [top, scopedDisagreements().map(disagreement), batched(el("ul.chains"), chains, decisionCard)];
}

function disagreement({ over, rivals }) {
  const rival = (id) => el("li", entryLink(id, clipped(entryWithID(id).message)), signature(entryWithID(id)));

  return el("section.notice.disagreement.tone-warn", badge("warn"),
    el("div",
      el("h2", "Open disagreement"),
      el("p", "These each replace “", entryLink(over, clipped(entryWithID(over).message)), "”, and all of them stand."),
      el("ul.rivals", rivals.map(rival)),
      el("p.quiet", "To settle it: ", el("code", `scribe log append "what holds" --supersedes ${rivals.map(shortID).join(",")}`))));
}

function signature(entry, ...more) {
  return el("p.byline", el("span.agent", entry.agent), timeElement(entry.time, fullDay), ...more);
}

function decisionCard({ entry: id, replaced = [], absent = [] }) {
  const entry = entryWithID(id);
  const isDisputed = record.disagreements?.some((open) => open.rivals.includes(id));

  const earlier = [
    ...replaced.map(entryWithID).map((old) =>
      el("li", entryLink(old.id, clipped(old.message)), old.why && el("p.why", el("b", "Why "), clipped(old.why)), signature(old))),
    ...absent.map((digits) => el("li", "The entry ", entryLink(digits))),
  ];

  return el("li.card.decision", badge("decision"),
    el("div.row-body",
      el("h2", el("a.message.stop", { href: address("entry", {}, id) }, clipped(entry.message))),
      reasoning(entry),
      signature(entry, projectTag(entry.project), entry.files?.map(fileLink), entryMarks(entry), isDisputed && pill("warn", "Disputed")),
      earlier.length > 0 && el("div.chain", el("h3", "Replaces"), el("ol", earlier))));
}
