"""The records that the compiled flash works in."""

import threading

import numpy as np

from fatthermo.cpa.departures import PARTIALS, SCALARS
from fatthermo.cpa.workspace import (
    ISOTHERM,
    MATRIX,
    MAX_COMPONENTS,
    MAX_UNKNOWNS,
    PER_COMPONENT,
    PHASE,
    VECTOR,
    blank_records,
    record_type,
)

MAX_PHASES = 4
SLOTS = MAX_PHASES + 1  # one more for the trial phase of the stability test
MAX_GROUPS = 128

_PER_SLOT = (np.float64, (SLOTS,))
_PER_SLOT_AND_COMPONENT = (np.float64, (SLOTS, MAX_COMPONENTS))
_PER_GROUP = (np.float64, (MAX_GROUPS,))

PROBLEM = record_type(
    [
        ("P", np.float64),
        ("VF", np.float64),  # where it is given
        ("count", np.int64),  # of phases
        ("z", *PER_COMPONENT),
        ("ln_z", *PER_COMPONENT),
        ("tangent", *PER_COMPONENT),  # ln(f/P) of the phases found so far
        ("matrix", *MATRIX),
        ("step", *VECTOR),
        # Stability test
        ("is_gas_thin", np.bool_),
        ("last_root", np.int64),
        ("last_ln_x", *PER_COMPONENT),
        ("best_ln_x", *PER_COMPONENT),
        ("is_probed", np.uint8, (SLOTS,)),  # whether the next is set
        ("stiffness", *_PER_SLOT_AND_COMPONENT),  # how each ln phi answers to its own mole fraction; infinite if soft
        # Phase split
        ("weight", *_PER_SLOT_AND_COMPONENT),
        ("weight_sum", *PER_COMPONENT),
        ("x_sum", *_PER_SLOT),
        ("free", np.int64, (SLOTS,)),
        ("home", np.int64, (MAX_COMPONENTS,)),  # the phase that holds most of each component
        ("hessian", np.float64, (SLOTS, MAX_COMPONENTS, MAX_COMPONENTS)),
        ("has_hessians", np.bool_),  # whether those are the phases' present ones, near enough
        ("moved", np.float64, (SLOTS, MAX_UNKNOWNS)),  # each phase's gain per unknown, over its amount
        ("direction", *_PER_SLOT_AND_COMPONENT),
        ("growth", *_PER_SLOT),
        ("saved_ln_x", *_PER_SLOT_AND_COMPONENT),
        ("saved_amount", *_PER_SLOT),
        ("slope", *_PER_SLOT_AND_COMPONENT),  # of ln phi, in what a vapour fraction leaves to be found
        # Enthalpy and entropy
        ("scalars", np.float64, (SCALARS,)),
        ("partials", np.float64, (PARTIALS, MAX_COMPONENTS)),
        # Activity model; no groups means an equation of state
        ("groups", np.int64),
        ("group_areas", np.float64, (MAX_COMPONENTS, MAX_GROUPS)),
        ("psi_terms", np.float64, (MAX_GROUPS, 3, MAX_GROUPS)),
        ("psi", np.float64, (MAX_GROUPS, MAX_GROUPS)),
        ("theta", *_PER_GROUP),
        ("theta_psi", *_PER_GROUP),
        ("r", *PER_COMPONENT),
        ("modified_r", *PER_COMPONENT),
        ("own_slope", *PER_COMPONENT),  # in T, of the pure liquid's group terms
        ("ln_pure", *PER_COMPONENT),  # ln phi of the pure liquid
        ("q", *PER_COMPONENT),
        ("lnphi_offset", *PER_COMPONENT),
        ("moles", *PER_COMPONENT),
        ("moved_lnphi", *PER_COMPONENT),
    ]
)


class _Workspace(threading.local):
    def __init__(self) -> None:
        self.records = blank_records(1, ISOTHERM), blank_records(1, PROBLEM), blank_records(SLOTS, PHASE)


WORKSPACE = _Workspace()
