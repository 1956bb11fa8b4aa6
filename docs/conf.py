"""Builds the manual as a site: `sphinx-build -W docs build/site`. Nothing in it needs a network."""

import re
from pkgutil import resolve_name

from docutils import nodes
from latex2mathml.converter import convert

import fatthermo

project = html_title = "fatthermo"
release = fatthermo.__version__
copyright = "2026, the fatthermo developers"

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes_action = "D"  # dashes only, since a docstring's quotes are Python's

default_role = "literal"  # for the docstrings' single backticks
autodoc_typehints = "none"  # the docstrings give each type in words, with its unit
autodoc_member_order = "bysource"
add_module_names = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = napoleon_use_rtype = False
maximum_signature_line_length = 200

html_theme = "furo"
html_math_renderer = "mathml"
html_show_sourcelink = html_copy_source = False
html_static_path, html_css_files = ["site"], ["manual.css"]

PUBLIC = (fatthermo, fatthermo.units, fatthermo.regression)
SOURCE_LINK = r"\[`(\w+)`\]\(\.\./\.\./(\S+)\.py\)"


def write_mathml(translator, node):
    """Browsers draw MathML themselves, where MathJax would be fetched from elsewhere."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    mathml = re.sub(r"<mi>(ln|exp)<", r'<mi class="function">\1<', mathml)
    translator.body.append(f'<div class="equation">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def add_navigation(_app, name, source):
    """Each section of the front page becomes a part of the sidebar, with the pages that its table lists."""
    if name == "index":
        for title, section in re.findall(r"^## (.+)\n((?:[^#\n].*\n|\n)*)", source[0], re.MULTILINE):
            pages = "\n".join(re.findall(r"^\| \[.+?\]\((\S+)\.md\)", section, re.MULTILINE))
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}\n```\n"


def add_docstrings(_app, name, source):
    """Each table of a reference page is followed by the whole docstrings, and its names then lead to those."""

    def expand(table):
        directives, paths = [], {}
        for thing, file in re.findall(rf"^\| {SOURCE_LINK}", table[0], re.MULTILINE):
            homes = [module.__name__ for module in PUBLIC if thing in module.__all__]
            path = paths[thing] = f"{homes[0] if homes else file.replace('/', '.')}.{thing}"
            if not isinstance(found := resolve_name(path), type):
                directives.append(f".. autofunction:: {path}")
            elif issubclass(found, Exception):
                directives.append(f".. autoexception:: {path}()\n   :show-inheritance:")
            else:
                directives.append(f".. autoclass:: {path}()\n   :members:\n   :inherited-members: Flash, tuple")
        names = re.sub(SOURCE_LINK, r"`\1`", table[0])
        linked = re.sub(
            r"^\| `(\w+)(\S*)`",
            lambda row: f"| {{py:obj}}`{row[1]}{row[2]} <{paths[row[1]]}{row[2]}>`",
            names,
            flags=re.MULTILINE,
        )
        return "\n".join([linked, "```{eval-rst}", *directives, "```\n"])

    if name.startswith("reference/"):
        source[0] = re.sub(r"(?:^\|.*\n)+", expand, source[0], flags=re.MULTILINE)


def setup(app):
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("source-read", add_navigation)
    app.connect("source-read", add_docstrings)
