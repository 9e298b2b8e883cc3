"""Whether a core feeds its corrections back. That changes its answers past t, so models ask too."""

from majlogic.gen.decoders.majority.plan import MajorityDesign


def is_meggitt(design: MajorityDesign) -> bool:
    """Whether the core is Meggitt's circuit, and not one that overlaps words."""
    return design.optimize == "area" and not design.pipeline


def feeds_back(design: MajorityDesign) -> bool:
    """Whether each beat's corrections are seen by the votes on the beats that follow."""
    plan, turns = design.plan, design.form in ("type1", "type2")
    return bool(plan.passes) or (turns and is_meggitt(design) and not (plan.stored or plan.lock))
