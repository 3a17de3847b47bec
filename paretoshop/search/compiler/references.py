"""Pass a named tuple to kernels as one pointer. Numba would copy each of its arrays, field by field, at every call."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from .cache import digest


class Reference(types.Type):
    """Its name is short, as Numba hashes, compares and mangles it for every helper."""

    def __init__(self, target: Any) -> None:
        self.target, self.fields = target, target.fields
        super().__init__(f"{target.instance_class.__name__}_{digest(target.instance_class.__module__, target.name)}")

    def type_of(self, field: str) -> Any:
        return self.target[self.fields.index(field)]

    @property
    def key(self) -> str:
        return str(self.name)


_TYPES: dict[Any, Reference] = {}


def _shape(value: Any) -> Any:
    """All that a value's type depends on. It is far quicker to find than the type."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return (type(value), *map(_shape, value)) if isinstance(value, tuple) else type(value)


def _type_of(value: Any, context: Any) -> Reference:
    if (shape := _shape(value)) not in _TYPES:
        _TYPES[shape] = Reference(typeof_impl.dispatch(tuple)(value, context))
    return _TYPES[shape]


def by_reference(cls: Any) -> Any:
    """Kernels can read such a named tuple's fields, and pass it on. They cannot make, index or return one."""
    typeof_impl.register(cls)(_type_of)
    return cls


register_model(Reference)(models.OpaqueModel)


@unbox(Reference)
def _unbox(typ: Any, value: Any, c: Any) -> Any:
    """The tuple lives on the stack of the kernel's wrapper, into which Numba never inlines the kernel."""
    native = c.unbox(typ.target, value)
    pointer = c.builder.bitcast(cgutils.alloca_once_value(c.builder, native.value), cgutils.voidptr_t)
    return NativeValue(pointer, native.is_error, native.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, typ: Any, name: str) -> Any:  # type: ignore[override]
        return typ.type_of(name) if name in typ.fields else None


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, typ: Any, value: Any, name: str) -> Any:
    pointer = builder.bitcast(value, context.get_value_type(typ.target).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, typ.fields.index(name)))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))  # no store to an array changes it
    return field
