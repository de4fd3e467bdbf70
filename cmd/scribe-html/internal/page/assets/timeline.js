// The timeline: every entry, the newest first, with its search and filters.

const FILTERS = ["q", "status", "agent", "from", "to", "file", "added"];

function timelineView() {
  const entries = inScope(timeline);
  const filters = Object.fromEntries(FILTERS.map((name) => [name, route.params.get(name) ?? ""]));
  const total = el("p.total", { role: "status" });
  const results = el("div.results");

  const change = (changes) => {
    Object.assign(filters, changes);
    refresh();
    rewriteAddress(filters);
  };
  const controls = filterControls(entries, filters, change);

  function refresh() {
    const passed = matching(entries, filters);
    const statuses = chosenStatuses(filters);
    const found = statuses.length > 0 ? passed.filter((entry) => statuses.some((status) => hasStatus(entry, status))) : passed;

    controls.update(passed);
    const all = count(entries.length, "entry", "entries");
    total.textContent = found.length === entries.length ? all : `${number(found.length)} of ${all}`;
    results.replaceChildren(...(found.length > 0 ? daysOf(found, wordsOf(filters.q)) : [noEntries(entries)]));
  }

  refresh();
  return [heading("Timeline"), controls.node, el("div.results-head", total, controls.clear), results];
}

function noEntries(entries) {
  if (entries.length > 0) return empty("No entry passes these filters.");
  return empty("Nothing has been logged yet.", 'scribe log append "what you did, and why"');
}

function chosenStatuses(filters) {
  return filters.status.split(",").filter((status) => Object.hasOwn(STATUS_NAMES, status));
}

function daysOf(entries, words) {
  return batched(el("ul.rows.card"), entries, (entry, i) => {
    const date = dateOf(entry.time);
    const startsDay = i === 0 || isoDay(dateOf(entries[i - 1].time)) !== isoDay(date);
    const day = startsDay ? el("li.day", el("h2", fullDay(date)), WEEKDAYS[date.getDay()]) : null;
    return [day, entryRow(entry, { words, time: clock })];
  });
}

// filterControls returns the controls, and a function that brings them in line with the filters.
function filterControls(entries, filters, change) {
  const field = (tag, name, attributes, ...children) =>
    el(tag, { name, ...attributes, input: (event) => change({ [name]: event.target.value }) }, ...children);
  const labelled = (text, control) => el("label.field", el("span", text), control);

  const typed = { autocomplete: "off", spellcheck: "false" };
  const fields = {
    q: field("input", "q", { type: "search", placeholder: "Search the entries", "aria-label": "Search", keydown: leaveSearch, ...typed }),
    agent: field("select", "agent", {}, el("option", { value: "" }, "Anyone"), agentOptions(entries, filters.agent)),
    from: field("input", "from", { type: "date" }),
    to: field("input", "to", { type: "date" }),
    file: field("input", "file", { type: "text", placeholder: "A file or folder", list: "files", ...typed }),
  };
  const chips = statusChips(entries, filters, change);

  const clearAll = () => {
    change(Object.fromEntries(FILTERS.map((name) => [name, ""])));
    fields.q.focus();
  };
  const clear = el("button.text-button", { type: "button", click: clearAll }, "Clear the filters");

  const update = (passed) => {
    for (const [name, control] of Object.entries(fields)) {
      if (control.value !== filters[name]) control.value = filters[name];
    }

    const counts = tally(passed);
    for (const chip of chips) chip.update(counts);
    clear.hidden = FILTERS.every((name) => !filters[name]);
  };

  const node = el("div.filters", { role: "search" },
    el("div.search", icon("search"), fields.q, keyHint("/")),
    el("div.fields",
      labelled("Agent", fields.agent), labelled("File", fields.file), labelled("From", fields.from), labelled("To", fields.to)),
    el("div.chips", { role: "group", "aria-label": "Status" }, chips.map((chip) => chip.node)),
    fileSuggestions(entries));
  return { node, clear, update };
}

function leaveSearch(event) {
  if (event.isComposing || !["Enter", "ArrowDown"].includes(event.key)) return;
  event.preventDefault();
  step(1);
}

// agentOptions lists each agent once, whatever the case of its name.
function agentOptions(entries, chosen) {
  const spellings = new Set();
  for (const entry of entries) spellings.add(entry.agent);

  const names = new Map([...spellings, chosen].filter(Boolean).map((name) => [folded(name), name]));
  return [...names.values()].sort((a, b) => a.localeCompare(b)).map((name) => el("option", { value: name }, name));
}

function fileSuggestions(entries) {
  const most = 500;
  const files = new Set();
  for (const entry of entries) {
    if (files.size >= most) break;
    entry.files?.forEach((file) => files.add(file));
  }
  return el("datalist", { id: "files" }, [...files].sort().map((file) => el("option", { value: file })));
}

// tally counts the entries of each status, as hasStatus has it, and those that the branch adds.
function tally(entries) {
  const counts = Object.fromEntries([...Object.keys(STATUS_NAMES), "added"].map((name) => [name, 0]));
  for (const entry of entries) {
    counts[entry.status ?? "none"]++;
    if (entry.decision) counts.decision++;
    if (entry.added) counts.added++;
  }
  return counts;
}

function statusChips(entries, filters, change) {
  const isChosen = (status) => chosenStatuses(filters).includes(status);
  const toggle = (status) => {
    const chosen = new Set(chosenStatuses(filters));
    if (!chosen.delete(status)) chosen.add(status);
    change({ status: [...chosen].join(",") });
  };

  const counts = tally(entries);
  const chips = Object.keys(STATUS_NAMES).filter((status) => isChosen(status) || counts[status] > 0).map((status) => chip({
    name: status,
    label: STATUS_NAMES[status],
    isOn: () => isChosen(status),
    click: () => toggle(status),
  }));

  if (record.adds) {
    chips.push(chip({
      name: "added",
      label: "New on this branch",
      isOn: () => Boolean(filters.added),
      click: () => change({ added: filters.added ? "" : "1" }),
    }));
  }
  return chips;
}

function chip({ name, label, isOn, click }) {
  const figure = el("span.figure");
  const node = el(`button.chip.tone-${name}`, { type: "button", click }, label, figure);

  const update = (counts) => {
    figure.textContent = number(counts[name]);
    node.setAttribute("aria-pressed", String(isOn()));
  };
  return { node, update };
}
