"""Starts the Deno kernel behind a relay that keeps every output in the cell that produced it.

Usage: relay.py DENO CONNECTION_FILE

Deno 2.9 sends a cell's outputs from a queue, but reports "idle" as soon as the code has run, without waiting for the
queue. Jupyter takes "idle" to mean that the outputs are complete, so a late one is lost or lands in the next cell.

After each cell the relay therefore runs a silent "fence" cell, which puts a marker in the same queue. Until the marker
arrives, it holds back the cell's error and its "idle", and starts no other cell. Only the shell and IOPub channels pass
through here: interrupts, shutdown, input and the heartbeat go straight to the kernel.
"""

import hashlib
import hmac
import json
import os
import signal
import socket
import subprocess
import sys
import uuid
from collections import deque

import zmq

DELIMITER = b"<IDS|MSG>"
MARKER = "sluice_fence"
FENCE = {"code": f'globalThis.Deno.jupyter.broadcast("{MARKER}", {{}})', "silent": True, "store_history": False}
POLL_MILLISECONDS = 100


class Message:
    """A message in Jupyter's wire format. Its parts stay as bytes, so that they pass through unchanged."""

    def __init__(self, frames):
        split = frames.index(DELIMITER)
        self.route = frames[:split]
        self.signature = frames[split + 1]
        self.parts = frames[split + 2 : split + 6]  # header, parent header, metadata, content
        self.buffers = frames[split + 6 :]
        self.header, self.parent = json.loads(self.parts[0]), json.loads(self.parts[1])
        self.type = self.header["msg_type"]

    def content(self):
        return json.loads(self.parts[3])


class Relay:
    """Passes messages between Jupyter's ports (`outer`) and the kernel's (`inner`)."""

    def __init__(self, outer, inner):
        self.key = outer["key"].encode()
        context = zmq.Context()
        context.setsockopt(zmq.SNDHWM, 0)  # No limit: past one, ZeroMQ drops outputs.
        context.setsockopt(zmq.RCVHWM, 0)
        self.shell, self.iopub = context.socket(zmq.ROUTER), context.socket(zmq.PUB)
        self.kernel_shell, self.kernel_iopub = context.socket(zmq.DEALER), context.socket(zmq.SUB)
        self.kernel_iopub.subscribe(b"")
        self.shell.bind(address(outer, "shell_port"))
        self.iopub.bind(address(outer, "iopub_port"))
        self.kernel_shell.connect(address(inner, "shell_port"))
        self.kernel_iopub.connect(address(inner, "iopub_port"))

        self.routes = {}  # The client that awaits each request's reply, by message id.
        self.waiting = deque()  # Requests that have not been passed on yet.
        self.running = None  # The id of the cell whose marker has not arrived.
        self.held = []  # That cell's error and "idle".

    def connect(self, kernel):
        """Waits until the kernel's outputs arrive. A subscriber misses whatever is published before it has joined."""
        while kernel.poll() is None and not self.kernel_iopub.poll(POLL_MILLISECONDS):
            self.ask("kernel_info_request", {})

    def serve(self, kernel):
        """Relays until the kernel process ends, or the Jupyter that started it does."""
        jupyter = os.getppid()
        handlers = {self.shell: self.waiting.append, self.kernel_shell: self.on_reply, self.kernel_iopub: self.on_output}
        poller = zmq.Poller()
        for channel in handlers:
            poller.register(channel, zmq.POLLIN)
        while kernel.poll() is None and os.getppid() == jupyter:
            for channel, _ in poller.poll(POLL_MILLISECONDS):
                try:
                    message = Message(channel.recv_multipart())
                except (ValueError, LookupError, TypeError):
                    continue
                if hmac.compare_digest(message.signature, self.sign(message.parts)):
                    handlers[channel](message)
            self.pass_on_requests()

    def pass_on_requests(self):
        while self.waiting and self.running is None:
            request = self.waiting.popleft()
            if request.type.endswith("_request"):
                self.routes[request.header["msg_id"]] = request.route
            self.send(self.kernel_shell, [], request.parts, request.buffers)
            if request.type == "execute_request":
                self.running = request.header["msg_id"]
                # The kernel echoes a request's header as the parent of what it sends, extra fields included.
                self.ask("execute_request", FENCE, fence_for=request.header)

    def on_reply(self, message):
        route = self.routes.pop(message.parent.get("msg_id"), None)
        if route is not None:
            self.send(self.shell, route, message.parts, message.buffers)
        elif "fence_for" in message.parent and message.content()["status"] != "ok":
            self.on_broken_fence(message.parent)

    def on_broken_fence(self, fence):
        """An interrupt can hit the fence itself. Try once more, then end the cell without its marker."""
        if fence["fence_for"]["msg_id"] != self.running:
            return
        if fence.get("again"):
            self.release(fence["fence_for"])
        else:
            self.ask("execute_request", FENCE, fence_for=fence["fence_for"], again=True)

    def on_output(self, message):
        cell = message.parent.get("fence_for", message.parent)
        if message.type == MARKER:
            return self.release(cell)
        if cell is not message.parent:
            if message.type in ("status", "execute_input"):
                return
            message.parts[1] = json.dumps(cell).encode()
        is_idle = message.type == "status" and message.content()["execution_state"] == "idle"
        if (is_idle or message.type == "error") and self.running is not None and cell.get("msg_id") == self.running:
            self.held.insert(len(self.held) if is_idle else 0, message)
        else:
            self.publish(message)

    def release(self, cell):
        if cell.get("msg_id") == self.running:
            for message in self.held:
                self.publish(message)
            self.running, self.held = None, []

    def publish(self, message):
        self.send(self.iopub, message.route, message.parts, message.buffers)

    def ask(self, kind, content, **extra):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "relay", "version": "5.3", **extra}
        self.send(self.kernel_shell, [], [json.dumps(part).encode() for part in (header, {}, {}, content)], [])

    def send(self, channel, route, parts, buffers):
        channel.send_multipart([*route, DELIMITER, self.sign(parts), *parts, *buffers])

    def sign(self, parts):
        return hmac.new(self.key, b"".join(parts), hashlib.sha256).hexdigest().encode() if self.key else b""


def address(connection, port):
    return f"tcp://{connection['ip']}:{connection[port]}"


def with_private_ports(outer):
    """The connection details for the kernel: Jupyter's, with free ports for the two relayed channels."""
    taken = {value for name, value in outer.items() if name.endswith("_port")}
    ports = set()
    while len(ports) < 2:
        with socket.create_server((outer["ip"], 0)) as probe:
            ports |= {probe.getsockname()[1]} - taken
    return {**outer, "shell_port": ports.pop(), "iopub_port": ports.pop()}


def main(deno, connection_file):
    with open(connection_file, encoding="utf-8") as file:
        outer = json.load(file)
    inner = with_private_ports(outer)
    relay = Relay(outer, inner)

    inner_file = f"{connection_file}.deno"
    with open(inner_file, "w", encoding="utf-8", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
        json.dump(inner, file)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    kernel = subprocess.Popen([deno, "jupyter", "--kernel", "--conn", inner_file])
    try:
        relay.connect(kernel)
        os.remove(inner_file)  # It holds the key, and the kernel has read it.
        relay.serve(kernel)
    finally:
        kernel.kill()
    os._exit(kernel.wait() != 0)  # Without waiting for ZeroMQ to deliver to a kernel that is gone.


if __name__ == "__main__":
    main(*sys.argv[1:])
