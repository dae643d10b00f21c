"""Time what a user waits for in the browser: from a key press to the last change on screen."""

# Any change to the page under `part` counts, once its images are decoded, its animations have
# ended, and the browser has painted it.
_WATCH = """part => {
    window.watch = {event: 0, paint: 0, pending: 0, waited: false};
    for (const kind of ['keydown', 'mousemove'])
        document.addEventListener(kind, event => { watch.event = event.timeStamp }, true);
    new MutationObserver(async changes => {
        watch.waited ||= changes.some(change => change.attributeName === 'aria-busy');
        watch.pending += 1;
        await Promise.allSettled([...part.querySelectorAll('img')].map(image => image.decode()));
        await new Promise(painted => requestAnimationFrame(() => {
            const {port1, port2} = new MessageChannel();
            port1.onmessage = painted;
            port2.postMessage(0);
        }));
        const now = performance.now(), moving = part.getAnimations({subtree: true});
        await Promise.allSettled(moving.map(animation => animation.finished));
        watch.paint = Math.max(watch.paint, moving.length ? performance.now() : now);
        watch.pending -= 1;
    }).observe(part, {subtree: true, childList: true, attributes: true, characterData: true});
}"""
_SETTLED = """quiet => watch.paint && !watch.pending && !document.querySelector('.mr-live[aria-busy]')
    && performance.now() - Math.max(watch.paint, watch.event) > quiet"""


def watch(part):
    """Start watching one part of a page."""
    part.evaluate(_WATCH)


def lag(page, quiet):
    """Wait until nothing has changed for `quiet` ms.

    Give the milliseconds from the last key or move to the last change, and whether a widget had to
    wait for Python.
    """
    page.wait_for_timeout(quiet)
    page.wait_for_function(_SETTLED, arg=quiet, polling=100)
    seen = page.evaluate(
        "() => { const was = {...watch}; watch.paint = watch.waited = 0; return was }"
    )
    return max(seen["paint"] - seen["event"], 0), bool(seen["waited"])
