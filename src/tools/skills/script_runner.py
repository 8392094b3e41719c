"""Runs inside the sandbox, as the tool that runs one Python script of a skill.

The skill's files and the chat's files that the arguments name are put on the interpreter's own
disk, which exists only in memory. What the script writes there is copied to the chat's folder.
"""

import base64
import contextlib
import inspect
import io
import os
import runpy
import shutil
import sys
from pathlib import Path

SKILL = Path("/skill")
WORK = Path("/work")


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def read_all(folder):
    paths = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


async def prepare_disk(job, host):
    for file in job["files"]:
        data = file["text"].encode() if "text" in file else base64.b64decode(file["data"])
        write(SKILL / file["name"], data)
    # Scripts name the skill's files relative to the working folder, as well as to their own.
    shutil.copytree(SKILL, WORK)
    for name in job["inputs"]:
        with contextlib.suppress(RuntimeError):
            write(WORK / name, await host.files.read_bytes(name))
    os.chdir(WORK)


async def run_script(job, host):
    script = SKILL / job["script"]
    sys.dont_write_bytecode = True
    sys.path[:0] = [str(script.parent), str(SKILL)]
    sys.argv = [str(script), *job["args"]]
    sys.stdin = io.StringIO(job["stdin"])
    own_main = runpy.run_path(str(script), run_name="__main__").get("main")
    # A script may also be written as a tool is.
    if not callable(own_main) or list(inspect.signature(own_main).parameters) != ["args", "host"]:
        return None
    result = own_main({"args": job["args"], "stdin": job["stdin"]}, host)
    return await result if inspect.isawaitable(result) else result


async def main(job, host):
    await prepare_disk(job, host)
    before = read_all(WORK)
    output = io.StringIO()
    result = None
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            result = await run_script(job, host)
    except SystemExit as ending:
        if ending.code:
            raise RuntimeError(f"The script ended with the exit code {ending.code}.\n{output.getvalue()}") from None

    for name, data in read_all(WORK).items():
        if before.get(name) != data:
            await host.files.write(name, data)
            output.write(f"[The script wrote {name}.]\n")
    return result if result is not None else output.getvalue() or "The script printed nothing."
