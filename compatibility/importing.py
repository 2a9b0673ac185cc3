"""An import hook that answers a former path with the present module or object itself, and only when asked."""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType


def _add_names(module: ModuleType, names: Mapping[str, str]) -> None:
    def former(name: str) -> object:
        if name not in names:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}", name=name, obj=module)
        return resolve_name(names[name])

    vars(module)["__getattr__"] = former


class _MovedModule(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.name)


class _ModuleWithFormerNames(SourceFileLoader):
    def __init__(self, fullname: str, path: str, names: Mapping[str, str]) -> None:
        super().__init__(fullname, path)
        self.names = names

    def exec_module(self, module: ModuleType) -> None:
        _add_names(module, self.names)
        super().exec_module(module)


class FormerNames:
    def __init__(self, table: Mapping[str, str]) -> None:
        self.modules = {former: present for former, present in table.items() if ":" not in former}
        self.names: dict[str, dict[str, str]] = {}
        for former, present in table.items():
            module, _colon, name = former.partition(":")
            if name:
                self.names.setdefault(self._present(module), {})[name] = present

    def _present(self, module: str) -> str:
        if module in self.modules:
            return self.modules[module]
        package, _dot, name = module.rpartition(".")
        return f"{self._present(package)}.{name}" if package else module

    def install(self) -> None:
        sys.meta_path.insert(0, self)
        for module in self.names.keys() & sys.modules.keys():
            _add_names(sys.modules[module], self.names[module])

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if (present := self._present(name)) != name:
            return ModuleSpec(name, _MovedModule(present, ""))
        if name in self.names and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _ModuleWithFormerNames(name, spec.origin, self.names[name])
            return spec
        return None
