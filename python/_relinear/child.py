"""The process that Relinear starts for a script."""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import types
from pathlib import Path

import relinear

from . import lp_files
from .failures import failure_reply
from .loading import load_loop, working_folder
from .server import Server, send
from .sources import declared_files, is_installed, local_code
from .syntax import may_give_lp
from .versions import versions_of


def main(script_path: str, wanted: str, scratch: str, started_in: str, *kept_roots: str) -> None:
    lp_files.scratch = scratch
    # Copies that no solver started by the script inherits.
    requests, replies = os.fdopen(os.dup(3), "rb", 1 << 18), os.fdopen(os.dup(3), "wb")
    os.close(3)
    faulthandler.enable(all_threads=False)
    if sys.platform != "win32":
        faulthandler.register(signal.SIGUSR1, all_threads=False)
    script = Path(script_path)
    sys.argv = [str(script)]
    own_folder = os.path.dirname(relinear.__file__)
    given_path = [each for each in sys.path if each != own_folder]
    sys.path[:] = [str(script.parent), *kept_roots, *given_path, own_folder]
    before = set(sys.modules)
    try:
        if started_in:
            os.chdir(working_folder(script, Path(started_in)))
        folder = os.getcwd()
        server = Server(load_loop(script, wanted))
        places = [Path(os.path.abspath(each)) for each in sys.path if each != own_folder]
        roots = [
            each
            for each in dict.fromkeys(places)
            if (str(each) not in given_path or each.is_relative_to(folder))
            and not is_installed(each, script.parent)
        ]
        loaded = {name: each for name, each in list(sys.modules.items()) if name not in before}
        modules = [each for each in loaded.values() if type(each) is types.ModuleType]
        code, imported = local_code(script, roots, modules)
        hello = {
            **server.hello(),
            "files": [*map(str, code), *declared_files(server.loop)],
            "folder": folder,
            "importPaths": [str(each) for each in roots if any(file.is_relative_to(each) for file in code)],
            "hasLp": any(map(may_give_lp, code)),
            "packages": versions_of(imported | {name.partition(".")[0] for name in loaded}),
        }
        if os.environ.pop("RELINEAR_USES", None):
            from .uses import Uses

            hello["uses"] = Uses(server.loop).digests
    except BaseException as error:
        send(replies, failure_reply(error))
        return
    send(replies, hello)
    server.serve(requests, replies)
