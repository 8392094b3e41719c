"""Replays the requests of a chat that Paddock exported, from as many machines as Locust has.

It reports under the same names as `paddock load`. No tool runs: each request holds the results
that were recorded. See docs/evals.md for the commands.
"""

import functools
import json
import os
import random
import time

import gevent
import requests
from locust import User, events, task


@events.init_command_line_parser.add_listener
def add_options(parser):
    parser.add_argument("--recording", help="An exported chat. Each worker needs it at this path")
    parser.add_argument("--model", default="", help="Else the one that was recorded")
    parser.add_argument("--pause", type=float, default=1.5, help="Seconds between turns")
    parser.add_argument("--interrupt", type=float, default=0, help="The share of turns to interrupt")
    parser.add_argument("--timeout", type=float, default=30, help="Seconds to wait for any byte")


def branch_of(conversation):
    messages = conversation["messages"]
    if not all("id" in message for message in messages):
        return messages
    by_id = {message["id"]: message for message in messages}
    branch = [by_id.get(conversation.get("leaf"), messages[-1])]
    while branch[-1].get("parent"):
        branch.append(by_id[branch[-1]["parent"]])
    return branch[::-1]


def on_the_wire(message):
    sent = {"role": message["role"], "content": message["content"]}
    if message.get("calls"):
        sent["tool_calls"] = [
            {"function": {"name": call["name"], "arguments": call["arguments"]}}
            for call in message["calls"]
        ]
    if message["role"] == "tool":
        sent["tool_name"] = message.get("name", "")
    return sent


@functools.cache
def turns_in(path):
    """For each turn, the body of each of its requests."""
    with open(path, encoding="utf-8-sig") as file:
        exported = json.load(file)
    conversation = exported["conversations"][0]
    settings = conversation.get("settings", {})
    agents = {agent["name"]: agent for agent in exported.get("agents", [])}
    turns, history = [], []
    for message in branch_of(conversation):
        if message["role"] == "user":
            turns.append([])
        if message["role"] == "assistant" and turns:
            agent = agents.get(message.get("agent"), {})
            # A template goes as it is written, which is about as long as it was rendered.
            prompts = [agent.get("prompt"), settings.get("system")]
            system = [{"role": "system", "content": text} for text in prompts if text]
            tools = [
                {"type": "function", "function": {key: tool.get(key) for key in ("name", "description", "parameters")}}
                for tool in exported.get("tools", [])
                if tool["name"] in agent.get("tools", [tool["name"]])
            ]
            turns[-1].append(
                {
                    "model": message.get("model", settings.get("model")),
                    "messages": system + history,
                    "tools": tools,
                    "options": {**agent.get("options", {}), **settings.get("options", {})},
                }
            )
        history.append(on_the_wire(message))
    if not any(turns):
        raise ValueError(f"{path} holds no reply to replay.")
    return [turn for turn in turns if turn]


class Failure(Exception):
    """Its arguments are the names of the counters that it adds to."""


class Caller(User):
    def on_start(self):
        self.options = self.environment.parsed_options
        self.session = requests.Session()
        if token := os.environ.get("OLLAMA_TOKEN"):
            self.session.headers["Authorization"] = f"Bearer {token}"

    @task
    def converse(self):
        for number, bodies in enumerate(turns_in(self.options.recording), 1):
            self.take_turn(f"{number:02}", bodies)

    def take_turn(self, number, bodies):
        interrupts = random.random() < self.options.interrupt
        started = time.perf_counter()
        has_begun = False
        try:
            for body in bodies:
                lines = self.reply_to({**body, "model": self.options.model or body["model"]})
                for line in lines:
                    if not has_begun:
                        has_begun = True
                        self.report(f"ttfb/{number}", started)
                    if interrupts and line["message"].get("content"):
                        interrupted = time.perf_counter()
                        lines.close()
                        self.report(f"barge/{number}", interrupted)
                        return
            self.report(f"turn/{number}", started)
        except Failure as failure:
            for name in ("turn/error", *failure.args):
                self.report(name, started, failure)
        gevent.sleep(self.options.pause)

    def reply_to(self, body):
        url = f"{self.host.rstrip('/')}/api/chat"
        try:
            with self.session.post(url, json=body, stream=True, timeout=self.options.timeout) as response:
                status = response.status_code
                if status != 200:
                    raise Failure(f"err/{status}", *(["rate/ollama"] if status in (429, 503) else []))
                line = {}
                for text in filter(None, response.iter_lines(chunk_size=None)):
                    line = json.loads(text)
                    if "error" in line:
                        raise Failure("err/refused")
                    yield line
                if not line.get("done"):
                    raise Failure("err/incomplete")
        except requests.Timeout as error:
            raise Failure("err/timeout") from error
        except requests.ConnectionError as error:
            raise Failure("connection/error") from error
        except (requests.RequestException, ValueError) as error:
            raise Failure("err/incomplete") from error

    def report(self, name, since, failure=None):
        self.environment.events.request.fire(
            request_type="paddock",
            name=name,
            response_time=(time.perf_counter() - since) * 1000,
            response_length=0,
            exception=failure,
        )
