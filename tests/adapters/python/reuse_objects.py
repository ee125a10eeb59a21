"""A compiler launcher that takes an object from another build, if the same command made it there.

usage: reuse_objects.py OTHER_BUILD COMPILER ARGUMENT...

It spares the test of `pip install` minutes. Whatever differs or is out of date is compiled.
"""

import filecmp
import json
import os
import shlex
import shutil
import sys

other, *words = sys.argv[1:]
here = os.getcwd()

# compile_commands.json leaves out the words that ask for a list of headers.
start = words.index("-MD")
headers = words[words.index("-MF") + 1]
command = [word.replace(here, other) for word in words[:start] + words[start + 5 :]]
target, source = command[-3], command[-1]
made = os.path.join(other, target)

with open(os.path.join(other, "compile_commands.json")) as file:
    commands = [shlex.split(each["command"]) for each in json.load(file) if each["file"] == source]
# A user's build lets warnings pass, which makes the same object.
commands = [[word for word in each if word != "-Werror"] for each in commands]

if (
    command in commands
    and filecmp.cmp(words[-1], source, shallow=False)  # A unity build's list of files.
    and os.path.exists(made)
    and os.stat(made).st_mtime >= os.stat(source).st_mtime
):
    shutil.copyfile(made, target)
    with open(headers, "w") as file:
        print(f"{target}:", file=file)
else:
    print("compiling", source, flush=True)
    os.execvp(words[0], words)
