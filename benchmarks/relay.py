"""A relay on loopback that makes a server on this machine seem far away."""

import asyncio
import multiprocessing
from contextlib import contextmanager, suppress


async def _delay(reader, writer, seconds):
    loop, queue = asyncio.get_running_loop(), asyncio.Queue()

    async def deliver():
        while (item := await queue.get())[1]:
            await asyncio.sleep(item[0] - loop.time())
            writer.write(item[1])
        writer.close()

    delivering = asyncio.create_task(deliver())
    with suppress(ConnectionError):
        while data := await reader.read(1 << 16):
            queue.put_nowait((loop.time() + seconds, data))
    queue.put_nowait((0, b""))
    await delivering


def _serve(port, seconds, ports):
    async def connect(reader, writer):
        far_reader, far_writer = await asyncio.open_connection("localhost", port)
        await asyncio.gather(
            _delay(reader, far_writer, seconds), _delay(far_reader, writer, seconds)
        )

    async def serve():
        server = await asyncio.start_server(connect, "127.0.0.1", 0)
        ports.put(server.sockets[0].getsockname()[1])
        await server.serve_forever()

    asyncio.run(serve())


@contextmanager
def relay(address, round_trip):
    """Give an address at which a local server answers `round_trip` seconds later."""
    spawn = multiprocessing.get_context("spawn")
    ports, port = spawn.Queue(), int(address.rpartition(":")[2])
    process = spawn.Process(target=_serve, args=(port, round_trip / 2, ports), daemon=True)
    process.start()
    try:
        yield f"http://localhost:{ports.get(timeout=60)}"
    finally:
        process.terminate()
