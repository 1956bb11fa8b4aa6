"""Which of thermo's methods gives the viscosity and the conductivity of an organic compound's dilute gas."""

import thermo
from thermo.utils import NEGLECT_P

from fatthermo.parameters.recommended import METHOD_NAME
from fatthermo.plugin.thermo_types import Curve, Json

DILUTE_GAS_METHODS = {"ViscosityGas": "LUCAS_GAS", "ThermalConductivityGas": "EUCKEN_MOD"}
_REFERENCE, _HANDBOOKS = "REFPROP_FIT", ("DIPPR_PERRY_8E", "VDI_PPDS")
_COOL, _WARM, _HOT = 320.0, 500.0, 680.0
_PLAUSIBLE = 1.4  # factor between a handbook's equation and the estimate
_HIGHEST_POLAR_ZC = 0.292  # above it Lucas's correction for a dipole is imaginary


def gas_curve(class_name: str, arguments: Json) -> Curve:
    """The reference equation; else a handbook's, if it spans a plant's temperatures plausibly; else the estimate."""
    if class_name == "ViscosityGas":
        arguments = arguments | {"extrapolation_min": 1e-6}  # thermo's floor is more than a cold gas has
        if arguments["Zc"] >= _HIGHEST_POLAR_ZC:
            arguments.pop("dipole", None)
    curve, estimate = getattr(thermo, class_name)(**arguments), DILUTE_GAS_METHODS[class_name]
    if _REFERENCE in curve.all_methods:
        curve.method = _REFERENCE
    else:
        curve.method = next((method for method in _HANDBOOKS if _is_plausible(curve, method, estimate)), estimate)
    if curve.method == "EUCKEN_MOD" and curve.mug.method != "LUCAS_GAS":
        # Asked at a pressure, as Eucken's rule asks, a table has no value beyond its range.
        constants = {name: getattr(curve.mug, name) for name in ("MW", "Tc", "Pc", "Zc", "dipole")}
        curve.mug = gas_curve("ViscosityGas", constants | {"load_data": False})
    if curve.method_P != "COOLPROP" or curve.method != _REFERENCE:
        curve.method_P = NEGLECT_P
    return curve


def _is_plausible(curve: Curve, method: str, estimate: str) -> bool:
    Tmin, Tmax = curve.T_limits.get(method, (_HOT, _COOL))
    if Tmin > _COOL or Tmax < _HOT:
        return False
    arguments = {name: getattr(curve, name) for name in curve.custom_args}
    if Cp := arguments.get("Cpgm"):  # whichever of its methods has been selected by now
        arguments["Cpgm"] = Cp.calculate(_WARM, METHOD_NAME)
    estimated = type(curve)(**arguments, load_data=False).calculate(_WARM, estimate)
    return bool(1.0 / _PLAUSIBLE < curve.calculate(_WARM, method) / estimated < _PLAUSIBLE)
