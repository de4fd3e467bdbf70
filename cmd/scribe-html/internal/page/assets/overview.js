// The overview: how the projects stand, and what needs attention.

const PROJECT_TONES = new Map([["in_progress", "plan"], ["complete", "success"], ["blocked", "error"]]);

function overviewView() {
  const projects = scopedProjects();
  const entries = inScope(timeline);
  const commands = inScope(record.commands);
  const title = projects.length === 1 ? projects[0].name : "Overview";

  return [
    heading(title, `The record as it stood on ${moment(dateOf(record.taken))}.`),
    figures(projects),
    el("div.pair", activityPanel(entries), attentionPanel(projects, commands)),
    el("div.projects", batched(el("div.project-grid"), byUrgency(projects), projectCard, 24)),
    el("div.pair",
      panel("Latest entries", el("a", { href: address("timeline") }, "All entries"),
        entries.length > 0 ? entryList(entries.slice(0, 6)) : noEntries(entries)),
      commandsPanel(commands)),
  ];
}

// byUrgency puts the projects that are over last, and otherwise the latest at work first.
function byUrgency(projects) {
  const isOver = (project) => ["complete", "archived", "abandoned"].includes(project.status);
  return [...projects].sort((a, b) => isOver(a) - isOver(b) || (b.lastEntry ?? 0) - (a.lastEntry ?? 0));
}

function figure(href, label, value, aside) {
  return el("a.stat", { href }, el("span", label), el("strong", number(value), aside && el("small", aside)));
}

function figures(projects) {
  const items = scopedItems();
  const ready = items.filter((item) => item.state === "ready").length;
  const waiting = items.filter((item) => item.state === "waiting").length;

  return el("div.stats",
    figure(address("board"), "Items done", sum(projects, (p) => p.done), `of ${number(sum(projects, (p) => p.total))}`),
    figure(address("board"), "Items ready", ready, waiting > 0 && `and ${number(waiting)} waiting`),
    figure(address("decisions"), "Decisions that stand", scopedDecisions().length),
    figure(address("timeline"), "Entries", inScope(timeline).length, record.omitted > 0 && "newest"));
}

function attentionPanel(projects, commands) {
  const concern = (status, href, text, ...facts) =>
    el("li.row.brief", badge(status), el("div.row-body", el("a.message", { href }, clipped(text, 200)), el("p.byline", ...facts)));

  const failed = commands.filter((command) => command.state === "failed").map((command) => () =>
    concern("error", address("entry", {}, command.run), command.command, sentence(command.words)));

  const disputed = scopedDisagreements().map((open) => () =>
    concern("warn", address("decisions"), entryWithID(open.over).message, `Replaced in ${open.rivals.length} ways that disagree`));

  const bugs = projects.flatMap((project) => (project.bugs ?? []).map((bug) => () =>
    concern("bug", bugAddress(bug), bug.title, el("span", "Open bug", bug.severity && `, ${bug.severity}`), projectTag(project.slug))));

  const drifting = projects.filter((project) => project.drifting).map((project) => () =>
    concern("warn", address("plans", { project: project.slug }), "The plans may lag behind the work", projectTag(project.slug)));

  const all = [...failed, ...disputed, ...bugs, ...drifting];
  if (all.length === 0) return panel("Needs attention", "", empty("No failed command, open bug or disagreement."));
  return panel("Needs attention", number(all.length), batched(el("ul.rows"), all, (drawRow) => drawRow(), 3));
}

function bugAddress(bug) {
  if (documents.some((doc) => doc.path === bug.report)) return address("plans", {}, bug.report);
  return entryWithID(bug.id) ? address("entry", {}, bug.id) : address("timeline", { q: `"${bug.id}"` });
}

function projectCard(project) {
  const phase = ({ title, done, total }) => el("li", el("span", title), meter(done, total), el("span.figure", `${done}/${total}`));
  const handOff = project.handOffs?.[0];

  return el("section.card.project",
    el("header",
      ring(project.done, project.total),
      el("div",
        el("h2", el("a.stop", { href: address("board", { project: project.slug }) }, project.name),
          pill(PROJECT_TONES.get(project.status) ?? "none", sentence(project.status.replaceAll("_", " ")))),
        el("p.quiet", clipped(project.description ?? "")))),
    project.phases && batched(el("ul.phases"), project.phases, phase, 8),
    handOff && el("p.hand-off", el("b", "Next "), entryLink(handOff.entry, clipped(handOff.text))),
    el("footer",
      el("p.quiet",
        count(project.entries, "entry", "entries"),
        project.lastEntry && [" up to ", timeElement(project.lastEntry, fullDay)]),
      sparkline(project.daily)));
}

function commandsPanel(commands = []) {
  const row = (command) => {
    const run = entryWithID(command.run);
    return el("li.row", evidenceBadge(command),
      el("div.row-body",
        el("a.message", { href: address("entry", {}, command.run) }, el("code", clipped(command.command, 200))),
        el("p.byline", el("span", sentence(command.words)), run && timeElement(run.time))));
  };

  if (commands.length === 0) return panel("Commands", "", empty("No run of a command is logged.", "scribe run -- COMMAND"));
  return panel("Commands", "", batched(el("ul.rows"), commands, row, 6));
}
