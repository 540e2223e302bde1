from soak.reports import findings

OURS = "graphsieve::Admission::enter() ../../server/admission.cc:14 (graphsieve+0x1)"
STANDARD = "std::swap() /usr/include/c++/12/bits/move.h:205 (graphsieve+0x2)"
THEIRS = "grpc::ByteBuffer::Clear() /usr/include/grpcpp/support/byte_buffer.h:130 (graphsieve+0x3)"


def race(*stacks):
    frames = ["".join(f"    #{n} {frame}\n" for n, frame in enumerate(stack)) for stack in stacks]
    accesses = "\n".join(f"  Write of size 4 by thread T1:\n{stack}" for stack in frames)
    return f"WARNING: ThreadSanitizer: data race (pid=1)\n{accesses}\nSUMMARY: ThreadSanitizer\n"


def test_a_race_counts_unless_a_library_took_part():
    assert findings(race([OURS, THEIRS], [STANDARD, OURS]))
    assert findings(race([OURS], []))
    assert not findings(race([OURS], [STANDARD, THEIRS, OURS]))


def test_every_other_sanitizer_counts():
    assert findings("==1==ERROR: LeakSanitizer: detected memory leaks")
    assert findings("a.cc:1:2: runtime error: signed integer overflow")
