// Draws the explanation of the chosen line, and steps through the passes.
// Text from the source goes in only as text nodes, never as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const rows = [...document.querySelectorAll("#listing [role=option]")];
const tabs = [...byId("tabs").children];
let chosen = 0;

/** make("p.faint", "text", child): an element with a class and children. */
function make(selector, ...children) {
  const [tag, className] = selector.split(".");
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.flat().filter((child) => child));
  return element;
}

/** A value from the pool, in which an array or an object holds the numbers of its members. */
function unpack(number) {
  const value = data.pool[number];
  if (Array.isArray(value)) return value.map(unpack);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, unpack(member)]));
}

const code = (text) => make("code", text);
const withCode = (text) => text.split("`").map((part, index) => (index % 2 ? code(part) : part));
const list = (texts) => make("ul", texts.map((text) => make("li", withCode(text))));
const tableRow = (tag, cells) => make("tr", cells.map((cell) => make(tag, cell)));

// The chosen line

const fieldName = ({ name }) => ({ displacement: "DISP", condition: "COND" })[name] ?? name.toUpperCase();

function picture(parts) {
  const box = (field) => make("div", make("div.bits", field.bits.match(/.{1,8}/g).join(" ")), make("small", fieldName(field)));
  const group = (part) => make(`div.${part.kind}`, make("b", part.bytes), make("div.fields", part.fields.map(box)));
  return make("div.picture", parts.map(group));
}

function meanings(parts) {
  const row = (part, field) => {
    const value = field.bits.length > 8 ? part.bytes : field.bits;
    return make("tr", make(`th.${part.kind}`, fieldName(field)), make("td", code(value)), make("td", field.meaning));
  };
  return make("table.meanings", parts.flatMap((part) => part.fields.map((field) => row(part, field))));
}

/** A table of addresses with one cell marked, folded to the eight rows around it. */
function grid({ table, byte }) {
  const element = byId(table).content.firstElementChild.cloneNode(true);
  const body = [...element.tBodies[0].rows];
  const cell = [...element.querySelectorAll("tbody td")].find((candidate) => candidate.textContent === byte);
  const row = cell.parentElement;
  const first = row.sectionRowIndex & ~7;
  body.slice(first, first + 8).forEach((near) => near.classList.add("near"));
  const headings = [...element.tHead.rows].slice(0, -1).map((heading) => heading.cells[cell.cellIndex - 2]);
  [...row.cells, ...headings, ...body.map((other) => other.cells[cell.cellIndex])].forEach((crossing) => {
    if (crossing !== cell) crossing.classList.add("crossing");
  });
  cell.setAttribute("aria-current", "true");
  const button = make("button");
  button.onclick = () => (button.textContent = element.classList.toggle("folded") ? "Show all 32 rows" : "Show 8 rows");
  button.onclick();
  return [element, button];
}

function rivals(encodings) {
  const row = (one) => tableRow("td", [code(one.bytes), one.remark, one.picked_by.join(", ") || "none"]);
  const table = make("table.meanings", tableRow("th", ["BYTES", "REMARK", "PICKED BY"]), encodings.map(row));
  return [make("h3", "Encodings that do the same"), table];
}

function explanation(step) {
  if (step.note) return make("article", make("p", step.note), make("p.dump", step.bytes));
  const needs = step.processor === "8086" ? "" : `; needs a ${step.processor}`;
  return make(
    "article",
    make("h2", code(step.instruction)),
    picture(step.parts),
    meanings(step.parts),
    step.form && make("p", make("b", "Form: "), code(step.form), " in Intel's manual, which is ", code(step.operands), needs),
    step.notation && make("p.faint", step.notation),
    step.segment && make("p", make("b", "Segment: "), step.segment),
    step.reasons.length > 0 && [make("h3", "Why"), list(step.reasons)],
    step.cells.flatMap(grid),
    step.encodings.length > 1 && rivals(step.encodings),
  );
}

function explainLine() {
  const row = rows[chosen];
  const articles = unpack(data.lines[chosen]).map(explanation);
  const isCall = !row.matches(".generated") && rows[chosen + 1]?.matches(".generated");
  const nothing = isCall ? "The assembler wrote the lines marked + for this one." : "This line makes no bytes.";
  const links = [...row.querySelectorAll("a")].flatMap((link) => {
    return [" ", Object.assign(make("a", link.textContent), { href: link.hash })];
  });
  const heading = make("p.faint", `Line ${row.firstChild.textContent}`, links.length > 0 && [" uses", ...links]);
  byId("line").replaceChildren(heading, ...(articles.length > 0 ? articles : [make("p", nothing)]));
}

function choose(index, block = "nearest") {
  rows[chosen].removeAttribute("aria-selected");
  chosen = Math.max(0, Math.min(rows.length - 1, index));
  rows[chosen].setAttribute("aria-selected", "true");
  byId("listing").setAttribute("aria-activedescendant", rows[chosen].id);
  rows[chosen].scrollIntoView({ block });
  explainLine();
}

// The passes

const [SIZING, LINKING, FILLING] = [1, 2, 3];
/** Each chapter opens with a step that has no event. */
const steps = data.chapters.flatMap(({ events }, chapter) => [
  { chapter },
  ...events.map(([line, scene, address, bytes, subject, remarks]) => ({ chapter, line, scene, address, bytes, subject, remarks })),
]);
/** The rows that show an earlier state: what they show, and their finished cells to put back. */
const drafts = new Map();
/** For each line, what the current step makes of it. Only the blocks of rows that are in sight are kept up to date. */
let lineStates = [];
const blocksInSight = new Set();

