"""Picks out of a log what the sanitizers say of graphsieve's own code.

Debian's gRPC and RocksDB are not built for ThreadSanitizer, which therefore misses their locks and
sees races in them everywhere. Suppressing them by stack would hide ours too, since gRPC is at the
bottom of every call's. So a race counts unless a library made one of its two accesses, and any
other report if our code has a part in it.
"""

import re

# The runtime and the standard library act for whoever called them.
ON_BEHALF = re.compile(
    r"libsanitizer|libtsan|/include/c\+\+/|/c\+\+/\d+/bits/|libstdc\+\+|libc\.so"
)
OUR_SOURCE = re.compile(
    r" (?!/usr/)\S*\b(graph|match|index|storage|server|client|convert)/\S+:\d+ "
)
# The runtime misses gRPC's closing of a socket, and does not note the folder that gets its number.
SOCKET_NUMBER_REUSED = re.compile(
    r"#0 closedir .*Location is file descriptor [^\n]*\n +#0 accept ", re.DOTALL
)


def is_ours(stack: str) -> bool:
    """A stack that was lost may be ours."""
    frames = re.findall(r"^ +#\d+ .*", stack, re.MULTILINE)
    callers = [frame for frame in frames if not ON_BEHALF.search(frame)]
    return not frames or bool(callers and OUR_SOURCE.search(callers[0]))


def findings(log: str) -> list[str]:
    found = re.findall(r"(?:ERROR: \w+Sanitizer|runtime error:).{0,4000}", log, re.DOTALL)
    for report in re.findall(r"WARNING: ThreadSanitizer: (.*?)\nSUMMARY", log, re.DOTALL):
        if SOCKET_NUMBER_REUSED.search(report):
            continue
        stacks = report.split("\n\n")
        if (all if report.startswith("data race") else any)(map(is_ours, stacks[:2])):
            found.append(report)
    return found
