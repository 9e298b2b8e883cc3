"""The stream rules, for every way of driving valid and ready and for all time."""

from oxidd.util import DDMemoryError

from majlogic.formal import sat
from majlogic.formal.bdds import BDD
from majlogic.formal.effort import Bounded, OutOfTime, Undecided
from majlogic.formal.machine import Machine
from majlogic.formal.scripts import Drive, Script, Suspicion
from majlogic.formal.subject import Subject

_LOOKBACK = 5


def prove_reset(subject: Subject, machine: Machine) -> str:
    board = subject.board
    loud = machine.start & machine.cube([board.reset, board.m_valid])
    if loud.satisfiable():
        script = machine.script([machine.point(loud)])
        raise Suspicion("m_axis_tvalid may be high after a clock of reset", script)
    if (loud := machine.cube([board.reset, board.fault])).satisfiable():
        at = machine.point(loud)
        drive = Drive(at[board.s_valid], at[board.m_ready], 1)
        script = Script([drive], {each: at[each] for each in machine.registers})
        raise Suspicion("a port may not be silent as soon as the reset comes", script)
    return "from any contents of the registers"


def prove_framing(subject: Subject, machine: Machine) -> str:
    """Visit every state, and check each clock against the scoreboard."""
    breaches = {rule: machine.of(it) & machine.legal for rule, it in subject.board.breaches.items()}
    any_breach, depth = machine.logic.any(breaches.values()), 0
    try:
        for ring in machine.explore(machine.legal):
            if (ring & any_breach).satisfiable():
                rule = next(rule for rule, it in breaches.items() if (ring & it).satisfiable())
                script = machine.script([machine.point(ring & breaches[rule])])
                raise Suspicion(f"it may be that {rule}", script)
            depth += 1
    except OutOfTime as error:
        raise Bounded(str(error), depth) from None
    except DDMemoryError:
        raise Bounded("the BDDs outgrew their memory", depth) from None
    machine.narrow(machine.reached)
    return f"every state of {len(machine.registers)} bits, all reached within {depth} clocks"


def prove_progress(subject: Subject, machine: Machine) -> str:
    """Show that no state lets the core wait for ever, by a shrinking fixed point."""
    waits, stuck, clocks = machine.of(subject.board.waits), machine.reached, 0
    while (still := stuck & machine.states(waits & machine.into(stuck))).satisfiable():
        if still == stuck:
            points, loop = [], waits & machine.into(stuck)
            for _ in range(subject.patience + 1):
                points.append(machine.point(still & loop))
                still = machine.after(machine.only(points[-1], machine.leaves))
            raise Suspicion("the core may wait for ever", machine.script(points))
        stuck, clocks = still, clocks + 1
    return f"idle clocks in a row: at most {clocks}"


def prove_hold(subject: Subject, machine: Machine) -> str:
    """Try with any contents of the data path, and then with those that a few clocks can leave."""
    graph, event = subject.netlist.graph, _changes_in_a_stall(subject)
    for _ in range(_LOOKBACK):
        if occurrence(subject, machine, event) is None:
            return "by SAT, for any contents of the data path"
        # The clock before was one of reset, or else an ordinary one from a state that is reached.
        if sat.satisfy(graph, _before(subject, event, 1), machine.logic.deadline) is not None:
            break
        event = _before(subject, event, 0)
    raise Undecided("for some contents of the data path, a stalled beat changes")


def _before(subject: Subject, event: int, reset: int) -> int:
    """Express that the event comes a clock later, with new variables for this clock's inputs."""
    graph, registers = subject.netlist.graph, subject.netlist.registers
    following = list(registers.values())
    leaves = (each for each in graph.behind(following) if not graph.operands(each))
    given = {leaf: graph.variable() for leaf in leaves if leaf not in registers}
    contents = graph.substitute(following, given | {subject.board.reset: reset})
    return graph.substitute([event], dict(zip(registers, contents, strict=True)))[0]


def occurrence(subject: Subject, machine: Machine, event: int) -> BDD | None:
    """Find a reachable state that allows the event, if there is one.

    SAT is asked for the event again and again, and each state that is never reached is ruled out.
    """
    graph = subject.netlist.graph
    while (ones := sat.satisfy(graph, event, machine.logic.deadline)) is not None:
        state = {each ^ (each not in ones) for each in machine.registers}
        if (machine.reached & machine.cube(state)).satisfiable():
            return machine.cube(state)
        for literal in sorted(state):
            if not (machine.reached & machine.cube(state - {literal})).satisfiable():
                state.remove(literal)
        event = graph.and_(event, graph.all(*state) ^ 1)
    return None


def _changes_in_a_stall(subject: Subject) -> int:
    g, board, registers = subject.netlist.graph, subject.board, subject.netlist.registers
    shown = [board.m_valid, board.m_last, *subject.data_out]
    width = subject.core.gives.width
    inputs = [leaf for leaf in g.behind(shown) if not g.operands(leaf) and leaf not in registers]
    changes = []
    for offers in (0, 1):
        given = {board.reset: 0, board.m_ready: 0, board.s_valid: offers}
        before = g.substitute([board.s_ready, *shown, *registers.values()], given)
        (takes, valid, last, *data), contents = before[: len(shown) + 1], before[len(shown) + 1 :]
        refused = g.and_(offers, takes ^ 1)
        then = {leaf: g.variable() for leaf in inputs} | dict(zip(registers, contents, strict=True))
        for leaf in {board.s_valid, *subject.data_in, *subject.beside} & set(inputs):
            then[leaf] = g.mux(refused, given.get(leaf, leaf), then[leaf])
        _, _, *later = g.substitute(shown, then | {board.reset: 0})
        status = g.and_(last, g.differ(data[width:], later[width:]))
        changes.append(g.and_(valid, g.or_(g.differ(data[:width], later[:width]), status)))
    return g.any(changes)