/** What a step changes in the listing: for each line an address and bytes, or "open" for all but what pass 2 fills. */
function statesAt(position) {
  const { chapter } = steps[position];
  const states = rows.map(() => (chapter < LINKING ? ["", ""] : chapter <= FILLING ? "open" : null));
  for (const step of steps.slice(0, position + 1).filter(({ line }) => line !== undefined)) {
    if (chapter <= SIZING) states[step.line] = [step.address, step.bytes];
    else if (step.chapter === FILLING) states[step.line] = null;
  }
  return states;
}

function showState(row, state) {
  const key = state && String(state);
  const draft = drafts.get(row) ?? { key: null, cells: [row.children[1], row.children[2]] };
  if (draft.key === key) return;
  drafts.set(row, { ...draft, key });
  let cells = draft.cells;
  if (state === "open") {
    cells = cells.map((cell) => cell.cloneNode(true));
    cells[1].querySelectorAll("[data-draft]").forEach((run) => (run.textContent = run.dataset.draft));
  } else if (state) {
    cells = state.map((text) => make("span", text));
  }
  cells.forEach((cell, index) => row.children[index + 1].replaceWith(cell));
}

function showStates() {
  for (const block of [...blocksInSight, rows[chosen].parentElement]) {
    block.querySelectorAll("[role=option]").forEach((row) => showState(row, lineStates[lineOf(row.id)] ?? null));
  }
}

function showEvent(step, { headings }) {
  const facts = [step.address, step.bytes].map((text, index) => text && tableRow("td", [headings[index], code(text)]));
  const where = [`Line ${rows[step.line].firstChild.textContent}`, step.scene].filter((text) => text).join(", ");
  const subject = make("h2", code(step.subject.replaceAll("`", "")));
  return [make("p.faint", where), subject, make("table", facts), list(step.remarks)];
}

function stepTo(wanted) {
  const position = Math.max(0, Math.min(steps.length - 1, wanted));
  const step = steps[position];
  const chapter = data.chapters[step.chapter];
  byId("position").value = position;
  byId("position").setAttribute("aria-valuetext", `${chapter.name}, step ${position + 1} of ${steps.length}`);
  [...byId("chapters").children].forEach((button, index) => button.setAttribute("aria-current", index === step.chapter));
  byId("chapter").replaceChildren(make("h2", chapter.title), make("p", chapter.introduction));
  byId("event").replaceChildren(...(step.line === undefined ? [] : showEvent(step, chapter)));
  lineStates = statesAt(position);
  if (step.line !== undefined) choose(step.line);
  showStates();
}

// Tabs, pointer and keys

function openTab(name) {
  for (const tab of tabs) {
    const panel = byId(tab.getAttribute("aria-controls"));
    panel.hidden = panel.id !== name;
    tab.setAttribute("aria-selected", !panel.hidden);
    tab.tabIndex = panel.hidden ? -1 : 0;
  }
  lineStates = [];
  if (name === "passes") stepBy(0);
  else showStates();
}

/** Calls the action for a key, if there is one, in place of what the browser would do. */
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}

function moveTab(by) {
  const tab = tabs.at((tabs.indexOf(document.activeElement) + by) % tabs.length);
  tab.focus();
  tab.click();
}

const stepBy = (count) => stepTo(byId("position").valueAsNumber + count);
const lineOf = (id) => Number(id.replace(/^#?L/, ""));

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const row = event.target.closest("[role=option]");
  if (link) {
    event.preventDefault();
    choose(lineOf(link.hash), "center");
    byId("listing").focus();
  } else if (row) {
    openTab("line");
    choose(lineOf(row.id));
  }
});
onKeys(byId("listing"), {
  ArrowDown: () => choose(chosen + 1),
  ArrowUp: () => choose(chosen - 1),
  PageDown: () => choose(chosen + 20),
  PageUp: () => choose(chosen - 20),
  Home: () => choose(0),
  End: () => choose(rows.length - 1),
  Enter: () => rows[chosen].querySelector("a")?.click(),
});
onKeys(byId("tabs"), { ArrowRight: () => moveTab(1), ArrowLeft: () => moveTab(-1) });
onKeys(byId("passes"), { ArrowRight: () => stepBy(1), ArrowLeft: () => stepBy(-1) });
tabs.forEach((tab) => (tab.onclick = () => openTab(tab.getAttribute("aria-controls"))));
byId("back").onclick = () => stepBy(-1);
byId("next").onclick = () => stepBy(1);
byId("position").max = steps.length - 1;
byId("position").oninput = () => stepBy(0);
data.chapters.forEach(({ name }, index) => {
  const onclick = () => stepTo(steps.findIndex(({ chapter }) => chapter === index));
  byId("chapters").append(Object.assign(make("button", name), { onclick }));
});

const watcher = new IntersectionObserver((changes) => {
  changes.forEach(({ target, isIntersecting }) => blocksInSight[isIntersecting ? "add" : "delete"](target));
  showStates();
});
document.querySelectorAll("#listing .block").forEach((block) => watcher.observe(block));

const firstInstruction = data.lines.findIndex((number) => unpack(number).some((step) => step.parts));
openTab("line");
choose(/^#L\d+$/.test(location.hash) ? lineOf(location.hash) : firstInstruction);
