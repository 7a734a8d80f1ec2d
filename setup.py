"""Builds the kernel twice from one source: for speed, and with every check on."""

import os
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("src/tt_core/kernel")


class BuildKernel(build_ext):
    def build_extension(self, extension):
        if self.compiler.compiler_type != "msvc":
            flags = ["-O3" if extension.name.endswith("_fast") else "-O1", "-g0", "-fstrict-aliasing", "-fno-wrapv"]
            # Every x86-64 processor since 2008 counts bits in one instruction, and NumPy's wheels rely on it too.
            if sysconfig.get_platform().endswith("x86_64") and "arm64" not in os.environ.get("ARCHFLAGS", ""):
                flags.append("-mpopcnt")
            extension.extra_compile_args = flags
        super().build_extension(extension)


def kernel(name, *, checked):
    extension = Extension(
        f"tt_core.kernel.{name}",
        [(KERNEL / f"{name}.pyx").as_posix()],
        include_dirs=[KERNEL.as_posix()],
        depends=[(KERNEL / "common" / "portable.h").as_posix()],
    )
    directives = {
        "language_level": 3,
        "boundscheck": checked,
        "initializedcheck": checked,
        "wraparound": False,
        "cdivision": True,
        "show_performance_hints": not checked,
    }
    return cythonize([extension], compiler_directives=directives)


setup(
    ext_modules=kernel("_fast", checked=False) + kernel("_checked", checked=True),
    cmdclass={"build_ext": BuildKernel},
)
