import pytest

from soak.reports import findings

OURS = "graphsieve::Admission::enter() ../../server/admission.cc:14 (graphsieve+0x1)"
STANDARD = "std::swap() /usr/include/c++/12/bits/move.h:205 (graphsieve+0x2)"
THEIRS = "grpc::ByteBuffer::Clear() /usr/include/grpcpp/support/byte_buffer.h:130 (graphsieve+0x3)"


def race(*stacks, location=""):
    frames = ["".join(f"    #{n} {frame}\n" for n, frame in enumerate(stack)) for stack in stacks]
    accesses = "\n".join(f"  Write of size 4 by thread T1:\n{stack}" for stack in frames)
    body = f"{accesses}\n{location}"
    return f"WARNING: ThreadSanitizer: data race (pid=1)\n{body}SUMMARY: ThreadSanitizer\n"


def test_a_race_counts_unless_a_library_took_part():
    assert findings(race([OURS, THEIRS], [STANDARD, OURS]))
    assert findings(race([OURS], []))
    assert not findings(race([OURS], [STANDARD, THEIRS, OURS]))


def test_every_other_sanitizer_counts():
    assert findings("==1==ERROR: LeakSanitizer: detected memory leaks")
    assert findings("a.cc:1:2: runtime error: signed integer overflow")


@pytest.mark.parametrize(
    ("closer", "opener", "count"),
    [("closedir", "accept", 0), ("close", "accept", 1), ("closedir", "open", 1)],
)
def test_a_folder_cannot_race_with_a_socket(closer, opener, count):
    runtime = "tsan_interceptors_posix.cpp:1857 (libtsan.so.2+0x4)"
    location = f"  Location is file descriptor 92 created at:\n    #0 {opener} {runtime}\n\n"
    log = race([f"{closer} {runtime}", OURS], [], location=location)
    assert len(findings(log)) == count
