"""Measures the text of an SVG in a browser, so independently of the widths that the charts reckon with."""

_FAULTS = """() => {
  const svg = document.querySelector('svg');
  const frame = svg.getBoundingClientRect();
  const boxes = [];
  for (const text of svg.querySelectorAll('text')) {
    if (text.getAttribute('opacity') === '0' || text.getAttribute('display') === 'none') continue;
    const size = parseFloat(text.getAttribute('font-size'));
    const turned = /rotate\\(-?(90|270)/.test(text.getAttribute('transform'));
    for (const line of text.children.length ? text.children : [text]) {
      if (!line.textContent.trim()) continue;
      const box = line.getBoundingClientRect();
      const [dx, dy] = turned ? [0.15 * size, 0.3] : [0.3, 0.15 * size]; // a line's box is taller than its letters
      const sides = { left: box.left + dx, right: box.right - dx, top: box.top + dy, bottom: box.bottom - dy };
      boxes.push({ text: line.textContent, size, ...sides });
    }
  }
  const faults = [];
  boxes.forEach((a, index) => {
    const inside = a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
    if (!inside) faults.push(`clipped: ${a.text}`);
    if (a.size < 10) faults.push(`too small: ${a.text}`);
    for (const b of boxes.slice(index + 1))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`overlap: ${a.text} | ${b.text}`);
  });
  return boxes.length ? faults : ['no text'];
}"""


def text_faults(page, svg):
    """Text that overlaps other text, leaves the picture, or is under 10 pixels (7 pt in print)."""
    page.set_content(svg)
    return page.evaluate(_FAULTS)
