// Uses an exported page of PV Example 27 as a reader would, and writes down what it shows.
(() => {
  const seen = { visited: [], drawn: [], backgrounds: [] };
  const press = (key) =>
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const visit = () => seen.visited.push(Number(document.querySelector("[aria-current]").dataset.id));
  const nodes = () => [...document.querySelectorAll("#tree .node")];
  const count = () => seen.drawn.push(nodes().filter((node) => node.checkVisibility()).length);
  const detail = () => document.getElementById("detail").textContent;

  visit();
  seen.caption = detail();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft", "End", "Home"]) {
    press(key);
    visit();
  }

  document.querySelector('#tree .node[data-id="6"]').click();
  visit();
  seen.detail = detail();
  count();
  press("f");
  count();
  press("f");
  count();

  for (let i = 0; i < 2; i += 1) {
    seen.backgrounds.push(getComputedStyle(document.body).backgroundColor);
    press("t");
  }
  seen.images = document.images.length;

  const report = document.createElement("pre");
  report.id = "seen";
  report.textContent = JSON.stringify(seen);
  document.body.append(report);
})();
