"""What a reader cannot read on a page, as Chromium measures it."""

LEAST_CONTRAST = 4.5  # WCAG's level AA for small text

CUT_OFF = """() => {
    const found = [], says = each => each.textContent.trim().slice(0, 60);
    for (const each of document.querySelectorAll('body *')) {
        if (!each.checkVisibility({visibilityProperty: true}) || each.clientWidth <= 1) continue;
        const box = each.getBoundingClientRect(), outside = Math.max(-box.left, box.right - innerWidth);
        if (outside > 1 && each.matches('[role=dialog]')) found.push(`${says(each)}: ${outside} px`);
        const hidden = each.scrollWidth - each.clientWidth, style = getComputedStyle(each);
        if (hidden <= 1 || style.overflowX === 'visible' || each.matches('input, .mapboxgl-map')) continue;
        const grid = each.closest('[data-testid=stDataFrame]');
        if (grid && !each.matches('.dvn-scroller')) continue;
        const headings = [...grid?.querySelectorAll('[role=columnheader]') ?? []].map(says).join(', ');
        found.push(`${grid ? `table of ${headings}` : says(each)}: ${hidden} px`);
    }
    return [...new Set(found)];
}"""

CONTRASTS = """() => {
    const pen = document.createElement('canvas').getContext('2d', {willReadFrequently: true});
    const paint = (colour, opacity = 1) => {
        [pen.fillStyle, pen.globalAlpha] = [colour, opacity];
        pen.fillRect(0, 0, 1, 1);
        const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map(value => value / 255)
            .map(value => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const found = {}, texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const text = texts.currentNode.data.trim(), holder = texts.currentNode.parentElement;
        const isIcon = getComputedStyle(holder).fontFamily.includes('Material');
        const passed = holder.closest(':disabled, [disabled], [data-disabled=true], canvas, .bartext')
            || holder.closest('[data-testid=stSliderThumbValue]');  // it floats beside its parent's colour
        if (!/\\w/.test(text) || isIcon || passed) continue;
        if (holder.getBoundingClientRect().width <= 1) continue;  // only for screen readers
        if (!holder.checkVisibility({visibilityProperty: true, opacityProperty: true})) continue;
        const styles = [];
        for (let each = holder; each; each = each.parentElement) styles.unshift(getComputedStyle(each));
        paint('white');
        const ground = styles.map(style => paint(style.backgroundColor)).at(-1);
        const opacity = styles.reduce((product, style) => product * style.opacity, 1), own = styles.at(-1);
        const ink = paint(holder instanceof SVGElement ? own.fill : own.color, opacity);
        const ratio = Math.max(ink / ground, ground / ink), key = text.slice(0, 40);
        found[key] = Math.min(found[key] ?? ratio, ratio);
    }
    return found;
}"""


def cut_off(page):
    """Each thing that is wider than its box, and so is clipped or scrolls sideways."""
    return page.evaluate(CUT_OFF)


def too_faint(page):
    """Texts with their contrast. Icons, disabled controls and the text on bars are not measured."""
    contrasts = page.evaluate(CONTRASTS)
    assert contrasts
    return {text: round(ratio, 2) for text, ratio in contrasts.items() if ratio < LEAST_CONTRAST}
