"""Proving that a frame of the wrong length is flagged, and that every beat has its word's id.

Both rest on the control alone, so they hold even for a core whose timing follows the data.
"""

from majlogic.formal.effort import Deadline
from majlogic.formal.machine import Machine
from majlogic.formal.scoreboard import Follower
from majlogic.formal.scripts import Suspicion
from majlogic.formal.streams import occurrence
from majlogic.formal.subject import Subject


def prove_flags(subject: Subject, deadline: Deadline) -> str:
    g, board = subject.netlist.graph, subject.board
    follower, had_misfit = Follower(subject.netlist, board), g.variable()
    misfit = g.and_(follower.offers, board.fits ^ 1)
    board.keep([had_misfit], [g.or_(had_misfit, misfit)])
    due = g.all(follower.shows, board.m_last, g.or_(had_misfit, misfit))
    failed, *errors = status = subject.bits("failed", "errors")
    control = [each for each in g.behind(status) if each not in subject.data]
    machine = _explore_fully(Machine(subject, [due, *control], deadline))
    unflagged = g.all(board.legal, due, g.any([failed ^ 1, *errors]))
    if (clocks := occurrence(subject, machine, unflagged)) is not None:
        script = machine.script([machine.point(clocks & machine.of(due) & machine.legal)])
        raise Suspicion("a frame of the wrong length may not be flagged", script)
    return "for frames of every length, and any contents of the data path"


def prove_ids(subject: Subject, deadline: Deadline) -> str:
    """Search each bit of the id on its own, since together they would multiply the states."""
    g, board = subject.netlist.graph, subject.board
    follower, kept = Follower(subject.netlist, board), g.variable()
    first = g.and_(follower.offers, g.any(board.beat_in) ^ 1)
    for taken, given in zip(subject.bits("s_axis_tid"), subject.bits("m_axis_tid"), strict=True):
        due = g.mux(first, taken, kept)
        board.keep([kept], [due])
        wrong = g.and_(follower.shows, g.xor(given, due))
        machine = _explore_fully(Machine(subject, [wrong], deadline))
        if (clocks := machine.reached & machine.legal & machine.of(wrong)).satisfiable():
            script = machine.script([machine.point(clocks)])
            raise Suspicion("a beat may have another id than its word", script)
    return "each bit, on every beat"


def _explore_fully(machine: Machine) -> Machine:
    for _ in machine.explore(machine.legal):
        pass
    return machine
