"""Tuning the interpreter for one short run. A program that imports the library keeps its own settings."""

import atexit
import gc
import os
import sys
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec


def tune_for_one_run() -> None:
    # The matrices are tiny; starting a pool of threads for them costs more than the whole sum.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(1_000_000)  # a chart is many small objects and hardly any cycles
    atexit.register(gc.freeze)  # nor need they be searched for on the way out
    _load_on_first_use("PIL", "Image")  # reportlab imports it, but needs it only for pictures


def _load_on_first_use(package: str, name: str) -> None:
    full_name = f"{package}.{name}"
    spec = None if full_name in sys.modules else find_spec(full_name)
    if spec and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        module = sys.modules[full_name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(import_module(package), name, module)
