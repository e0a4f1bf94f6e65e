from scheibe.core.errors import InputError, LimitError, MechanismError, ScheibeError, SolverError
from scheibe.core.material import Material
from scheibe.core.model import Model, SelfWeight
from scheibe.core.result import Result
from scheibe.core.units import Units

__all__ = [
    "InputError",
    "LimitError",
    "Material",
    "MechanismError",
    "Model",
    "Result",
    "ScheibeError",
    "SelfWeight",
    "SolverError",
    "Units",
]
