"""The model checker, against a search of all states."""

import itertools
from pathlib import Path
from random import Random

import pytest

import craig
from craig import Formula, TransitionSystem

RING = Path(__file__).resolve().parents[3] / "examples" / "ring.aag"
INPUTS = list(itertools.product([False, True], repeat=2))


def random_system(random: Random) -> TransitionSystem:
    def cube(length: int) -> Formula:
        return Formula.all(a * random.choice([1, -1]) for a in random.sample(range(1, 7), length))

    latches = [(atom, cube(2) | cube(3), random.random() < 0.3) for atom in range(3, 7)]
    return TransitionSystem([1, 2], latches, [cube(4)])


def values(inputs: tuple, state: tuple) -> dict:
    return dict(enumerate([*inputs, *state], 1))


def step(system: TransitionSystem, inputs: tuple, state: tuple) -> tuple:
    return tuple(latch.next.evaluate(values(inputs, state)) for latch in system.latches)


@pytest.mark.parametrize("engines", [None, ["fixed-point"], ["ic3", "avy"]])
def test_verdicts_and_evidence(engines: list | None) -> None:
    statuses = set()
    for seed in range(25):
        system = random_system(Random(seed))
        reached = {tuple(latch.reset for latch in system.latches)}
        for _ in range(16):
            reached |= {step(system, inputs, state) for inputs in INPUTS for state in reached}
        rows = [values(inputs, state) for inputs in INPUTS for state in reached]
        report = system.check(engines=engines)
        assert report.status == ("unsafe" if any(map(system.bad[0].evaluate, rows)) else "safe")
        statuses.add(report.status)
        if report.status == "safe":
            assert all(map(report.invariant.evaluate, rows))
            continue
        state = tuple(report.witness.initial)
        for inputs in report.witness.inputs[:-1]:
            state = step(system, inputs, state)
        assert system.bad[0].evaluate(values(report.witness.inputs[-1], state))
    assert statuses == {"safe", "unsafe"}


def test_a_file_with_two_properties(tmp_path: Path) -> None:
    system = TransitionSystem.read(RING)
    safe, unsafe = system.check_all()
    assert set(safe.invariant.substitute(system.names).atoms()) <= {"first", "second", "third"}
    assert str(unsafe.witness).startswith("1\nb1\n100\n")
    assert "request" in unsafe.witness.to_vcd()
    assert system.check(1, max_depth=1).status == "bounded"
    system.witness_circuit(safe.invariant).save(tmp_path / "proof.aag")
    assert TransitionSystem.read(tmp_path / "proof.aag").check().status == "safe"
    for call in (lambda: system.check(2), lambda: system.check(engines=["pdr"])):
        with pytest.raises(craig.InvalidArgumentError):
            call()
    with pytest.raises(craig.InvalidArgumentError, match="neither an input nor a latch"):
        TransitionSystem([], [], ["p"])


def test_induction_gives_its_invariant_and_its_witness_circuit_on_demand() -> None:
    ring = [("p", "r", True), ("q", "p", False), ("r", "q", False)]
    system = TransitionSystem([], ring, ["p & q"])
    report = system.check(engines=["k-induction"])
    assert (report.status, report.induction_depth) == ("safe", 3)
    circuit = system.witness_circuit(report)
    assert len(circuit.latches) > 3
    assert circuit.check(engines=["k-induction"]).induction_depth <= 1
    for state in itertools.product([False, True], repeat=3):
        if any(state):
            assert report.invariant.evaluate(values((), state)) == (sum(state) == 1)


def test_nothing_is_proved_that_was_not_checked(tmp_path: Path) -> None:
    (tmp_path / "live.aag").write_text("aag 1 1 0 0 0 1 0 1\n2\n0\n1\n2\n")
    system = TransitionSystem.read(tmp_path / "live.aag")
    assert system.check(0).status == "safe"
    with pytest.raises(craig.UnsupportedError, match="liveness"):
        system.check_together()
    with pytest.raises(craig.UnsupportedError, match="liveness") as caught:
        system.check_all()
    assert [report.status for report in caught.value.reports] == ["safe"]
    with pytest.raises(craig.InvalidArgumentError, match="no safety property"):
        TransitionSystem(["p"], [], []).check_together()
