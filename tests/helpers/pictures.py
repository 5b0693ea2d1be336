"""Measuring, in a browser, whether the labels of a picture can be read."""

# For an <svg>: its smallest label in screen pixels, and the labels that are cut off or collide.
LABELS = """(svg) => {
    const frame = svg.getBoundingClientRect(), scale = svg.getScreenCTM().a;
    const labels = [...svg.querySelectorAll("text")].map((node) => {
        const size = node.getAttribute("font-size") * scale, box = node.getBoundingClientRect();
        // A box has room for accents above and below, which may overlap.
        const [x, y] = box.height > 1.6 * size ? [0.25 * size, 1] : [1, 0.25 * size];
        const [left, right] = [box.left + x, box.right - x];
        const [top, bottom] = [box.top + y, box.bottom - y];
        return {text: node.textContent, size, left, right, top, bottom};
    });
    const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const isCut = (a) => a.left < frame.left - 1 || a.right > frame.right + 1
        || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
    return {
        smallest: Math.min(999, ...labels.map(({size}) => size)),
        faults: labels.flatMap((a, k) => [
            ...(isCut(a) ? [`"${a.text}" is cut off`] : []),
            ...labels.slice(0, k).filter((b) => meet(a, b))
                .map((b) => `"${a.text}" on "${b.text}"`),
        ]),
    };
}"""
