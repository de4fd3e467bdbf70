// The plans and reports. Each comes as a tree of the nodes of package prose.

const PROSE_TAGS = new Set(["p", "blockquote", "hr", "br", "ul", "ol", "li", "em", "strong", "del", "code", "tr", "th", "td"]);

function plansView() {
  const listed = inScope(documents);
  const open = route.subject ? documents.find((doc) => doc.path === route.subject) : listed[0];
  if (!open) {
    return [heading("Plans"), listed.length > 0 && documentList(listed), empty("This page has no such document.")];
  }

  const body = el("article.prose", open.leftOut ? leftOut() : drawProse(open.body));
  const path = el("h1.path", { tabindex: "-1" }, open.path);
  return el("div.library", documentList(listed, open), el("div.card.sheet", path, body));
}

function leftOut() {
  return empty("This document is left out of the page. The overview says why.");
}

// documentList is a list of links on a wide screen, and a menu on a narrow one.
function documentList(listed, open) {
  const link = (doc) => el("a.stop", { href: address("plans", {}, doc.path), "aria-current": doc === open && "page" }, shortTitle(doc));
  const option = (doc) => el("option", { value: doc.path, selected: doc === open }, `${projectName(doc.project)}: ${shortTitle(doc)}`);
  const choose = (event) => location.assign(address("plans", {}, event.target.value));

  const groups = record.projects.map((project) => {
    const own = listed.filter((doc) => doc.project === project.slug);
    return own.length > 0 && el("div", el("h2", project.name), own.map(link));
  });
  const menu = el("select", { "aria-label": "Document", change: choose },
    !listed.includes(open) && el("option", { hidden: true }, "Choose a document"),
    listed.map(option));
  return el("nav.shelf", { "aria-label": "Documents" }, groups, menu);
}

// shortTitle drops the emoji and the project's name, which the templates put around a title.
function shortTitle({ title, project }) {
  const suffix = ` — ${projectName(project)}`;
  const own = title.endsWith(suffix) ? title.slice(0, -suffix.length) : title;
  return own.replace(/^[\p{Extended_Pictographic}\ufe0f\s]+/u, "") || title;
}

function drawProse(nodes = []) {
  const isItem = nodes[0]?.tag === "box";

  return nodes.map((node) => {
    if (!node.tag) return isItem ? withProof(node.text) : node.text;

    const drawn = proseElement(node);
    if (node.anchors?.includes(route.params.get("at"))) drawn.classList.add("target");
    if (node.align) drawn.classList.add(`align-${node.align}`);
    return drawn;
  });
}

// withProof sets off the proof in the text of a checklist item.
function withProof(text) {
  const [, label, proof] = /^(.*?) \| proof=(.*)$/s.exec(text) ?? [];
  return proof === undefined ? text : [label, " ", el("span.proof", el("b", "Proof "), proof)];
}

function proseElement(node) {
  const content = node.text ?? drawProse(node.children);

  // The page has an h1 of its own, so each heading is one level deeper than it looks.
  const level = Number(/^h([1-6])$/.exec(node.tag)?.[1]);
  if (level) return el(`h${Math.min(level + 1, 6)}.level-${level}`, content);

  switch (node.tag) {
    case "a":
      return proseLink(node, content);
    case "image":
      return el("span.image", "Image: ", proseLink(node, content.length > 0 ? content : node.url ?? node.file));
    case "box":
      return el(node.checked ? "span.box.ticked" : "span.box",
        { role: "img", "aria-label": node.checked ? "Done" : "Open" }, node.checked && icon("success"));
    case "pre":
      return codeBlock(content);
    case "table":
      return el("div.scrolls", { tabindex: "0" }, el("table", content));
  }
  return el(PROSE_TAGS.has(node.tag) ? node.tag : "span", { start: node.start }, content);
}

// A block that scrolls must be within reach of the keyboard.
function codeBlock(text) {
  return el("pre", { tabindex: "0" }, text);
}

function proseLink({ url, file, at }, content) {
  if (/^(https?|mailto):/i.test(url ?? "")) return el("a.external", { href: url, rel: "noopener noreferrer" }, content);
  if (documents.some((doc) => doc.path === file)) return el("a", { href: address("plans", { at }, file) }, content);
  return el("span.unlinked", { title: file && `${file} is not on this page` }, content);
}
