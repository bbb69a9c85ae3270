"""Reads docker-compose.yml as Compose would, and moves its addresses onto the tests' own."""

import re

import yaml

from tests.app.servers import PROJECT

VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


class MissingVariableError(Exception):
    pass


def example_variables():
    return dict(re.findall(r"^(\w+)=(.*)$", (PROJECT / ".env.example").read_text(), re.M))


def services(variables, moved=None):
    """`variables` stands for .env. `moved` maps each host or port to the one to use instead."""

    def value_of(variable):
        name, if_unset, default = variable.groups()
        if if_unset == "?" and not variables.get(name):
            raise MissingVariableError(name)
        return variables.get(name) or default

    def settle(node):
        if isinstance(node, dict):
            return {key: settle(value) for key, value in node.items()}
        if isinstance(node, list):
            return [settle(item) for item in node]
        if not isinstance(node, str):
            return node
        if moved:
            node = re.sub("|".join(map(re.escape, moved)), lambda old: str(moved[old[0]]), node)
        return VARIABLE.sub(value_of, node)

    found = settle(yaml.safe_load((PROJECT / "docker-compose.yml").read_text())["services"])
    for service in found.values():
        if service.get("env_file") == ".env":
            service["environment"] = variables | service["environment"]
    return found


def settings_of(service):
    given = service["environment"].items()
    prefix = "ROTAFRONT_"
    return {name.removeprefix(prefix): value for name, value in given if name.startswith(prefix)}
