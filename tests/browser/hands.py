"""Use a widget in the browser as a student would. Each action waits until it has been answered."""

from playwright.sync_api import expect

MOST_HEIGHT = 600
_OUTSIDE = """panel => {
    const edge = panel.getBoundingClientRect(), out = [];
    for (const part of panel.querySelectorAll('.mr-frame > *, .mr-beside > *, button, input, select')) {
        const box = part.getBoundingClientRect();
        if (!part.closest('.mr-window, .mr-scroll') && box.right > edge.right + 1)
            out.push(part.outerHTML.slice(0, 80));
    }
    for (const words of panel.querySelectorAll('.mr-picture text')) {
        const box = words.getBoundingClientRect(), room = words.closest('.mr-picture').getBoundingClientRect();
        if (box.width && (box.right > room.right + 2 || box.left < room.left - 2)) out.push(words.textContent);
    }
    return panel.scrollWidth > panel.clientWidth + 1 ? [...out, 'the panel scrolls'] : out;
}"""


def answered(panel):
    expect(panel).not_to_have_attribute("aria-busy", "true", timeout=60_000)
    assert not panel.locator(".mr-fault").count(), panel.get_by_role("alert").inner_text()


def button(panel, label):
    return panel.get_by_role("button", name=label, exact=True).first


def click(panel, label):
    button(panel, label).click()
    answered(panel)


def press(panel, *keys):
    """Press keys on whatever has the focus."""
    for key in keys:
        panel.page.keyboard.press(key)
        answered(panel)


def answer(panel, label, text):
    box = panel.get_by_label(label, exact=True)
    box.fill(str(text))
    box.press("Enter")
    answered(panel)


def set_slider(panel, label, value):
    """Type a value into the box beside a slider."""
    answer(panel, f"{label}, as a number", value)


def slider(panel, label):
    return panel.get_by_role("slider", name=label, exact=True)


def choose(panel, label, option):
    panel.get_by_role("combobox", name=label, exact=True).select_option(label=option)
    answered(panel)


def drag(panel, part, right=0, down=0, steps=8):
    """Drag a part by its middle."""
    part.scroll_into_view_if_needed()
    box, mouse = part.bounding_box(), panel.page.mouse
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + right, y + down, steps=steps)
    mouse.up()
    answered(panel)


def assert_fits(panel):
    """It is no higher than a laptop's screen allows, and nothing runs off its side or a picture's."""
    assert panel.bounding_box()["height"] <= MOST_HEIGHT
    assert panel.evaluate(_OUTSIDE) == []
