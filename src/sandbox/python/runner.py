"""Runs one tool in a fresh interpreter, and reports how it ended."""

import asyncio
import dataclasses
import datetime
import decimal
import inspect
import json
import os
import random
import sys
import traceback
import types

SOURCE_NAME = "tool.py"
HOST_ERRORS = {"TypeError": TypeError, "RangeError": ValueError, "NotAllowedError": PermissionError}


def to_serialisable(value):
    """Converts values that JSON lacks but that a tool would expect to be able to return."""
    if isinstance(value, (set, frozenset, range)):
        return list(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, decimal.Decimal):
        return str(value)
    if dataclasses.is_dataclass(value):
        return dataclasses.asdict(value)
    if inspect.isawaitable(value):
        raise TypeError("it holds a coroutine. Is an await missing?")
    raise TypeError(f"it holds a {type(value).__name__}")


def to_json(value):
    """Writes a tool's value as JSON, with NaN and infinities as null."""
    text = json.dumps(value, default=to_serialisable, ensure_ascii=False, separators=(",", ":"))
    if "NaN" not in text and "Infinity" not in text:
        return text
    return to_compact_json(json.loads(text, parse_constant=lambda _: None))


def to_compact_json(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def describe_error(error, stage):
    limits = {MemoryError: "memory", RecursionError: "stack"}
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == SOURCE_NAME]
    if isinstance(error, SyntaxError) and error.filename == SOURCE_NAME:
        lines.append(error.lineno)
    return {
        "kind": limits.get(type(error), stage),
        "name": getattr(error, "host_name", type(error).__name__),
        "message": error.msg if isinstance(error, SyntaxError) else str(error),
        "line": lines[-1] if lines else None,
        "hints": getattr(error, "hints", None) or getattr(error, "__notes__", None),
        "hostCallId": getattr(error, "host_call_id", None),
    }


class Call:
    """One call of a tool, and its bridge to the worker."""

    def __init__(self, send):
        self.send = lambda kind, **fields: send(to_compact_json({"type": kind, **fields}))
        self.loop = asyncio.get_event_loop()
        self.replies = {}
        self.scheduled = set()
        self.last_id = 0

    def detect_stalls(self):
        """Reports a stall once no host call is open and no callback is scheduled."""
        call_later = self.loop.call_later

        def counted(delay, callback, *args, context=None):
            def run():
                self.scheduled.discard(handle)
                callback(*args)
                if not self.replies and all(other.cancelled() for other in self.scheduled):
                    self.send("stalled")

            handle = call_later(delay, run, context=context)
            self.scheduled.add(handle)
            return handle

        self.loop.call_later = counted

    async def call_host(self, name, *args):
        text = to_json(args)
        self.last_id += 1
        call_id = self.last_id
        reply = self.replies[call_id] = self.loop.create_future()
        self.send("host-call", id=call_id, name=name, argsJson=text)
        answer = await reply
        if "error" not in answer:
            return answer.get("value")
        error = HOST_ERRORS.get(answer["error"]["name"], RuntimeError)(answer["error"]["message"])
        if answer["error"]["name"] == "NotAllowedError":
            error.host_name = "NotAllowedError"
        error.host_call_id = call_id
        raise error

    def deliver(self, id, text):
        reply = self.replies.pop(id)
        if not reply.cancelled():
            reply.set_result(json.loads(text))

    async def run(self, source, args_json, adapter):
        stage = "load-error"
        try:
            host = self.call_host
            if adapter:
                namespace = {}
                exec(adapter, namespace)
                host = namespace["Host"](self.call_host)
            module = types.ModuleType("tool")
            sys.modules["tool"] = module
            exec(compile(source, SOURCE_NAME, "exec"), module.__dict__)
            if not callable(getattr(module, "main", None)):
                raise TypeError("A tool needs `def main(args, host)`.")
            stage = "error"
            parameter_count = len(inspect.signature(module.main).parameters)
            result = module.main(*[json.loads(args_json), host][:parameter_count])
            if inspect.isawaitable(result):
                result = await result
            stage = "bad-result"
            self.send("return", json=to_json(result))
        except BaseException as error:
            description = describe_error(error, stage)
            error.__traceback__ = None
            self.send("fail", error=description)


def start(send, source, args_json, adapter):
    # Every interpreter starts from the same snapshot, and would draw the same numbers.
    random.seed(os.urandom(16))
    call = Call(send)
    call.detect_stalls()
    call.task = call.loop.create_task(call.run(source, args_json, adapter))
    return call.deliver
