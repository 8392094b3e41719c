"""Wraps the host's plain JSON functions in the API that Python tools use, as adapter.ts does for JavaScript."""

import base64
import json
import re
import types


def without_none(**fields):
    return {name: value for name, value in fields.items() if value is not None}


def encode_content(data, text_field):
    if isinstance(data, (bytes, bytearray, memoryview)):
        return {"bytes": base64.b64encode(data).decode()}
    return without_none(**{text_field: data})


class Headers(dict):
    def get(self, name, default=None):
        return super().get(name.lower(), default)


class Response:
    def __init__(self, url, reply):
        self._reply = reply
        self.url = url
        self.status = reply["status"]
        self.status_text = reply["statusText"]
        self.ok = 200 <= self.status < 300
        self.type = reply["type"]
        self.ms = reply["ms"]
        self.truncated = reply["truncated"]
        self.headers = Headers(reply["headers"])

    async def bytes(self):
        if "bytes" in self._reply:
            return base64.b64decode(self._reply["bytes"])
        return self._reply["text"].encode()

    async def text(self):
        if "text" in self._reply:
            return self._reply["text"].removeprefix("\ufeff")
        charset = re.search(r'charset="?([\w-]+)', self.headers.get("content-type", ""))
        return (await self.bytes()).decode(charset[1] if charset else "utf-8", "replace")

    async def json(self):
        return json.loads(await self.text())


class Tools:
    def __init__(self, call):
        self.call = lambda name, args=None, /, **named: call("tools.call", {"name": name, "arguments": {**(args or {}), **named}})

    def __getattr__(self, name):
        return lambda args=None, /, **named: self.call(name, args, **named)


class Host:
    def __init__(self, call):
        async def read_bytes(name):
            return base64.b64decode(await call("files.read", {"name": name, "binary": True}))

        self._call = call
        self.tools = Tools(call)
        self.files = types.SimpleNamespace(
            list=lambda: call("files.list", {}),
            read=lambda name: call("files.read", {"name": name}),
            read_bytes=read_bytes,
            write=lambda name, data: call("files.write", {"name": name, **encode_content(data, "text")}),
            remove=lambda name: call("files.remove", {"name": name}),
        )
        self.store = types.SimpleNamespace(
            keys=lambda: call("store.keys", {}),
            get=lambda key: call("store.get", {"key": key}),
            set=lambda key, value: call("store.set", {"key": key, "value": value}),
            remove=lambda key: call("store.set", {"key": key}),
        )
        self.tables = types.SimpleNamespace(
            list=lambda: call("tables.list", {}),
            query=lambda sql: call("tables.query", {"sql": sql}),
        )

    async def fetch(self, url, options=None, **named):
        options = {**(options or {}), **named}
        headers = [[str(name), str(value)] for name, value in dict(options.pop("headers", {})).items()]
        body = encode_content(options.pop("body", None), "body")
        return Response(url, await self._call("fetch", {"url": url, **options, **without_none(headers=headers or None), **body}))

    def ask(self, question, choices=None):
        return self._call("ask", without_none(question=question, choices=choices))

    def model(self, prompt, options=None, **named):
        return self._call("model", {"prompt": prompt, **(options or {}), **named})

    def program(self, options=None, **named):
        return self._call("program", {**(options or {}), **named})
