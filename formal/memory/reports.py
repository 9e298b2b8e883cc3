"""The rules for a memory's counts, its held failure and its dropped writes."""

from majlogic.formal.memory.circuit import Signals
from majlogic.formal.memory.run import Faults, Run, select

_REPORTS = (
    "corrected_count", "failed_count", "error_addr", "corrected_addr",
    "failure_valid", "failure_addr", "failure_syndrome",
)  # fmt: skip

_CLEARS = {
    "corrected_count": "clear_corrected_count",
    "failed_count": "clear_failed_count",
    "failure_valid": "clear_failure",
}
"""The input with which the registers of a bus clear each report."""


def report_faults(run: Run) -> Faults:
    """What a request finds must be reported. What scrubbing finds may be."""
    graph, now, asked = run.graph, run.now, run.past[-1]
    must = graph.or_(asked["read"][0], asked["partial"][0])
    address = select(graph, must, asked["req_addr"], asked["RD_ADDR"])
    least, most = (
        _next_reports(run, counted, address) for counted in (must, graph.or_(must, *asked["scrub"]))
    )
    faults = {
        f"{name} is wrong": graph.all(*(graph.differ(now[name], it[name]) for it in (least, most)))
        for name in least
    }
    if run.memory.is_first_release:
        return faults
    asked = run.past[run.latency - 1]
    dropped = graph.or_(
        graph.all(*asked["partial"], *now["rsp_failed"]),
        graph.all(*asked["whole"], graph.exceeds(asked["req_addr"], run.memory.depth - 1)),
    )
    return faults | {"write_dropped is wrong": graph.differ(now["write_dropped"], [dropped])}


def _next_reports(run: Run, counted: int, address: list[int]) -> Signals:
    """What the reports must now be, if the first port's access of `address` is `counted`."""
    graph, before, found, asked = run.graph, run.past[0], run.past[1], run.past[-1]
    accesses = [("", counted, address)]
    if run.memory.read_port:
        accesses.insert(0, ("fetch_", asked["fetch_read"][0], asked["fetch_req_addr"]))
    reports = {name: before[name] for name in _REPORTS if name in run.now}
    if run.memory.bus:
        for name, clear in _CLEARS.items():
            reports[name] = [graph.and_(bit, before[clear][0] ^ 1) for bit in reports[name]]
    may_hold = reports.get("failure_valid", [0])[0] ^ 1
    for prefix, happened, where in accesses:
        corrected = graph.and_(happened, graph.any(found[prefix + "rsp_errors"]))
        failed = graph.and_(happened, found[prefix + "rsp_failed"][0])
        holds = graph.all(failed, may_hold, graph.exceeds(where, run.memory.depth - 1) ^ 1)
        for name, event in (("corrected_count", corrected), ("failed_count", failed)):
            rises = graph.and_(event, graph.all(*reports[name]) ^ 1)
            reports[name] = graph.add(reports[name], [rises])
        changes = {
            "error_addr": (graph.or_(corrected, failed), where),
            "corrected_addr": (corrected, where),
            "failure_valid": (holds, [1]),
            "failure_addr": (holds, where),
            # The proof shows that the syndrome is held. Its value rests on simulation.
            "failure_syndrome": (holds, run.now.get("failure_syndrome", [])),
        }
        for name, (event, value) in changes.items():
            if name in reports:
                reports[name] = select(graph, event, value, reports[name])
    return reports
