// Which entries pass the timeline's filters.

function folded(text) {
  return text.toLowerCase().normalize("NFC");
}

// wordsOf parts a search into words. What stands in double quotes is one word.
function wordsOf(query) {
  return [...folded(query).matchAll(/"([^"]+)"?|([^\s"]+)/g)].map((match) => match[1] ?? match[2]);
}

// searchText is all that a search looks in. It is made when it is first needed.
function searchText(entry) {
  if (entry.text === undefined) {
    let text = `${entry.message}\n${entry.agent}\n${entry.why ?? ""}\n${entry.what ?? ""}\n${entry.how ?? ""}`;
    for (const file of entry.files ?? []) text += `\n${file}`;
    for (let i = 0; i < entry.meta?.length; i += 2) text += `\n${entry.meta[i]}=${entry.meta[i + 1]}`;
    entry.text = folded(text);
  }
  return entry.text;
}

// prepareSearch makes the texts in short turns, so that the first key does not wait for them all.
function prepareSearch(from = 0) {
  const to = Math.min(from + 4000, timeline.length);
  for (let i = from; i < to; i++) searchText(timeline[i]);
  if (to < timeline.length) setTimeout(prepareSearch, 0, to);
}

function hasWord(entry, word) {
  return searchText(entry).includes(word) || (word.length >= 4 && entry.id.startsWith(word));
}

// concerns reports whether an entry names a path, or is about a folder that holds it.
function concerns(entry, path) {
  const holds = (folder) => folder === "." || path.startsWith(`${folded(folder).replace(/\/$/, "")}/`);
  return searchText(entry).includes(path) || Boolean(entry.files?.some(holds));
}

// hasStatus follows the shell, where a decision is also a plan.
function hasStatus(entry, status) {
  return status === "decision" ? Boolean(entry.decision) : (entry.status ?? "none") === status;
}

// startOfDay returns, in seconds, when a day of the reader's zone begins, or one some days later.
function startOfDay(day, later = 0) {
  const date = new Date(`${day}T00:00`);
  return date.setDate(date.getDate() + later) / 1000;
}

// matching applies every filter but that of the status.
function matching(entries, filters) {
  const tests = wordsOf(filters.q).map((word) => (entry) => hasWord(entry, word));

  const from = startOfDay(filters.from);
  const to = startOfDay(filters.to, 1);
  if (!Number.isNaN(from)) tests.unshift((entry) => entry.time >= from);
  if (!Number.isNaN(to)) tests.unshift((entry) => entry.time < to);
  if (filters.added) tests.unshift((entry) => entry.added);

  const path = folded(filters.file.trim()).replace(/^\.\//, "");
  if (path) tests.push((entry) => concerns(entry, path));

  const agent = folded(filters.agent);
  if (agent) tests.push((entry) => folded(entry.agent) === agent);

  return tests.reduce((passed, test) => passed.filter(test), entries);
}

// marked returns a text with each of the words in a <mark>.
function marked(text, words) {
  if (words.length === 0) return text;

  const escaped = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).sort((a, b) => b.length - a.length);
  return text.split(new RegExp(`(${escaped.join("|")})`, "i")).map((part, i) => (i % 2 === 1 ? el("mark", part) : part));
}
