"""Outside projects that use grdp through CMake: projects_test.py GRDP CMAKE BUILD_FOLDER [TEST...]"""

import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from toolchain import ROOT, THOROUGH, GeneratedTest, run

CMAKE, BUILD = sys.argv.pop(1), sys.argv.pop(1)
PROJECT = "cmake_minimum_required(VERSION 3.21)\nproject(outside LANGUAGES CXX)\n"


def block(page: str, language: str, containing: str = "") -> str:
    """Examples come from the manual, so that it cannot drift."""
    blocks = re.findall(rf"^```{language}\b[^\n]*\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.S | re.M)
    return str(next(text for text in blocks if containing in text))


def feed(program: Path, text: str) -> str:
    done = subprocess.run([program], input=text, capture_output=True, encoding="utf-8", check=False)
    return done.stdout + done.stderr


class Project(GeneratedTest):
    def build(self, source: Path, *options: str) -> Path:
        self.succeed(CMAKE, "-S", source, "-B", self.folder / "build", *options)
        self.succeed(CMAKE, "--build", self.folder / "build", "-j2")
        return self.folder / "build"

    def assert_samples_work(self, folder: Path) -> None:
        calculator, reader = folder / "calculator", folder / "json-reader"
        self.assertEqual(feed(calculator, (ROOT / "samples/calculator/example.txt").read_text()), "5.5\n")
        self.assertEqual(feed(calculator, "9-3-2; 2^3^2; max(1, 8/2/2); x;"), "4\n512\n2\nx has no value\n")
        self.assertRegex(feed(calculator, "1;\n2 +;"), "^2:4: unexpected ';'")
        self.assertEqual(
            feed(reader, r'{"a": [1.5, true, null, {}], "\u00e9\t": "\ud834\udd1e\u8a9e\ud834\u0041\\u"}'),
            "$.a[0] = 1.5\n$.a[1] = true\n$.a[2] = null\n$.a[3] = {}\n$.é\t = 𝄞語\ufffdA\\u\n",
        )
        self.assertRegex(feed(reader, "[" * 100_000), "^1:501: .*nest")


class Installed(Project):
    def setUp(self) -> None:
        super().setUp()
        self.prefix = self.folder / "usr"
        self.succeed(CMAKE, "--install", BUILD, "--prefix", self.prefix)
        self.found = f"-DCMAKE_PREFIX_PATH={self.prefix}"

    def test_the_library(self) -> None:
        self.write("main.cpp", block("library.md", "cpp"))
        self.write("CMakeLists.txt", f"{PROJECT}add_executable(my_program main.cpp)\n{block('library.md', 'cmake')}")
        program = self.build(self.folder, self.found) / "my_program"
        self.assertEqual(self.succeed(program, "1, 20, 300"), "sum 321\n")
        self.assertEqual(run(program, "1 2").stderr, "1:3: unexpected INTEGER '2'; expected ',' or the end of the input\n")

    def test_the_samples(self) -> None:
        self.assert_samples_work(self.build(self.prefix / "share/grdp/samples", self.found))

    def test_a_change_to_an_included_grammar_regenerates(self) -> None:
        self.write("main.cpp", block("shipping.md", "cpp"))
        self.write("CMakeLists.txt", PROJECT + block("shipping.md", "cmake", "find_package"))
        self.write("total.bnf", 'INCLUDE("a part.bnf")')
        grammar = block("shipping.md", "bnf")
        for generator in "Ninja", "Unix Makefiles":
            for sign, total in ("+=", "321\n"), ("-=", "-321\n"):
                self.write("a part.bnf", grammar.replace("+=", sign))
                build = self.build(self.folder, self.found, "-G", generator)
                self.assertEqual(self.succeed(build / "total", "1, 20, 300"), total)
            self.assertNotIn("Generating the parser", self.succeed(CMAKE, "--build", build))
            shutil.rmtree(build)


class Fetched(Project):
    def test_the_samples_from_a_git_url(self) -> None:
        origin = self.folder / "origin"
        for part in "engine", "traces", "grdp", "tests", "samples":
            shutil.copytree(ROOT / part, origin / part)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = ("git", "-C", str(origin), "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
        for step in ("init", "-b", "main"), ("add", "."), ("commit", "-m", "All"):
            self.succeed(*git, *step)
        fetch = block("shipping.md", "cmake", "FetchContent").replace("<URL>", origin.as_uri())
        self.write("CMakeLists.txt", f"{PROJECT}{fetch}add_subdirectory(${{grdp_SOURCE_DIR}}/samples samples)\n")
        build = self.folder / "build"
        self.succeed(CMAKE, "-S", self.folder, "-B", build, "-GNinja", "-DCMAKE_DISABLE_FIND_PACKAGE_Catch2=ON")
        plan = (build / "build.ninja").read_text()
        self.assertNotIn("grd_tests", plan)
        self.assertRegex(plan, r"grdp generate \S*calculator.bnf")
        if THOROUGH:
            quickly = "-DCMAKE_UNITY_BUILD=ON", "-DGRD_FEW_UNITS=ON"
            self.assert_samples_work(self.build(self.folder, *quickly) / "samples")


unittest.main()
