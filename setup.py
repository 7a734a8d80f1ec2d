"""Builds the kernel with the system's C compiler or, where there is none, with the one in PyPI's ziglang."""

import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from babel.messages import mofile, pofile
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError, CompileError, PlatformError
from setuptools.modified import newer_group

# isort: split
# Setuptools provides these, so it is imported first.
from distutils.ccompiler import new_compiler
from distutils.sysconfig import customize_compiler

ENGINES = Path("src/tt_core/engines")
FAST = tuple(f"tt_core.engines.{engine}.kernel._fast" for engine in ("grid", "clock", "exam"))
CHECKED = tuple(name.replace("_fast", "_checked") for name in FAST)
ZIG = "ziglang>=0.17.1,<0.18"  # its options still change from release to release


def has_compiler():
    # Without Apple's tools, `cc` is a stub that opens a window and offers to install them.
    if sys.platform == "darwin" and subprocess.run(["/usr/bin/xcode-select", "-p"], capture_output=True).returncode:
        return False
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <stdio.h>\n")
        try:
            compiler = new_compiler()
            customize_compiler(compiler)
            compiler.compile([str(source)], output_dir=folder)
        except (BaseError, CCompilerError, OSError):
            return False
    return True


def gcc_flags(extension):
    flags = ["-O3" if extension.name in FAST else "-O1", "-g0", "-fstrict-aliasing", "-fno-wrapv"]
    # Every x86-64 processor since 2008 counts bits in one instruction, and NumPy's wheels rely on it too.
    is_x86 = sysconfig.get_platform().endswith(("x86_64", "amd64"))
    return [*flags, "-mpopcnt"] if is_x86 and "arm64" not in os.environ.get("ARCHFLAGS", "") else flags


def zig_platform_flags():
    if sys.platform == "win32":
        # The GNU target needs nothing of Visual Studio. Python's headers then have to be told the word size.
        processor = {"win-amd64": "x86_64", "win-arm64": "aarch64", "win32": "x86"}[sysconfig.get_platform()]
        library = Path(sys.base_prefix, "libs", f"python{sysconfig.get_config_var('py_version_nodot')}.lib")
        return ["-target", f"{processor}-windows-gnu", *["-DMS_WIN64"] * (processor != "x86"), str(library)]
    if sys.platform == "darwin":
        # A named target uses Zig's own copy of the system's headers.
        processor = platform.machine().replace("arm64", "aarch64")
        return ["-target", f"{processor}-macos.11.0", "-undefined", "dynamic_lookup"]
    return ["-fPIC"]


def translated(extension):
    """Its C file, brought up to date. Cython gets a process of its own, since threads would only take turns."""
    checked = extension.name in CHECKED
    directives = {
        "language_level": 3,
        "boundscheck": checked,
        "initializedcheck": checked,
        "wraparound": False,
        "cdivision": True,
        "show_performance_hints": not checked,
    }
    source = Path(extension.sources[0]).with_suffix(".pyx")
    code = f"from Cython.Build import cythonize; cythonize({source.as_posix()!r}, compiler_directives={directives!r})"
    if subprocess.run([sys.executable, "-c", code]).returncode:
        raise CompileError(f"Cython could not translate {source}.")
    return source.with_suffix(".c").as_posix()


class BuildKernel(build_ext):
    def finalize_options(self):
        super().finalize_options()
        if not self.inplace:  # only an editable install, which is what the tests run on, has the checked builds
            self.extensions = [extension for extension in self.extensions if extension.name not in CHECKED]
        self.parallel = self.parallel or len(self.extensions)

    def build_extensions(self):
        if not any(Path(folder, "Python.h").exists() for folder in self.include_dirs):
            raise PlatformError(
                "This Python has no header files. Install python3-dev (Debian, Ubuntu) or python3-devel (Fedora).\n"
                "この Python にはヘッダーファイルがありません。python3-dev か python3-devel を入れてください。"
            )
        if not NEEDS_ZIG and not getattr(self.compiler, "initialized", True):
            self.compiler.initialize()  # MSVC's does this at its first use, which two threads cannot share
        super().build_extensions()

    def build_extension(self, extension):
        extension.sources = [translated(extension)]
        if NEEDS_ZIG:
            self.build_with_zig(extension)
            return
        if self.compiler.compiler_type != "msvc":
            extension.extra_compile_args = gcc_flags(extension)
        super().build_extension(extension)

    def build_with_zig(self, extension):
        target = Path(self.get_ext_fullpath(extension.name))
        if not (self.force or newer_group([*extension.sources, *extension.depends], target)):
            return
        # Zig leaves a cache, and on Windows files beside the module, none of which belong in the package.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            built = Path(folder, target.name)
            # Left to itself, Zig would use instructions that only this machine may have.
            command = [sys.executable, "-m", "ziglang", "cc", "-shared", "-mcpu=baseline", "-DNDEBUG"]
            command += [f"-I{headers}" for headers in (*extension.include_dirs, *self.include_dirs)]
            command += [*gcc_flags(extension), *extension.sources, *zig_platform_flags(), "-o", str(built)]
            caches = {"ZIG_GLOBAL_CACHE_DIR": folder, "ZIG_LOCAL_CACHE_DIR": folder}
            if subprocess.run(command, env=os.environ | caches).returncode:
                raise CompileError(f"{ZIG} could not build the kernel. Install a C compiler, and try again.")
            self.mkpath(str(target.parent))
            self.copy_file(str(built), str(target))


def compile_catalogues():
    """Beside their sources, from where every kind of build takes them as package data."""
    for source in Path("src/tt_core/locale").glob("*.po"):
        with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
            mofile.write_mo(compiled, pofile.read_po(text))


def kernel(name):
    source = Path("src", *name.split(".")).with_suffix(".pyx")
    header = ENGINES / "common" / "portable.h"
    return Extension(name, [source.as_posix()], include_dirs=[ENGINES.as_posix()], depends=[header.as_posix()])


NEEDS_ZIG = os.environ.get("KOMAWARI_ZIG") == "1" or not has_compiler()

compile_catalogues()
setup(
    ext_modules=[kernel(name) for name in (*FAST, *CHECKED)],
    cmdclass={"build_ext": BuildKernel},
    setup_requires=[ZIG] if NEEDS_ZIG else [],  # pip asks for these, and fetches them for the build alone
)
