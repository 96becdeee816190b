"""Draws from real generators. A source gives the outputs of one call for each of several seeds.

Seeds are spread over all that a runtime takes, and some words are passed over first. A source that is `fresh` has the
first outputs from a small seed instead.
"""

import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from string import Template


@dataclass
class Runtime:
    # Each is run in turn, in a folder that holds the program. The last prints a line for each seed.
    commands: list[list[str]]
    file: str
    # It makes `$count` draws of `$call` for each of the `$seeds`, after `$skip` words times a number that varies.
    program: str
    module: str | None = None

    def is_installed(self) -> bool:
        return bool(shutil.which(self.commands[0][0]) and (not self.module or importlib.util.find_spec(self.module)))

    def draws(self, call: str, seeds: int, count: int, *, fresh: bool = False) -> list[list[str]]:
        numbers = [number * 7919 % 2**20 if fresh else number * 20_996_011 % 2**31 for number in range(1, seeds + 1)]
        fields = {"seeds": ", ".join(map(str, numbers)), "skip": int(not fresh), "count": count, "call": call}
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / self.file).write_text(Template(self.program).safe_substitute(fields))
            for command in self.commands:
                printed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
        return [
            line.split() for line in re.sub("<script>.*</script>|<.*?>", "", printed, flags=re.S).strip().splitlines()
        ]


PYTHON = Runtime(
    [[sys.executable, "draws.py"]],
    "draws.py",
    """import random
for seed in [$seeds]:
    r = random.Random(seed)
    r.randbytes(4 * $skip * (seed % 997))
    print(*[$call for _ in range($count)])""",
)
NUMPY = Runtime(
    PYTHON.commands,
    PYTHON.file,
    """import numpy
for seed in [$seeds]:
    r = numpy.random.RandomState(seed)
    r.rand($skip * (seed % 997))
    print(*[$call for _ in range($count)])""",
    "numpy",
)
JAVA = Runtime(
    [["javac", "Draws.java"], ["java", "-cp", ".", "Draws"]],
    "Draws.java",
    """class Draws { public static void main(String[] arguments) { for (int seed : new int[] {$seeds}) {
        var r = new java.util.Random(seed);
        for (int n = 0; n < $skip * (seed % 997); n++) r.nextInt();
        for (int n = 0; n < $count; n++) System.out.print(($call) + " ");
        System.out.println(); } } }""",
)
CPP = Runtime(
    [["g++", "-o", "draws", "draws.cpp"], ["./draws"]],
    "draws.cpp",
    """#include <iostream>
    #include <random>
    using namespace std;
    int main() { cout.precision(17); for (int seed : {$seeds}) {
        srand(seed); srand48(seed); mt19937 g(seed); mt19937_64 wide(seed); minstd_rand small(seed);
        for (int n = 0; n < $skip * (seed % 997); n++) { rand(); lrand48(); g(); wide(); small(); }
        for (int n = 0; n < $count; n++) cout << ($call) << " ";
        cout << endl; } }""",
)
CSHARP = Runtime(
    [["mcs", "draws.cs"], ["mono", "draws.exe"]],
    "draws.cs",
    """class Draws { static void Main() { foreach (int seed in new int[] {$seeds}) {
        var r = new System.Random(seed);
        for (int n = 0; n < $skip * (seed % 997); n++) r.Next();
        for (int n = 0; n < $count; n++) System.Console.Write(($call) + " ");
        System.Console.WriteLine(); } } }""",
)
PERL = Runtime(
    [["perl", "draws.pl"]],
    "draws.pl",
    """for my $s ($seeds) { srand($s); rand() for 1 .. $skip * ($s % 997);
        print join(" ", map { $call } 1 .. $count), "\\n" }""",
)
PHP = Runtime(
    [["php", "draws.php"]],
    "draws.php",
    """<?php foreach ([$seeds] as $s) { mt_srand($s);
        for ($n = 0; $n < $skip * ($s % 997); $n++) mt_rand();
        for ($n = 0; $n < $count; $n++) echo $call, " ";
        echo "\\n"; }""",
)
RUBY = Runtime(
    [["ruby", "draws.rb"]],
    "draws.rb",
    "[$seeds].each { |s| srand(s); ($skip * (s % 997)).times { rand }; puts Array.new($count) { $call }.join(' ') }",
)
# JavaScript cannot be seeded, so these are different stretches of one stream.
LINES = "[$seeds].map(s => Array.from({length: s % 997 + $count}, () => $call).slice(-$count).join(' ')).join('\\n')"
NODE = Runtime([["node", "--random-seed=1", "draws.js"]], "draws.js", f"console.log({LINES})")
CHROMIUM = Runtime(
    [["chromium", "--headless", "--no-sandbox", "--js-flags=--random-seed=1", "--dump-dom", "draws.html"]],
    "draws.html",
    f"<body><script>document.write({LINES})</script>",
)
