// What the scripts that use the page share. They act as a reader does, and look only at what is shown.
const one = (selector) => document.querySelector(selector);
const line = (number) => `#L${number - 1}`;
const press = (selector, key) => one(selector).dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const clickButton = (parent, name) => [...one(parent).children].find((button) => button.innerText === name).click();

function shown(selector) {
  // A row has no text until the browser knows that it is in sight, and these scripts do not wait for a frame.
  one(selector).closest(".row")?.scrollIntoView({ block: "nearest" });
  return one(selector).innerText.replace(/\s+/g, " ").trim();
}

function expect(holds, what) {
  if (!holds) throw new Error(what);
}

function expectText(selector, ...phrases) {
  phrases.forEach((phrase) => expect(shown(selector).includes(phrase), `no "${phrase}" in ${selector}: ${shown(selector)}`));
}

const expectChosen = (number) => expect(one("#listing [aria-selected=true]").matches(line(number)), `not at line ${number}`);

function run(script) {
  const failures = [];
  addEventListener("error", (event) => failures.push(event.message));
  try {
    script();
  } catch (failure) {
    failures.push(failure.message);
  }
  document.body.textContent = failures.join("; ") || "passed";
}
