"""What is wrong with a page, for someone on a phone or with a screen reader."""

from axe_playwright_python.base import AXE_SCRIPT

WIDTHS = {1440: 900, 390: 844}

# A roster has hundreds of cells but only a few dozen looks, and axe spends its time on each cell's
# contrast. So that one rule skips a cell that differs from an earlier one only in its words.
RUN_AXE = """async () => {
  const looks = new Set();
  for (const cell of document.querySelectorAll(".grid td")) {
    const markup = cell.outerHTML.replace(/ (title|data-repeat)="[^"]*"/g, "");
    const look = cell.closest("tbody, tfoot").tagName + markup.replace(/>[^<]+</g, ">words<");
    cell.toggleAttribute("data-repeat", looks.has(look));
    looks.add(look);
  }
  axe.configure({
    rules: [{ id: "color-contrast", selector: ":not([data-repeat], [data-repeat] *)" }],
  });
  const { violations } = await axe.run({ resultTypes: ["violations"] });
  return violations.map(({ id, nodes }) => [id, nodes[0].html]);
}"""


def at_each_width(page):
    for width, height in WIDTHS.items():
        page.set_viewport_size({"width": width, "height": height})
        yield width


def faults_of(page):
    """Leaves the page at a phone's width."""
    too_wide = [
        ("scrolls sideways", width)
        for width in at_each_width(page)
        if page.evaluate("() => document.documentElement.scrollWidth") > width
    ]
    if not page.evaluate("() => 'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return too_wide + [tuple(violation) for violation in page.evaluate(RUN_AXE)]
