"""Builds the program with CMake, and puts it in the Python package with its libraries."""

import os
import pathlib
import re
import shutil
import subprocess

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

SOURCE = pathlib.Path(__file__).resolve().parent
# Every Linux has these, and they must be the system's own.
SYSTEM_LIBRARIES = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")


def build_program() -> pathlib.Path:
    """It goes on from the checkout's own build, if there is one."""
    folder = SOURCE / "build"
    if not (folder / "CMakeCache.txt").exists():
        folder /= "program"
        options = ["-DCINCH_BUILD_TESTS=OFF"]
        subprocess.run(["cmake", "-S", SOURCE, "-B", folder, *options], check=True)
    options = ["--parallel", str(os.cpu_count() or 1), "--target", "cinch_program"]
    subprocess.run(["cmake", "--build", folder, *options], check=True)
    return folder / "bin" / "cinch"


def libraries_of(program: pathlib.Path) -> list[str]:
    listing = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
    paths = re.findall(r"=> (/\S+)", listing)
    return [path for path in paths if not SYSTEM_LIBRARIES.search(path)]


class BuildWithProgram(build_py):
    def run(self) -> None:
        super().run()
        program = build_program()
        home = pathlib.Path(self.build_lib, "cinch", "program")
        home.mkdir(parents=True, exist_ok=True)
        for path in [program, *libraries_of(program)]:
            shutil.copy(path, home)
        subprocess.run(["strip", home / "cinch"], check=True)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    distclass=PlatformDistribution,
    cmdclass={"build_py": BuildWithProgram, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build/python"}},
)
