"""Every public name has a docstring in the style of `chemicals`, whose example runs, and a place in the manual."""

import doctest
import inspect
import re
from functools import cached_property
from pathlib import Path
from pkgutil import resolve_name

import pytest
from matplotlib import pyplot

import fatthermo as ft

DOCS = Path(__file__).parent.parent / "docs"
REFERENCE = "".join(page.read_text("utf-8") for page in sorted(DOCS.glob("reference/*.md")))
LINKED = re.findall(r"^\| \[`(\w+)`\]\(\.\./\.\./(\S+)\.py\)", REFERENCE, re.MULTILINE)
DESCRIBED = {name: resolve_name(f"{file.replace('/', '.')}:{name}") for name, file in LINKED}


def members_of(cls):
    """Its public methods and properties, but for those that it inherits from thermo."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("fatthermo.")]
    names = dict.fromkeys(name for base in ours for name in vars(base) if not name.startswith("_"))
    members = {f"{cls.__name__}.{name}": inspect.getattr_static(cls, name) for name in names}
    return {name: getattr(member, "__func__", member) for name, member in members.items()}


CLASSES = {one.__name__: one for one in DESCRIBED.values() if inspect.isclass(one)}
MEMBERS = {name: member for cls in CLASSES.values() for name, member in members_of(cls).items()}
FUNCTIONS = {name: one for name, one in (DESCRIBED | MEMBERS).items() if inspect.isfunction(one)}
PROPERTIES = {name: one for name, one in MEMBERS.items() if isinstance(one, property | cached_property)}


def entries(thing, section):
    """The description of each name in that section."""
    found = re.search(rf"^{section}\n-+\n(.*?)(?:\n\n|\Z)", inspect.getdoc(thing), re.DOTALL | re.MULTILINE)
    listed = re.findall(r"^(\S.*)((?:\n .*)*)", found[1] if found else "", re.MULTILINE)
    return {name.strip(" *"): text for head, text in listed for name in head.split(" : ")[0].split(",")}


def test_the_reference_has_every_public_name():
    modules = (ft, ft.units, ft.regression)
    public = {name: getattr(one, name) for one in modules for name in one.__all__}
    assert [name for name, one in public.items() if callable(one) and DESCRIBED.get(name) is not one] == []


def test_the_reference_gives_the_first_line_of_each_docstring():
    summaries = re.findall(r"^\| \[?`([\w.]+)`\S* \| (.*) \|$", REFERENCE, re.MULTILINE)
    described = FUNCTIONS | CLASSES | PROPERTIES
    assert dict(summaries) == {name: inspect.getdoc(one).splitlines()[0] for name, one in described.items()}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_its_result(name):
    signature, described = inspect.signature(FUNCTIONS[name]), entries(FUNCTIONS[name], "Parameters")
    parameters = {name: one for name, one in signature.parameters.items() if name not in ("self", "cls")}
    assert described.keys() == parameters.keys()
    numbers = [name for name, one in parameters.items() if re.match(r"(<class ')?float", str(one.annotation))]
    assert [name for name in numbers if not re.search(r"\[.+\]", described[name])] == [], "these have no unit"
    assert bool(entries(FUNCTIONS[name], "Returns")) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_its_fields(name):
    fields = {field for field in getattr(CLASSES[name], "__dataclass_fields__", ()) if not field.startswith("_")}
    assert fields <= entries(CLASSES[name], "Attributes").keys()


def test_a_property_that_is_a_number_has_its_unit():
    getters = {name: getattr(one, "fget", None) or one.func for name, one in PROPERTIES.items()}
    assert [name for name, getter in getters.items() if not getter.__doc__] == []
    numbers = [name for name, getter in getters.items() if getter.__annotations__["return"] is float]
    assert numbers
    assert [name for name in numbers if not re.search(r"\[.+\]", getters[name].__doc__)] == []


EXAMPLES = FUNCTIONS | CLASSES | {name: one for name, one in PROPERTIES.items() if ">>>" in (one.__doc__ or "")}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs_as_it_stands(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name].__doc__, {}, name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(example)
    pyplot.close("all")
    assert result.attempted
    assert not result.failed
